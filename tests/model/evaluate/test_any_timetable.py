"""Rules and figures of timetables that have calls, on a line that forks."""

import pytest

from model import Plan, check
from model.core.timetable import stop_times
from model.evaluate.headways import edge_errors, headways
from model.evaluate.measure import measure
from model.evaluate.stabling import overnight_moves
from model.formats.plan_file import dump_plan, plan_from_text
from tests.fork import WAYS, fork, fork_day, run, timetable
from tests.lines import START, five_station_plan, five_stations

MAIN, AIRPORT = WAYS["Dogwood"], WAYS["Fir"]


def broken(plan, scenario=None):
    return sorted({violation.rule for violation in check(scenario or fork(), plan)})


def without_calls(service, **keys):
    return {key: value for key, value in service.items() if key != "calls"} | keys


def test_a_day_on_a_fork_keeps_the_rules_and_has_its_figures():
    measures = measure(fork(), fork_day())
    assert check(fork(), fork_day()) == []
    assert (measures.fleet, measures.most_out_at_once, measures.services, measures.short_services) == (
        4,
        4,
        8,
        0,
    )
    assert (measures.train_km, measures.running_hours) == (32, pytest.approx(65.5 / 60))
    # The chains last 19:00, 23:30, 21:00 and 23:30.
    assert measures.train_hours == pytest.approx(87 / 60)


def test_targets_hold_by_the_clock_at_each_areas_first_station():
    # Up, X2 leaves Cedar 30 s early for the Spur. Down, trains leave Cedar at 14:30, 24:00, 26:30 and 34:00,
    # which is 270, 150 and 150 s off; they leave Dogwood 12 minutes apart, and Fir 10.
    # First and last trains are further than a headway from 06:00 and 07:00, up and then down.
    edges = {1: 2400 + 570 + 1260, 2: 2100 + 120 + 1560, 3: 1830 + 540 + 1260}
    assert edge_errors(fork(), fork_day()) == edges
    assert measure(fork(), fork_day()).deviation_by_area == {
        1: 570 + edges[1],
        2: 120 + edges[2],
        3: 30 + edges[3],
    }
    (gap,) = headways(fork(), fork_day(), "up", 3)
    assert (gap.service.id, gap.time, gap.actual, gap.target) == ("A1", START + 600, 570, 600)


def test_a_gap_across_a_break_in_service_has_no_target():
    hours = [("06:00", "06:15", 600), ("06:15", "06:45", "none"), ("06:45", "07:00", 600)]
    scenario = fork(
        interval=[
            {"start": a, "end": b, "headways": {"Trunk": h, "North": h, "Spur": h}} for a, b, h in hours
        ]
    )
    plan = timetable(
        *(run(time, MAIN, time, at) for at, time in enumerate(["06:00", "06:11", "06:45", "06:55"]))
    )
    assert [gap.target for gap in headways(scenario, plan, "up", 1)] == [600, None, 600]


@pytest.mark.parametrize(
    ("rule", "services"),
    [
        ("route", [run("V", ["Dogwood", "Cedar", "Elm", "Fir"], "06:00", 1)]),
        ("route", [run("M", MAIN, "06:00", 1, direction="down")]),
        ("route", [run("M", ["Alder", "Cedar", "Birch", "Dogwood"], "06:00", 1)]),
        ("route", [run("M", ["Alder", "Elm", "Dogwood"], "06:00", 1)]),
        ("route", [run("M", MAIN, "06:00", 1, calls=[])]),
        ("calls", [run("M", MAIN, "06:00", 1, arrival=START + 421)]),
        (
            "calls",
            [run("M", MAIN, "06:00", 1, arrival=0, calls=[["Alder", START, START], ["Dogwood", 0, 0]])],
        ),
        ("trip-time", [without_calls(run("M", MAIN, "06:00", 1), arrival=START + 421)]),
        ("headway", [run("M", MAIN, "06:00", 1), run("A", AIRPORT, "06:01:59", 2)]),
        # They leave their ends well apart, and meet at Cedar.
        ("headway", [run("M", MAIN[::-1], "06:03", 1), run("A", AIRPORT[::-1], "06:00", 2)]),
        ("connection", [run("M", MAIN, "06:00", 1), run("A", AIRPORT[::-1], "06:10", 1)]),
        ("turnaround", [run("M", MAIN, "06:00", 1), run("N", MAIN[::-1], "06:08:59", 1)]),
        ("depot", [run("S", MAIN[:3], "06:00", 1)]),
    ],
)
def test_each_operating_rule_can_be_broken_alone(rule, services):
    assert broken(timetable(*services)) == [rule]


def test_an_express_may_overtake_only_where_the_track_allows():
    slow = run("Slow", MAIN, "06:00", 1)
    slow["calls"][2:] = [["Cedar", START + 270, START + 900], ["Dogwood", START + 1020, START + 1020]]
    plan = timetable(
        slow | {"arrival": START + 1020}, run("Fast", MAIN, "06:03", 2, skips=["Birch", "Cedar"])
    )
    assert [str(each) for each in check(fork(), plan)] == [
        "overtaking: Fast overtakes Slow at Cedar, where the track allows none"
    ]
    assert check(fork(line={"overtaking": ["Cedar"]}), plan) == []


def test_a_service_without_calls_keeps_the_lines_times_by_its_intervals_factor():
    slower = fork(interval=[fork().to_dict()["interval"][0] | {"running": 1.1}])
    plan = timetable(without_calls(run("M", MAIN, "06:00", 1), arrival=START + 462))
    assert (broken(plan, slower), broken(plan)) == ([], ["trip-time"])
    assert list(stop_times(slower, plan.services)["departure"] - START) == [0, 165, 330, 462]


def test_an_empty_run_takes_a_train_but_is_no_service():
    plan = timetable(
        run("M", MAIN, "06:00", 1), run("E", MAIN, "06:05", 2, empty=True), run("N", MAIN, "06:10", 3)
    )
    measures = measure(fork(), plan)
    assert (measures.fleet, measures.services, measures.empty_runs, measures.train_km) == (3, 2, 1, 9)
    assert [gap.actual for gap in headways(fork(), plan, "up", 1)] == [600]


def test_stop_times_are_the_calls_as_stated():
    express = run("X", AIRPORT, "06:00", 1, skips=["Birch"], closed=["Elm"])
    express["calls"][0][1] -= 45
    stops = stop_times(fork(), timetable(express).services)
    assert stops[["station", "arrival", "departure"]].to_numpy().tolist() == express["calls"]
    assert list(stops["open"]) == [True, True, False, True]


def test_format_2_is_held_to_the_operating_rules_only_on_the_papers_line():
    services = [each for each in five_station_plan().to_dict()["services"] if each["chain"] != 3]
    assert check(five_stations(), timetable(*services)) == []
    assert broken(timetable(*services, fleet=4), five_stations()) == ["fleet"]


def test_the_papers_plan_measures_the_same_in_either_format():
    scenario = five_stations(interval=[five_stations().to_dict()["interval"][0] | {"area1_headway": 500}])
    again = timetable(*five_station_plan().to_dict()["services"])
    assert measure(scenario, again) == measure(scenario, five_station_plan())
    assert measure(scenario, again).deviation == 800


def test_nothing_is_called_optimal_without_its_proof():
    assert broken(timetable(run("M", MAIN, "06:00", 1), status="optimal")) == ["status"]


def test_a_timetable_reads_back_from_its_file():
    assert plan_from_text(dump_plan(fork_day())) == fork_day()


def test_in_format_1_the_new_keys_are_still_some_other_programs():
    written = five_station_plan().to_dict()
    written["services"][0] |= {"calls": 7, "empty": "yes"}
    assert Plan.from_dict(written | {"name": ["x"]}) == five_station_plan()


def test_overnight_moves_stay_on_their_own_branch_where_they_can():
    moves = overnight_moves(fork().track, {"Alder": 1, "Elm": 1}, {"Dogwood": 1, "Fir": 1})
    assert moves == [("Dogwood", "Alder", 1, 3), ("Fir", "Elm", 1, 1.5)]
