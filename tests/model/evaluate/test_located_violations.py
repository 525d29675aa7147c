"""Each breach of an operating rule says which services it concerns, and where and when it is."""

import pytest

from model import Violation, check
from model.core.clock import clock
from tests.fork import WAYS, fork, fork_day, run, timetable
from tests.shuttle import shuttle, shuttle_day

MAIN, AIRPORT = WAYS.values()


def located(scenario, plan):
    return [(each.rule, *each.services, each.station, clock(each.time)) for each in check(scenario, plan)]


def test_the_place_is_no_part_of_equality_or_of_the_text():
    placed = Violation("depot", "none here", ("U1",), "Elm", 5)
    assert {placed} == {Violation("depot", "none here")}
    assert (str(placed), repr(placed)) == ("depot: none here", "Violation(rule='depot', message='none here')")


@pytest.mark.parametrize(
    ("services", "expected"),
    [
        ([run("A", MAIN, "06:00", 1), run("B", MAIN, "06:01", 2)], ("headway", "A", "B", "Alder", "06:01")),
        (
            [run("A", MAIN, "06:00", 1), run("B", MAIN[::-1], "06:08", 1)],
            ("turnaround", "A", "B", "Dogwood", "06:07"),
        ),
        (
            [run("A", MAIN, "06:00", 1), run("B", AIRPORT[::-1], "06:10", 1)],
            ("connection", "A", "B", "Fir", "06:10"),
        ),
        ([run("A", MAIN[:3], "06:00", 1)], ("depot", "A", "Cedar", "06:04:30")),
    ],
)
def test_a_breach_by_a_service_or_two(services, expected):
    assert located(fork(), timetable(*services)) == [expected]


def test_an_overtaking_is_where_the_faster_train_comes_out_ahead():
    slow = run("A", MAIN, "06:00", 1, arrival=6 * 3600 + 1200)
    slow["calls"][-1][1:] = [slow["arrival"]] * 2
    found = located(fork(), timetable(slow, run("B", MAIN, "06:05", 2)))
    assert found == [("overtaking", "A", "B", "Dogwood", "06:12")]


def test_the_fleet_cap_is_broken_by_the_trains_beyond_it():
    assert located(fork(limits={"max_fleet": 2}), fork_day()) == [("max-fleet", "M2", "X2", "Alder", "06:15")]


@pytest.mark.parametrize(
    ("tables", "day", "expected"),
    [
        (
            {"terminal": [{"name": "East", "berths": 1}]},
            ([0, 5, 30], [17, 20, 45]),
            [("berths", "U0", "D0", "U1", "D1", "East", "06:15")],
        ),
        (
            {"terminal": [{"name": name, "depot_capacity": 2} for name in ("West", "East")]},
            ([0, 5, 10], []),
            [("depot-capacity", "U0", "West", "06:00"), ("depot-capacity", "U2", "East", "06:20")],
        ),
        (
            {"limits": {"balanced": True}},
            ([0, 5], [12]),
            [("balanced", "U1", "West", "06:05"), ("balanced", "U1", "East", "06:15")],
        ),
    ],
)
def test_a_count_of_trains_is_broken_at_its_peak(tables, day, expected):
    assert located(shuttle(**tables), shuttle_day(*day)) == expected
