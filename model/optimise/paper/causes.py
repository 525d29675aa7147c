"""Why a scenario has no plan, in the user's terms and with the numbers."""

import math
from collections.abc import Iterator

from model.core.clock import clock, duration
from model.core.fields import DIRECTIONS
from model.optimise.paper.draft import Draft
from model.optimise.paper.problem import Problem
from model.validation.phrases import listed
from model.validation.setting_names import key_in_brackets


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
            f"The depots cannot end the day as they began{key_in_brackets('balanced')} with "
            f"{counts['up']} services {line.heading('up')} and {counts['down']} {line.heading('down')}. "
            "Run as many services each way, or let the depots end the day differently."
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


def out_of_reach(problem: Problem, found: list[Draft], least_fleet: int) -> str:
    """The rules that no draft could keep together, and the nearest settings that one does keep.

    `least_fleet` is what every plan is proven to need.
    """
    nearest = min(found, key=lambda draft: (draft.excess, draft.fleet))
    cap = problem.scenario.limits.max_fleet
    caps = [f"a fleet of {cap}{key_in_brackets('max_fleet')}"] if cap else []
    caps += [
        f"a depot capacity of {each.depot_capacity} at {each.name}"
        for each in problem.terminals
        if each.depot_capacity
    ]
    sentences = [f"No plan was found for {listed(caps)}"]
    if others := list(_other_rules(problem)):
        sentences[0] += f", with {listed(others)}"
    raises = [
        f"the depot capacity at {turns.terminal.name} to {turns.stabled}"
        for turns in nearest.turns
        if turns.overflow
    ]
    if cap and nearest.fleet > cap:
        raises.insert(0, f"the fleet cap to {nearest.fleet}")
        sentences.append(
            f"The smallest fleet found is {nearest.fleet}, {_verdict(cap, nearest.fleet, least_fleet)}"
        )
    sentences.append(f"The nearest setting that works: raise {listed(raises)}")
    return ". ".join(sentences) + "."


def _verdict(cap: int, smallest_found: int, least_fleet: int) -> str:
    if least_fleet >= smallest_found:
        return "and it is proven that no plan needs fewer"
    if least_fleet > cap:
        return f"and it is proven that every plan needs at least {least_fleet}"
    return f"but it is not proven that {cap} is too few"


def _other_rules(problem: Problem) -> Iterator[str]:
    """Rules that can always be kept alone, but may be what puts a cap out of reach."""
    if problem.scenario.limits.balanced:
        yield "balanced depots"
    for terminal in problem.terminals:
        if not terminal.has_depot and problem.strategy == "short-turn":
            yield f"no depot at {terminal.name}"
        if terminal.berths and (terminal.depot_capacity or not terminal.has_depot):
            yield f"{terminal.berths} berth{'s' * (terminal.berths > 1)} at {terminal.name}"
