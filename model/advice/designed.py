"""An option for some short patterns: the day designed with them, and a scenario whose targets describe it."""

from collections.abc import Sequence

from model.advice.options import Tried, option_of
from model.advice.turning import ends_of, runs, with_short_patterns
from model.core.branches import Pattern
from model.core.fields import DIRECTIONS
from model.core.interval import NO_SERVICE
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.headways import entering
from model.formats.importing.departures import Departures
from model.optimise.budget import Budget
from model.optimise.design.fewest_trains import fewest_trains
from model.passengers.demand import Demand


def designed(
    scenario: Scenario, demand: Demand, short: Sequence[Pattern], like: Plan, budget: Budget
) -> Tried:
    """`like` gives the first and last trains. Raises `InfeasibleError`."""
    uncapped = scenario.changed(limits={"max_fleet": None})
    plan, load = fewest_trains(with_short_patterns(uncapped, short), demand, like, budget)
    used = [each for each in short if runs(plan, each.between)]
    described = _with_its_headways(with_short_patterns(uncapped, used), plan)
    ends = tuple(ends_of(scenario.track, each) for each in used)
    option = option_of(described, plan, demand, ends, scenario.limits.max_fleet)
    return Tried(option, load)


def _with_its_headways(scenario: Scenario, plan: Plan) -> Scenario:
    """The intervals keep their hours and running times, and allow every pattern. It names no other day."""
    entries = {way: entering(scenario, plan, way) for way in DIRECTIONS}
    services = {
        area.name: {way: Departures(time for time, _ in entries[way][area.number - 1]) for way in DIRECTIONS}
        for area in scenario.track.areas
    }
    rows = scenario.to_dict()["interval"]
    for row, interval in zip(rows, scenario.intervals, strict=True):
        row["patterns"] = None
        row["headways"] = {
            area: {
                way: each.headway(interval.start, interval.end) or NO_SERVICE for way, each in ways.items()
            }
            for area, ways in services.items()
        }
    return scenario.changed(interval=rows, timetable=None)
