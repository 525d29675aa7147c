"""Each edit and each refusal, by hand, on the lines of tests/fork.py, tests/lines.py and tests/shuttle.py."""

import pytest

from model import InputError, check
from model.core.clock import clock, parse_clock
from model.editing.timetable.applying import describe, edited, link_choices
from model.editing.timetable.edits import read_edit
from model.evaluate.measure import chains, measure
from tests.fork import WAYS, fork, fork_day, fork_tables, run, timetable
from tests.lines import five_station_plan, five_stations, interval, service
from tests.shuttle import shuttle, shuttle_day

MAIN, AIRPORT = WAYS.values()


def after(*edits, scenario=None, plan=None):
    plan = plan or fork_day()
    for edit in edits:
        plan = edited(scenario or fork(), plan, read_edit(edit))
    return plan


def shift(seconds, *ids):
    return {"do": "shift", "services": ids, "seconds": seconds}


def ends(name, origin, destination):
    return {"do": "ends", "service": name, "origin": origin, "destination": destination}


def add(origin, destination, leaves):
    return {"do": "add", "origin": origin, "destination": destination, "departure": parse_clock(leaves)}


def copy(every, count, *ids):
    return {"do": "copy", "services": ids, "every": every, "count": count}


def cancel(*ids):
    return {"do": "cancel", "services": ids}


def link(arrival, departure):
    return {"do": "link", "arrival": arrival, "departure": departure}


def swap(*ids):
    return {"do": "swap", "services": ids}


def lock(*ids, locked=True):
    return {"do": "lock", "services": ids, "locked": locked}


def timed(name, station, time):
    return {"do": "time", "service": name, "station": station, "departure": parse_clock(time)}


def named(plan, name):
    [found] = (each for each in plan.services if each.id == name)
    return found


def calls(plan, name):
    return [f"{at} {clock(arrival)} {clock(departure)}" for at, arrival, departure in named(plan, name).calls]


def days(plan):
    return sorted(" ".join(each.id for each in train) for train in chains(plan).values())


def test_a_shift_moves_every_call_and_the_result_claims_only_its_fleet():
    before = five_station_plan()
    plan = after(shift(30, "U1", "U1"), scenario=five_stations(), plan=before)
    stated = plan.to_dict()
    del stated["services"]
    assert stated == {"format": 2, "name": "Edited", "fleet": 6}
    assert [new.id for old, new in zip(before.services, plan.services, strict=True) if old is not new] == [
        "U1"
    ]
    assert (clock(named(plan, "U1").departure), clock(named(plan, "U1").arrival)) == ("06:05:30", "06:10")
    assert calls(after(shift(-60, "M1")), "M1")[:2] == ["Alder 05:59 05:59", "Birch 06:01 06:01:30"]


@pytest.mark.parametrize(
    ("name", "station", "time", "leaves"),
    [
        ("M1", "Cedar", "06:06", "06:01"),  # it left Cedar at 06:05
        ("M1", "Dogwood", "06:06", "05:59"),  # it got there at 06:07
        ("X2", "Birch", "06:18", "06:16"),  # it passed at 06:17
    ],
)
def test_a_typed_time_moves_the_whole_service(name, station, time, leaves):
    assert clock(named(after(timed(name, station, time)), name).departure) == leaves


def test_a_service_keeps_its_own_times_across_the_edge_of_a_slower_interval():
    [hour] = fork_tables()["interval"]
    slow = fork(interval=[hour | {"end": "06:30", "running": 1.5}, hour | {"start": "06:30"}])
    # The line's 7:00 takes 10:30 before 06:30.
    before = after(
        add("Alder", "Dogwood", "06:25"),
        cancel("M1"),
        scenario=slow,
        plan=timetable(run("M1", MAIN, "05:00", 1)),
    )
    assert (clock(named(before, "New-1").arrival), named(before, "New-1").calls) == ("06:35:30", None)
    moved = after(shift(600, "New-1"), scenario=slow, plan=before)
    assert calls(moved, "New-1") == [
        "Alder 06:35 06:35",
        "Birch 06:38 06:38:45",
        "Cedar 06:41:45 06:42:30",
        "Dogwood 06:45:30 06:45:30",
    ]
    assert check(slow, moved) == []
    assert after(shift(-600, "New-1"), scenario=slow, plan=moved) == before


def test_turning_short_cuts_the_trains_day_and_turning_its_return_joins_it_again():
    cut = after(ends("A1", "Alder", "Cedar"))
    assert calls(cut, "A1") == ["Alder 06:05 06:05", "Birch 06:07 06:07:30", "Cedar 06:09:30 06:09:30"]
    assert (days(cut), cut.fleet) == (["A1", "A3", "M1 M3", "M2 M4", "X2 A4"], 5)
    assert [each.rule for each in check(fork(), cut)] == ["depot"]
    # A3 leaves Cedar at 06:24, so the train stands for 14:30, which is more than the limit of 12:00.
    joined = after(ends("A3", "Cedar", "Alder"), plan=cut)
    assert (days(joined), joined.fleet) == (days(fork_day()), 4)
    assert [each.rule for each in check(fork(), joined)] == ["turnaround"]
    assert (
        after(ends("A1", "Alder", "Fir"), ends("A3", "Fir", "Alder"), plan=joined).services
        == fork_day().services
    )


def test_a_service_goes_to_another_branch_with_its_skipped_and_closed_stations():
    plan = timetable(run("X", AIRPORT, "06:00", 1, skips=["Birch"], closed=["Cedar", "Elm"]))
    diverted = after(ends("X", "Alder", "Dogwood"), plan=plan)
    assert calls(diverted, "X") == ["Alder 06:00 06:00", "Cedar 06:04 06:04:30", "Dogwood 06:06:30 06:06:30"]
    assert named(diverted, "X").closed == ("Cedar",)
    assert calls(after(ends("X", "Birch", "Cedar"), plan=plan), "X") == [
        "Birch 06:02 06:02",
        "Cedar 06:04 06:04",
    ]


def test_an_empty_run_is_extended_both_ways_at_the_lines_times():
    plan = after(ends("E", "Alder", "Fir"), plan=timetable(run("E", MAIN[1:3], "06:02:30", 1, empty=True)))
    assert plan.services == timetable(run("E", AIRPORT, "06:00", 1, empty=True)).services


def test_a_service_at_the_lines_times_gains_no_calls():
    longer = named(
        after(ends("D1", "Elm", "Alder"), scenario=five_stations(), plan=five_station_plan()), "D1"
    )
    assert (clock(longer.departure), clock(longer.arrival), longer.calls) == ("06:05", "06:14:30", None)


@pytest.mark.parametrize(
    ("leaves", "expected"),
    [("06:20:59", "New-1"), ("06:21", "M1 M3 New-1"), ("06:31", "M2 M4"), ("06:31", "A1 A3 New-1")],
)
def test_a_new_service_takes_the_train_that_has_just_got_ready(leaves, expected):
    # Trains pull in at Alder at 06:19, 06:28:30 and 06:31, and turn in 2:00 or more.
    assert expected in days(after(add("Alder", "Dogwood", leaves)))


def test_a_new_service_can_join_two_chains():
    plan = after(add("East", "West", "06:15"), scenario=shuttle(), plan=shuttle_day([0, 30]))
    assert (days(plan), plan.fleet) == (["U0 New-1 U1"], 1)


def test_copies_are_linked_like_their_originals_and_are_not_locked():
    plan = after(lock("U0"), copy(1440, 2, "U0", "D0"), scenario=shuttle(), plan=shuttle_day([0], [12]))
    assert days(plan) == ["U0 D0 U0-1 D0-1 U0-2 D0-2"]
    assert [each.id for each in plan.services if each.locked] == ["U0"]
    again = after(copy(-300, 1, "U0"), scenario=shuttle(), plan=plan)
    assert (clock(named(again, "U0-3").departure), again.fleet) == ("05:55", 2)


def test_cancelling_cuts_the_trains_day_and_only_that_train_loses_its_block():
    day = shuttle_day([0, 5, 24], [12])
    blocks = tuple(each.model_copy(update={"block": f"B{each.chain}"}) for each in day.services)
    plan = after(
        lock("U2"), cancel("D0"), scenario=shuttle(), plan=day.model_copy(update={"services": blocks})
    )
    assert [(each.id, each.chain, each.block) for each in plan.services] == [
        ("U0", 3, None),
        ("U1", 2, "B2"),
        ("U2", 1, None),
    ]
    assert (plan.fleet, check(shuttle(), plan)) == (3, [])


@pytest.mark.parametrize(
    ("down", "edit", "expected"),
    [
        ([17, 20], link("U0", "D1"), ["U0 D1", "U1 D0"]),
        ([16, 20], link("U0", "D1"), ["D0", "U0 D1", "U1"]),  # U1 gets in at 06:15, too late for 06:16
        ([17, 20], link("U0", "D0"), ["U0 D0", "U1 D1"]),
        ([17, 20], link("U0", None), ["D0", "U0", "U1 D1"]),
        ([17, 20], swap("U1", "U0"), ["U0 D1", "U1 D0"]),
        ([17], swap("U0", "U1"), ["U0", "U1 D0"]),
    ],
)
def test_which_arrival_forms_which_departure(down, edit, expected):
    assert days(after(edit, scenario=shuttle(), plan=shuttle_day([0, 5], down))) == expected


def test_trains_swap_where_they_first_stand_together():
    # At East one train leaves before the other is in. At West both stand from 06:27 to 06:30.
    plan = after(swap("U0", "U1"), scenario=shuttle(), plan=shuttle_day([0, 5, 30, 35], [12, 17]))
    assert days(plan) == ["U0 D0 U3", "U1 D1 U2"]


def test_the_choices_for_a_train_leave_out_locked_links():
    day = shuttle_day([0, 5], [9, 11, 17, 20])
    assert [each[:1] + each[2:] for each in link_choices(shuttle(), day, "U0")] == [
        ("D1", 60, False, None),
        ("D2", 420, True, "U0"),
        ("D3", 600, True, "U1"),
    ]
    locked = after(lock("U1", "D3"), scenario=shuttle(), plan=day)
    assert [each.service for each in link_choices(shuttle(), locked, "U0")] == ["D1", "D2"]
    assert [each.service for each in link_choices(shuttle(), locked, "U1")] == ["D3"]


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        ([shift(5, "Z9")], 'no service "Z9"'),
        ([shift(-6 * 3600 - 1, "M1")], "M1 would start before 00:00"),
        ([timed("M1", "Alder", "999:59")], "M1 would end after 999:59:59"),
        ([timed("M1", "Fir", "06:00")], "M1 does not run through Fir"),
        ([timed("M1", "Cedr", "06:00")], 'did you mean "Cedar"'),
        ([ends("M1", "Cedar", "Alder")], "M1 runs the other way"),
        ([ends("M1", "Dogwood", "Fir")], "without reversing"),
        ([ends("M1", "Elm", "Fir")], "M1 runs nowhere between Elm and Fir"),
        ([add("Elm", "Elm", "06:00")], "two different ends"),
        ([copy(60, 600, "M1", "M2")], "That would make 1,200 services"),
        ([cancel(*(each.id for each in fork_day().services))], "at least one service"),
        ([link("M1", "A3")], "M1 ends at Dogwood, but A3 starts at Fir"),
        ([link("M2", "M3")], "M3 leaves at 06:12, before M2 arrives at 06:17"),
        ([swap("M1", "M3")], "One train runs both"),
        ([swap("M1", "A1")], "never at one terminal together"),
        ([lock("M1", "M2"), shift(5, "A1", "M1", "M2")], "M1, M2 are locked"),
        ([lock("M1"), timed("M1", "Alder", "06:01")], "M1 is locked"),
        ([lock("M1"), ends("M1", "Alder", "Cedar")], "M1 is locked"),
        ([lock("M1"), cancel("M1")], "M1 is locked"),
        ([lock("M1", "M3"), link("M1", None)], "The link from M1 to M3 is locked"),
        ([lock("M2", "M4"), link("M1", "M4")], "The link from M2 to M4 is locked"),
        ([add("Alder", "Fir", "06:21"), lock("M1", "M3"), shift(-900, "New-1")], "from M1 to M3 is locked"),
        ([{"do": "fly"}], "must say what to do"),
        ([shift(1.5, "M1")], "seconds: must be a whole number"),
        ([shift(10**6, "M1")], "seconds: must be at most 86400"),
        ([shift(5)], "services: must have at least 1"),
        ([copy(0, 1, "M1")], "every: must not be 0"),
        ([cancel("M1") | {"why": ""}], "why: is not a known key"),
    ],
)
def test_a_refusal_gives_its_reason(edits, cause):
    plan = after(*edits[:-1])
    with pytest.raises(InputError, match=cause):
        after(edits[-1], plan=plan)


def test_a_service_ends_only_where_trains_can_turn():
    stations = fork_tables()["line"]["stations"]
    stations[1]["can_turn"] = False
    for edit in (ends("M1", "Alder", "Birch"), add("Birch", "Fir", "06:00")):
        with pytest.raises(InputError, match="Trains cannot turn at Birch"):
            after(edit, scenario=fork(line={"stations": stations}))


def test_an_unlocked_service_can_be_edited_again():
    assert after(lock("M1"), lock("M1", locked=False), shift(5, "M1")) == after(shift(5, "M1"))


def test_adding_or_cancelling_a_service_changes_only_its_own_gaps_deviation():
    # Three gaps of 10:00 and then four of 5:00, though by the clock the targets change at 06:10.
    hours = [
        interval("06:00", "06:10", 600, 600, services=3),
        interval("06:10", "06:50", 300, 300, services=5),
    ]
    scenario, times = five_stations(interval=hours), [0, 600, 1200, 1800, 2100, 2400, 2700, 3000]
    plan = timetable(*(service(f"U00{n}", "up", time, chain=n) for n, time in enumerate(times, start=1)))

    def deviation(*edits):
        return measure(scenario, after(*edits, scenario=scenario, plan=plan)).deviation

    # Each error is in both areas. One gap is doubled, or one is halved into two.
    assert (deviation(lock("U002")), deviation(shift(10, "U004"))) == (0, 2 * 20)
    assert (deviation(cancel("U002")), deviation(add("Alder", "Elm", "06:42:30"))) == (2 * 600, 2 * 300)
    assert deviation(cancel("U002"), add("Alder", "Elm", "06:42:30")) == 2 * 900


def test_an_edit_is_described_for_undo():
    edits = [shift(-150, "A", "B", "C"), copy(300, 2, "A"), link("A", None), lock("A", "B", locked=False)]
    assert [describe(read_edit(edit)) for edit in edits] == [
        "move 3 services 2:30 earlier",
        "copy A 2 times, each 5:00 later",
        "pull in after A",
        "unlock A and B",
    ]
