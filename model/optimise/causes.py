"""Why a scenario has no plan, in the user's terms and with the numbers."""

import math
from collections.abc import Iterator

from model.clock import clock, duration
from model.fields import DIRECTIONS
from model.optimise.draft import Draft
from model.optimise.problem import Problem


def plain_conflicts(problem: Problem) -> Iterator[str]:
    """The conflicts that arithmetic shows. With none of them, evenly spaced full-length services will do."""
    counts = {direction: len(way) for direction, way in problem.ways.items()}
    alike = counts["up"] == counts["down"]
    for direction in DIRECTIONS[: 1 if alike else 2]:
        heading = "each way" if alike else problem.scenario.line.heading(direction)
        yield from _headway_conflicts(problem, counts[direction], heading)
    if problem.scenario.limits.balanced and not alike:
        line = problem.scenario.line
        yield (
            f"The depots cannot end the day as they began (balanced) with {counts['up']} services "
            f"{line.heading('up')} and {counts['down']} {line.heading('down')}. "
            "Run as many services each way, or turn balanced off."
        )


def _headway_conflicts(problem: Problem, services: int, heading: str) -> Iterator[str]:
    day, least, most = problem.day, problem.least_headway, problem.most_headway
    span = f"the {day / 60:g} minutes from {clock(problem.start)} to {clock(problem.end)}"
    if services < 2:
        yield (
            f"Only one service runs {heading} in {span}, and a day needs a first and a last. "
            "Shorten the area 2 headways or lengthen the intervals."
        )
    elif (services - 1) * least > day:
        lower = day // (services - 1)
        yield (
            f"{services} services {heading} do not fit in {span} at a least headway of {duration(least)}; "
            f"{day // least + 1} do. Lengthen the area 2 headways"
            + (f", or lower the least headway to {duration(lower)}." if lower else ".")
        )
    elif (services - 1) * most < day:
        yield (
            f"{services} services {heading} cannot cover {span} at a longest headway of {duration(most)}; "
            f"it takes {math.ceil(day / most) + 1}. Shorten the area 2 headways, or raise the longest "
            f"headway to {duration(math.ceil(day / (services - 1)))}."
        )


def out_of_reach(problem: Problem, found: list[Draft], proven_least: int) -> str:
    """Why none of the drafts found is sound, given the least fleet that any plan is proven to need."""
    cap, smallest_found = problem.scenario.limits.max_fleet or 0, min(draft.fleet for draft in found)
    if proven_least >= smallest_found:
        verdict = "and it is proven that no plan needs fewer"
    elif proven_least > cap:
        verdict = f"and it is proven that every plan needs at least {proven_least}"
    else:
        verdict = f"but it is not proven that {cap} is too few"
    return (
        f"No plan was found for a fleet of {cap} (max_fleet). The smallest fleet found is {smallest_found}, "
        f"{verdict}. Raise the cap to {smallest_found}, or lengthen the peak headways."
    )
