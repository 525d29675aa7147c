"""What the search promises: published figures, even headways, the fleet cap, repeatability and stopping."""

import pytest

from model import InfeasibleError, InputError, load_scenario, solve
from model.evaluate.headways import headways
from model.optimise.budget import Budget, Cancelled
from model.optimise.paper.anytime import search
from tests.lines import five_stations, interval

EXACT_HEADWAYS = {"deviation_weight": 1}


class Unhurried(Budget):
    """Allows the work of `seconds`, however long this computer takes over it."""

    left = float("inf")


@pytest.mark.parametrize(
    ("name", "strategy", "deviation", "pull_outs"),
    [
        ("line4-a", "short-turn", 600, 29),
        ("line4-a", "full-length", 15_000, 34),
        ("line4-b", "short-turn", 0, 68),
        ("line4-b", "full-length", 57_600, 86),
    ],
)
def test_the_least_deviation_is_proven_with_no_more_trains_than_known(name, strategy, deviation, pull_outs):
    scenario = load_scenario(name).changed(objective=EXACT_HEADWAYS)
    front = search(scenario, strategy, Unhurried(1), focus=True)
    plan = front.plan(front.pick(scenario), scenario)
    assert (plan.deviation, plan.status) == (deviation, "optimal")
    assert plan.pull_outs <= pull_outs


def test_spare_time_is_shared_evenly_between_headways():
    # Eight headways of 300 s leave 240 s of a 44-minute day over: 30 s each, and 60 s for each pair.
    scenario = five_stations(interval=[interval(end="06:44", services=9)], limits={"turnaround": [0, 3600]})
    front = search(scenario, "short-turn", Unhurried(1))
    plan = front.plan(front.points[0], scenario)
    assert plan.deviation == 2 * (240 + 240)
    assert [headway.actual for headway in headways(scenario, plan, "up", 1)] == [660] * 4
    assert [headway.actual for headway in headways(scenario, plan, "up", 2)] == [330] * 8


def test_a_finished_search_is_the_same_every_time():
    scenario = load_scenario("line4-a")
    assert search(scenario, "short-turn", Unhurried(1)) == search(scenario, "short-turn", Unhurried(1))


def test_fronts_are_reported_as_they_come_and_never_get_worse():
    scenario, fronts = load_scenario("line4-b"), []
    last = search(scenario, "short-turn", Unhurried(1), fronts.append)
    assert [front.finished for front in fronts] == [False] * (len(fronts) - 1) + [True]
    assert (len(fronts[0].points), fronts[0].points[0].deviation) == (1, 0)
    assert last.points[-1].pull_outs <= 0.8 * 68
    for early in (point for front in fronts for point in front.points):
        assert any(p.pull_outs <= early.pull_outs and p.deviation <= early.deviation for p in last.points)


def test_cancelling_stops_the_search():
    budget, fronts = Budget(600), []
    with pytest.raises(Cancelled):
        search(
            load_scenario("line4-b"),
            "short-turn",
            budget,
            lambda front: (fronts.append(front), budget.cancel()),
        )
    assert len(fronts) == 1


def test_even_no_time_gives_a_plan_of_least_deviation():
    assert solve(load_scenario("line4-a"), time_limit=1e-6).deviation == 600


@pytest.mark.parametrize("limit", [0, -1, float("nan"), float("inf")])
def test_a_time_limit_must_be_a_time(limit):
    with pytest.raises(InputError, match="time limit"):
        solve(five_stations(), time_limit=limit)


def test_every_point_keeps_a_fleet_cap_through_two_peaks():
    front = search(load_scenario("line4-day").changed(limits={"max_fleet": 60}), "short-turn", Unhurried(1))
    assert max(point.fleet for point in front.points) == 60


def test_a_cap_out_of_reach_is_refused_with_the_smallest_fleet():
    # A train takes 690 s to reach the far end and turn, by when two must have left each end.
    with pytest.raises(InfeasibleError, match=r"fleet of 3 .* smallest fleet found is \d+, and it is proven"):
        solve(five_stations(limits={"max_fleet": 3}), strategy="full-length")


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        (
            {"interval": [interval(services=40)]},
            r"40 services each way do not fit in the 40 minutes .* 2:00; 21 do",
        ),
        ({"interval": [interval(services=3)]}, r"3 services each way cannot cover .* 11:00; it takes 5"),
        ({"interval": [interval(services={"up": 9, "down": 1})]}, "Only one service runs to Alder"),
        (
            {"interval": [interval(services={"up": 9, "down": 8})], "limits": {"balanced": True}},
            r"\(balanced\) with 9 services to Elm and 8 to Alder",
        ),
    ],
)
def test_an_impossible_scenario_names_its_cause(tables, cause):
    with pytest.raises(InfeasibleError, match=cause):
        solve(five_stations(**tables))
