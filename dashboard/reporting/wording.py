"""Figures put into plain words."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from model.core.clock import duration
from model.core.plan import Plan, Strategy, trains_from_best
from model.core.scenario import Scenario
from model.evaluate.check import Violation
from model.evaluate.delays import DelayTest
from model.evaluate.measure import Measures
from model.evaluate.stabling import EmptyMove
from model.optimise.baseline import Baseline, Basis

STRATEGY_NAMES: dict[Strategy, str] = {"short-turn": "Short-turn", "full-length": "Full-length"}
NO_FIGURE = "–"
TERMINAL_HEADINGS = ("Most standing", "Most in depot", "Depot at start", "Depot at end")


class BaselineName(NamedTuple):
    brief: str
    phrase: str


BASELINE_NAMES: dict[Basis, BaselineName] = {
    "like-for-like": BaselineName("Like for like", "full-length operation with as good a zone service"),
    "nearest": BaselineName(
        "Nearest found", "the nearest full-length plan (none found serves the zone as well)"
    ),
    "services": BaselineName("Same services", "full-length operation at the same weight"),
    "fleet": BaselineName("Same fleet", "full-length operation held to that fleet"),
    "picked": BaselineName("Your choice", "the full-length plan that you chose"),
}


def plan_name(plan: Plan) -> str:
    """A heading for any timetable."""
    return plan.name or (STRATEGY_NAMES[plan.strategy] if plan.strategy else "Timetable")


def trains(count: float) -> str:
    return f"{count:,g} train{'' if count == 1 else 's'}"


def saving(fleet: int, baseline: Baseline) -> str:
    """A sentence on what a plan with this fleet saves."""
    full = baseline.plan.figures.fleet
    saved = f"{trains(full - fleet)} ({1 - fleet / full:.1%})" if full > fleet else "no train"
    return f"That saves {saved}, against {full:,} for {BASELINE_NAMES[baseline.basis].phrase}."


def seconds(count: float) -> str:
    return f"{count:,.0f} s"


def terminal_figures(scenario: Scenario, measures: Measures, terminal: str) -> list[str]:
    """For `TERMINAL_HEADINGS`. A count that has a limit reads "2 of 3"."""
    rules = scenario.rules_at(terminal)
    counts = [
        (measures.most_standing.get(terminal), rules.berths),
        (measures.most_stabled.get(terminal), rules.depot_capacity),
        (measures.fleet_by_depot.get(terminal), None),
        (measures.closing_stock.get(terminal), None),
    ]
    return [
        NO_FIGURE if count is None else f"{count} of {limit}" if limit else str(count)
        for count, limit in counts
    ]


def overnight(moves: Sequence[EmptyMove]) -> str:
    if not moves:
        return "Each depot ends the day as it began, so no train moves overnight."
    listed = "; ".join(f"{trains(move.trains)} from {move.origin} to {move.destination}" for move in moves)
    km = sum(move.train_km or 0 for move in moves)
    return f"Empty moves overnight: {listed}" + (f" ({km:,.1f} train-km)." if km else ".")


def breaches(violations: Sequence[Violation]) -> str:
    rules = len({violation.rule for violation in violations})
    return f"The timetable breaks {rules} rule{'' if rules == 1 else 's'}"


def no_comparison(feasible: Sequence[Strategy]) -> str:
    if not feasible:
        return "Neither strategy has a plan with these settings, so there is nothing to compare."
    return f"Only {feasible[0]} operation has a plan with these settings."


def zone_name(zone: tuple[str, str] | None) -> str:
    return " – ".join(zone) if zone else STRATEGY_NAMES["full-length"]


def area_with_place(scenario: Scenario, area: int) -> str:
    """Of a line with one zone: "Area 2 (Birch to Dogwood)". Area 1 may lie on both sides of it."""
    names, (first, last) = scenario.line.names, scenario.line.zone
    pieces = [(first, last)] if area == 2 else [(0, first), (last, len(names) - 1)]
    places = ", ".join(f"{names[start]} to {names[end]}" for start, end in pieces if start < end)
    return f"Area {area} ({places})" if places else f"Area {area}"


def weight_meaning(scenario: Scenario) -> str:
    price = scenario.train_price
    if price == 0:
        return "Headways come first: a train is saved only if that adds no deviation."
    if math.isinf(price):
        return "Trains come first: as few as possible, whatever the deviation."
    train = "train to own" if scenario.trains_priced == "fleet" else "train"
    return f"One {train} is worth {seconds(price) if price >= 10 else f'{price:.2g} s'} of deviation."


def quality(scenario: Scenario, plan: Plan) -> str:
    """How good a plan is proven to be."""
    if plan.status is None:
        return "Not claimed to be the best"
    if plan.status == "optimal":
        return "Proven the best plan"
    gap = trains_from_best(scenario, plan)
    # A margin of more trains than the plan has would say nothing.
    if gap is None or gap > len({service.chain for service in plan.services}):
        return "Best plan found, not proven best"
    most = max(1, math.ceil(gap * 10 - 1e-6)) / 10
    return f"Best plan found; not proven (margin: {trains(most)})"


def quality_meaning(plan: Plan) -> str:
    """What `quality` does and does not claim."""
    if plan.status is None:
        return "This timetable states no result of a search, so nothing is known of how near the best it is."
    if plan.status == "optimal":
        return "No plan that keeps the rules does better at this weight."
    return (
        "The search found no better plan at this weight, but could not prove that there is none. "
        "The margin is the most that another plan could gain, with deviation counted as trains at the rate "
        "under the weight slider. A wide margin means that little is proven, not that a better plan exists."
    )


def delay_test(test: DelayTest) -> str:
    return (
        f"A simulation of {test.days:,} day{'s' * (test.days != 1)}: at each stop a train has a "
        f"{100 * test.chance:g}% chance of a delay, exponential with a mean of {duration(test.mean)}. Trains "
        f"make up {100 * test.recovery:g}% of their running time, and pass the rest on through headways and "
        f"turnarounds. An arrival is punctual if it is no more than {duration(test.late)} late."
    )
