"""The full-length plan against which short turning's saving is counted."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.headways import zone_errors
from model.optimise.front import Front, Point

# What the full-length plan has in common with the short-turn one, beyond the settings.
Footing = Literal["like-for-like", "services", "fleet"]
DEFAULT_FOOTING: Footing = "like-for-like"
# How the baseline came to be chosen: on a footing, as the nearest to like for like, or by the user.
Basis = Footing | Literal["nearest", "picked"]
# As a share of the scenario's hours: 36 s of error for each.
_SLACK_IN_A_ZONE = 0.01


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
        point = front.within_fleet(short.figures.fleet)
    elif short and footing == "like-for-like" and pick is None:
        front, point = _like_for_like(fronts, scenario, short)
    else:
        point = front.chosen(scenario, pick)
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
    errors, allowed = (_zone_errors(scenario, each) for each in (full, short))
    return "nearest" if _excess(scenario, errors, allowed) else footing


def _like_for_like(fronts: Sequence[Front], scenario: Scenario, short: Plan) -> tuple[Front, Point]:
    """The fewest trains with no more error in the zones than `short`, or else the least beyond that."""
    allowed, has_zones = _zone_errors(scenario, short), scenario.track.has_short_patterns

    def rank(candidate: tuple[Front, Point]) -> tuple[int, int, int]:
        point = candidate[1]
        errors = point.zone_errors(scenario) if has_zones else (point.deviation,)
        return _excess(scenario, errors, allowed), point.fleet, sum(errors)

    return min(((front, point) for front in fronts for point in front.points), key=rank)


def _zone_errors(scenario: Scenario, plan: Plan) -> tuple[int, ...]:
    """With no short pattern, the two strategies are one problem, and the whole line counts."""
    return zone_errors(scenario, plan) if scenario.track.has_short_patterns else (plan.figures.deviation,)


def _excess(scenario: Scenario, errors: Sequence[int], allowed: Sequence[int]) -> int:
    """Better service in one zone makes up for only a little worse in another."""
    slack = int(_SLACK_IN_A_ZONE * (scenario.end - scenario.start))
    by_zone = (max(0, error - most - slack) for error, most in zip(errors, allowed, strict=True))
    return max(sum(errors) - sum(allowed), sum(by_zone))
