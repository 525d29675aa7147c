"""Planning by targets, on the fork of `tests.fork`. A trip takes 7:00 to Dogwood and 9:30 to Fir."""

from collections import Counter

import pytest

from model import InfeasibleError, InputError, check, solve, trade_off
from model.core.clock import parse_clock
from model.evaluate.headways import all_headways, edge_errors, headways
from model.evaluate.measure import measure
from model.optimise.baseline import baseline
from model.optimise.front import search_key
from model.optimise.planning import search_front
from tests.fork import fork, fork_tables

pytestmark = pytest.mark.usefixtures("no_clock")

HEADWAYS = {"Trunk": 300, "North": 600, "Spur": 600}
PATTERNS = fork_tables()["pattern"]


def hour(start="06:00", end="07:00", running=None, patterns=None, **targets):
    return {
        "start": start,
        "end": end,
        "headways": HEADWAYS | targets,
        "running": running,
        "patterns": patterns,
    }


def planned(scenario, **options):
    return solve(scenario.changed(objective={"deviation_weight": 1}), time_limit=0.5, **options)


def ways(plan):
    return Counter((each.origin, each.destination) for each in plan.services)


def test_two_patterns_take_turns_on_the_trunk():
    plan = planned(fork())
    assert (plan.deviation, plan.status, plan.format) == (0, "optimal", 2)
    gaps = headways(fork(), plan, "up", 1)
    assert {gap.actual for gap in gaps} == {300}
    assert all(
        gaps[at].service.destination != gaps[at + 1].service.destination for at in range(len(gaps) - 1)
    )


def test_the_fleet_is_the_round_trip_over_the_headway():
    # 7:00 each way and two turnarounds of 3:00 make 20:00.
    scenario = fork(
        limits={"turnaround": [180, 720]},
        interval=[hour(end="09:00", Trunk=300, North=300, Spur="none")],
    )
    plan = planned(scenario)
    assert (plan.fleet, plan.deviation) == (4, 0)


def test_no_train_enters_an_area_without_service():
    scenario = fork(interval=[hour(Spur={"up": 600, "down": "none"}, Trunk={"up": 300, "down": 600})])
    plan = planned(scenario)
    assert plan.deviation == 0
    assert set(ways(plan)) == {("Alder", "Dogwood"), ("Dogwood", "Alder"), ("Alder", "Fir")}


def test_directions_start_and_end_apart():
    up, down = (
        {area: {way: 600, other: "none"} for area in ("Trunk", "North")}
        for way, other in (("up", "down"), ("down", "up"))
    )
    plan = planned(fork(interval=[hour(Spur="none", **up), hour("07:00", "08:00", Spur="none", **down)]))
    assert all((each.departure < parse_clock("07:00")) == (each.direction == "up") for each in plan.services)
    assert plan.deviation == 0


def test_a_target_holds_by_the_clock_where_trains_enter_the_area():
    # A down train enters the trunk at Cedar 5:00 after it leaves Fir, so one must leave before 06:00.
    scenario = fork(interval=[hour(Trunk=120, North="none", Spur=120)])
    plan = planned(scenario)
    assert headways(scenario, plan, "down", 1)[0].time <= parse_clock("06:02")
    assert min(each.departure for each in plan.services) < parse_clock("06:00")


def test_trips_that_start_in_a_slow_interval_take_longer():
    plan = planned(fork(interval=[hour(), hour("07:00", "08:00", running=1.1)]))
    main = [each for each in plan.services if "Dogwood" in (each.origin, each.destination)]
    taken = {(each.departure >= parse_clock("07:00"), each.arrival - each.departure) for each in main}
    assert taken == {(False, 420), (True, 462)}


def test_an_express_saves_the_dwell_and_has_no_call_where_it_skips():
    plan = planned(fork(pattern=[PATTERNS[0], PATTERNS[1] | {"skips": ["Birch"]}]))
    express = [each for each in plan.services if each.destination == "Fir"]
    assert {each.arrival - each.departure for each in express} == {540}
    assert {tuple(call.station for call in each.calls) for each in express} == {
        ("Alder", "Cedar", "Elm", "Fir")
    }


def test_an_interval_runs_only_the_patterns_that_it_allows():
    plan = planned(
        fork(
            pattern=[*PATTERNS, {"name": "Shuttle", "between": ["Alder", "Cedar"]}],
            interval=[hour(Trunk=150), hour("07:00", "08:00", Trunk=150, patterns=["Main", "Airport"])],
        )
    )
    shuttles = [each.departure for each in plan.services if "Cedar" in (each.origin, each.destination)]
    assert len(shuttles) > 20
    assert max(shuttles) < parse_clock("07:00")


def test_full_length_operation_runs_only_from_end_to_end():
    scenario = fork(
        pattern=[*PATTERNS, {"name": "Shuttle", "between": ["Alder", "Cedar"]}], interval=[hour(Trunk=150)]
    )
    short, full = planned(scenario), planned(scenario, strategy="full-length")
    assert ways(short)["Alder", "Cedar"] >= 11
    assert not any("Cedar" in way for way in ways(full))
    assert full.fleet > short.fleet


def test_terminals_without_a_depot_send_every_train_back():
    scenario = fork(line={"depots": ["Alder"]}, terminal=[{"name": "Fir", "berths": 1}])
    plan = planned(scenario)
    figures = measure(scenario, plan)
    assert set(figures.pull_outs_by_depot) == set(figures.pull_ins_by_depot) == {"Alder"}
    assert (plan.deviation, figures.most_standing["Fir"]) == (0, 1)


def test_a_depot_where_no_pattern_ends_is_reached_by_empty_runs():
    scenario = fork(line={"depots": ["Birch"]})
    plan = planned(scenario)
    assert all(each.empty == ("Birch" in (each.origin, each.destination)) for each in plan.services)
    assert measure(scenario, plan).fleet_by_depot == {"Birch": plan.fleet}


def test_balance_brings_every_train_home():
    scenario = fork(limits={"balanced": True}, interval=[hour(Trunk={"up": 300, "down": 600})])
    figures = measure(scenario, planned(scenario))
    assert figures.pull_outs_by_depot == figures.pull_ins_by_depot


def test_the_curve_trades_trains_for_deviation():
    scenario = fork(limits={"headway": [120, 1800]})
    curve = trade_off(scenario, time_limit=1)
    fleets, deviations = [each.fleet for each in curve], [each.deviation for each in curve]
    assert len(curve) > 2
    assert (fleets, deviations) == (sorted(set(fleets), reverse=True), sorted(set(deviations)))
    assert not any(check(scenario, each) for each in curve)


def test_too_small_a_fleet_is_refused_with_the_least_that_works():
    # Each branch needs a train every 11:00 at least, and its round trip takes longer than that.
    with pytest.raises(InfeasibleError, match=r"fleet cap.* of 1 train.*a fleet cap of (\d+)") as refusal:
        planned(fork(limits={"max_fleet": 1}))
    enough = int(str(refusal.value).removesuffix(".").split()[-1])
    assert planned(fork(limits={"max_fleet": enough})).fleet <= enough
    with pytest.raises(InfeasibleError):
        planned(fork(limits={"max_fleet": enough - 1}))


def test_too_small_a_depot_is_refused_with_the_capacity_that_works():
    def with_room(trains):
        return fork(line={"depots": ["Alder"]}, terminal=[{"name": "Alder", "depot_capacity": trains}])

    with pytest.raises(InfeasibleError, match=r"room for 1 at Alder.*capacities of \d+ at Alder") as refusal:
        planned(with_room(1))
    enough = int(str(refusal.value).split()[-3])
    assert planned(with_room(enough)).fleet <= enough


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"interval": [hour(Trunk="none", North="none", Spur="none")]}, "no service to plan"),
        ({"interval": [hour(patterns=["Main"])]}, 'Area "Spur" asks for trains out of Cedar from 06:00'),
        ({"line": {"depots": []}}, "no depot"),
    ],
)
def test_an_impossible_request_names_its_cause(changes, cause):
    with pytest.raises(InfeasibleError, match=cause):
        planned(fork(**changes))


def test_the_papers_method_is_only_for_the_papers_line():
    with pytest.raises(InputError, match="format 1"):
        solve(fork(), method="paper")


def test_like_for_like_does_not_trade_one_zones_service_for_anothers():
    shuttles = [{"name": end, "between": ["Cedar", end]} for end in ("Alder", "Fir")]
    scenario = fork(
        pattern=[*PATTERNS, *shuttles], limits={"headway": [120, 1800]}, interval=[hour(Trunk=150)]
    )
    short, full = (search_front(scenario, each, 0.5, focus=False) for each in ("short-turn", "full-length"))

    def over(plan):
        """In the two zones, Trunk and Spur."""
        gaps, edges = all_headways(scenario, plan), edge_errors(scenario, plan)
        return [
            edges[area] + sum(gap.over for way in ("up", "down") for gap in gaps[way, area])
            for area in (1, 3)
        ]

    others = [(each.fleet, over(full.plan(each, scenario))) for each in full.points]
    for plan in (short.plan(each, scenario) for each in short.points):
        trunk, spur = over(plan)
        near = [
            (fleet, errors) for fleet, errors in others if errors[0] <= trunk + 36 and errors[1] <= spur + 36
        ]
        as_good = [fleet for fleet, errors in near if sum(errors) <= trunk + spur]
        chosen, basis = baseline([full], scenario, plan, "like-for-like")
        assert (chosen.fleet, basis) == (min(as_good), "like-for-like")


def test_the_order_of_an_intervals_headways_makes_no_new_search():
    backwards = hour() | {"headways": dict(reversed(HEADWAYS.items()))}
    one, other = (search_key(fork(interval=[each]), "short-turn") for each in (hour(), backwards))
    assert one == other
