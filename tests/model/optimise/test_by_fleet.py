"""The trade-off when the weight prices the fleet."""

import numpy as np
import pytest

from model import InfeasibleError, InputError, Plan, check, load_scenario, solve, trade_off
from model.evaluate.measure import measure
from model.optimise.front import search_key
from model.optimise.paper.draft import Draft
from model.optimise.paper.problem import Problem, ZoneTerminal
from model.optimise.stocks import least_stock, without_idle_trains
from tests.brute_force import best_front, tiny_scenario
from tests.model.optimise.test_rules import with_rules


def by_fleet(scenario, **objective):
    return scenario.changed(objective={"trains": "fleet", **objective})


@pytest.mark.parametrize("ruled", [False, True])
@pytest.mark.parametrize("seed", [0, 3, 6, 11, 12])
def test_a_tiny_line_matches_brute_force(seed, ruled):
    scenario = with_rules(tiny_scenario(seed), seed, trains=3) if ruled else tiny_scenario(seed)
    front = best_front(scenario, "short-turn", by="fleet")
    if not front:
        with pytest.raises(InfeasibleError):
            trade_off(scenario, by="fleet")
        return
    plans = trade_off(scenario, by="fleet")
    assert [(plan.fleet, plan.deviation) for plan in plans] == front
    optimum = min(scenario.objective_value(deviation, fleet) for fleet, deviation in front)
    assert min(plan.objective for plan in plans) == pytest.approx(optimum)
    assert max(plan.bound for plan in plans) <= optimum + 1e-9


@pytest.fixture(scope="module")
def day():
    scenario = by_fleet(load_scenario("line4-day"), deviation_weight=0.5)
    return scenario, solve(scenario, time_limit=0.5)


def test_the_plan_says_what_it_priced_and_the_checker_holds_it_to_that(day):
    scenario, plan = day
    services = len(plan.services)
    assert plan.pull_outs > plan.fleet
    assert plan.objective == pytest.approx((plan.deviation / 600 + plan.fleet - services) / services / 2)
    assert Plan.from_dict(plan.to_dict()).trains_priced == "fleet"
    [violation] = check(scenario, plan.model_copy(update={"trains_priced": None}))
    assert violation.rule == "objective"


def test_train_hours_are_those_that_the_checker_measures():
    scenario = by_fleet(tiny_scenario(0))
    [plan, *_] = trade_off(scenario)
    starts = {way: scenario.line.route(way) for way in ("up", "down")}
    first = [starts[each.direction].stations.index(each.origin) for each in plan.services]
    times = [
        each.departure - starts[each.direction].departures[at]
        for each, at in zip(plan.services, first, strict=True)
    ]
    short = [{each.origin, each.destination} == set(scenario.line.short_turn) for each in plan.services]
    draft = Draft(Problem(scenario, "short-turn"), np.array(times), np.array(short))
    assert draft.train_seconds == pytest.approx(3600 * measure(scenario, plan).train_hours)


def test_a_plan_by_pull_outs_gains_no_key():
    assert "trains_priced" not in trade_off(by_fleet(tiny_scenario(0)), by="pull-outs")[0].to_dict()


def test_each_count_has_its_own_search():
    line = tiny_scenario(0)
    stated = line.changed(objective={"trains": "pull-outs"})
    keys = [search_key(each, "short-turn") for each in (line, stated, by_fleet(line))]
    assert keys[0] == keys[1] != keys[2]


def test_what_cannot_be_counted_is_refused():
    with pytest.raises(InputError, match='"fleet" or "pull-outs"'):
        trade_off(tiny_scenario(0), by="drivers")
    with pytest.raises(InputError, match="no price on the fleet"):
        solve(by_fleet(tiny_scenario(0)), method="paper")


def test_a_spare_train_does_not_queue_at_the_platform():
    arrive, depart = [0, 200, 800, 1400], [300, 900, 1500, 1560]
    terminal = ZoneTerminal("End", 60, 3600, True, None, None, "all", range(4), range(4, 8), 0)
    times, short = np.array(arrive + depart), np.zeros(8, dtype=bool)
    queued = terminal.turns(times, short).most()
    brief = without_idle_trains(queued, patience=600)
    # The first arrival pulls in, and comes out again for the last departure.
    assert (queued.pull_outs, brief.pull_outs) == (0, 1)
    assert (brief.depart[brief.fed] - brief.arrive[brief.feeding]).tolist() == [100, 100, 100]
    assert brief.fleet == least_stock(queued) == 0
