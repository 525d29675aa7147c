"""The full-length plan against which short turning's saving is counted, and what it is called."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from dashboard.reporting.curves import chosen, within_fleet
from model.core.fields import DIRECTIONS
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.optimise.front import Front, Point

# What the full-length plan has in common with the short-turn one, beyond the settings.
Footing = Literal["like-for-like", "services", "fleet"]
DEFAULT_FOOTING: Footing = "like-for-like"
# How the baseline came to be chosen: on a footing, as the nearest to like for like, or by the user.
Basis = Footing | Literal["nearest", "picked"]


class Name(NamedTuple):
    brief: str
    phrase: str


NAMES: dict[Basis, Name] = {
    "like-for-like": Name("Like for like", "full-length operation with as good a zone service"),
    "nearest": Name("Nearest found", "the nearest full-length plan (none found serves the zone as well)"),
    "services": Name("Same services", "full-length operation at the same weight"),
    "fleet": Name("Same fleet", "full-length operation held to that fleet"),
    "picked": Name("Your choice", "the full-length plan that you chose"),
}


class Baseline(NamedTuple):
    plan: Plan
    basis: Basis


def baseline(
    fronts: Sequence[Front], scenario: Scenario, short: Plan | None, footing: Footing, pick: int | None = None
) -> Baseline:
    """`fronts` are the full-length one, and then any for `counting_fleet`.

    Raises `InfeasibleError` if the footing is a fleet that is too small.
    """
    front = fronts[0]
    if short and footing == "fleet":
        point = within_fleet(front, short.figures.fleet)
    elif short and footing == "like-for-like" and pick is None:
        front, point = _like_for_like(fronts, scenario, short)
    else:
        point = chosen(front, scenario, pick)
    plan = front.plan(point, scenario)
    return Baseline(plan, basis_of(scenario, short, plan, footing, pick))


def counting_fleet(front: Front, scenario: Scenario, footing: Footing) -> Scenario | None:
    """What else to search for like for like, if anything: a curve by pull-outs misses smaller fleets."""
    if footing == "like-for-like" and any(front.trains(point) != point.fleet for point in front.points):
        return scenario.changed(objective={"trains": "fleet"})
    return None


def basis_of(scenario: Scenario, short: Plan | None, full: Plan, footing: Footing, pick: int | None) -> Basis:
    """How `baseline` came to choose `full`."""
    if short and footing == "fleet":
        return footing
    if pick is not None:
        return "picked"
    if short is None or footing == "services":
        return "services"
    ours, theirs = (
        _zone_deviation(_line_times(scenario, each), _targets(scenario)) for each in (short, full)
    )
    return footing if theirs <= ours else "nearest"


def _like_for_like(fronts: Sequence[Front], scenario: Scenario, short: Plan) -> tuple[Front, Point]:
    """The fewest trains whose deviation in area 2 is no greater than `short`'s, or else the least there."""
    targets = _targets(scenario)
    allowed = _zone_deviation(_line_times(scenario, short), targets)

    def rank(candidate: tuple[Front, Point]) -> tuple[int, int, int]:
        point = candidate[1]
        deviation = _zone_deviation(point.line_times, targets)
        return max(deviation, allowed), point.fleet, deviation

    return min(((front, point) for front in fronts for point in front.points), key=rank)


def _targets(scenario: Scenario) -> list[list[int]]:
    return [scenario.targets(direction, 2) for direction in DIRECTIONS]


def _zone_deviation(line_times: Sequence[int], targets: Sequence[Sequence[int]]) -> int:
    """Measuring a plan for every point would slow each move of the weight."""
    total = first = 0
    for asked in targets:
        gaps = pairwise(line_times[first : first + len(asked)])
        total += sum(abs(later - time - target) for (time, later), target in zip(gaps, asked, strict=False))
        first += len(asked)
    return total


def _line_times(scenario: Scenario, plan: Plan) -> list[int]:
    """In the order of a `Point`'s."""
    times: list[int] = []
    for direction in DIRECTIONS:
        route = scenario.line.route(direction)
        lead = dict(zip(route.stations, route.departures, strict=True))
        times += sorted(
            each.departure - lead[each.origin] for each in plan.services if each.direction == direction
        )
    return times
