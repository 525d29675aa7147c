"""A feed's trips as its trains really run them. The plain day of `feed_files` has 12 trips and 4 trains."""

from datetime import date

import pytest

from model.core.clock import HOUR, clock
from model.formats.gtfs import list_routes, read_day
from model.formats.importing.exact import import_day
from model.formats.importing.zone import one_zone
from model.validation.errors import InputError
from tests.feeds import DAY, STOPS, closed_at, every, every_ten_minutes, feed_files, retimed, trip, zipped

BANDS = "trip_id,start_time,end_time,headway_secs,exact_times\n"
LINKS = "from_trip_id,to_trip_id,transfer_type\n"
PLAIN = every_ten_minutes("ABCDE")
TEMPLATES = [trip("ABCDE", "0:00"), trip("EDCBA", "0:00")]


def read(files, day=DAY):
    return read_day(zipped(files), ["01"], day)


def counts(files):
    """Trips and fleet, on which both formats agree."""
    day, notes = read(files)
    exact, zone = import_day(day, notes), one_zone(day, notes)
    assert (exact.trips, exact.plan.fleet) == (zone.trips, zone.fleet)
    return zone.trips, zone.fleet


def doubts(files):
    return " ".join(read(files)[1].doubts)


def assumptions(files):
    return " ".join(read(files)[1].assumptions)


def changed(files, file, old, new):
    assert old in files[file]
    return files | {file: files[file].replace(old, new)}


def in_blocks(runs, prefix="b"):
    """The four trains of the plain day: each takes the second departure after it arrives."""
    return [
        (stops, start, f"{prefix}{(start // 600 + 2 * (stops[0] > stops[-1])) % 4}")
        for stops, start, _ in runs
    ]


def test_a_train_may_stand_before_its_first_departure_and_after_its_last_arrival():
    files = changed(feed_files(), "stop_times", "T0,06:00:00,06:00:00", "T0,05:58:01,06:00:00")
    files = changed(files, "stop_times", "T0,06:09:30,06:09:30", "T0,06:09:30,06:11:07")
    first, *_, last = read(files)[0].trips[0].visits
    assert (first[1:3], last[1:3]) == ((6 * HOUR - 119, 6 * HOUR), (6 * HOUR + 570, 6 * HOUR + 667))


def test_closed_stops_are_kept_if_they_have_a_time():
    files = closed_at(feed_files(), lambda trip, stop: trip == "T0" and stop in "ACD")
    files = changed(files, "stop_times", "T0,06:07:00,06:07:30", "T0,,")
    visits = read(files)[0].trips[0].visits
    assert [(each.station, each.open) for each in visits] == [
        ("A", False),
        ("B", True),
        ("C", False),
        ("E", True),
    ]
    assert "neither a time nor passengers are left out: 1." in assumptions(files)


def test_calls_only_to_set_down_are_counted_but_for_the_last():
    files = closed_at(feed_files(), lambda trip, stop: trip == "T0" and stop in "DE")
    assert "taken as ordinary calls: 1." in assumptions(changed(files, "stop_times", ",,1,1", ",,1,0"))


def test_two_calls_at_one_station_are_one():
    files = feed_files([*PLAIN, trip(["A", "B", "B2", "C"], "7:00")], stops=STOPS + "B2,B,50.011,8,,\n")
    assert read(files)[0].trips[-1].visits[1][:3] == ("B", 7 * HOUR + 120, 7 * HOUR + 300)
    assert "the last departure: 1." in assumptions(files)


def test_trips_after_a_clock_that_starts_again_end_the_day():
    runs = [
        each
        for way in ("ABCDE", "EDCBA")
        for each in every(600, way, "6:05", 2) + every(600, way, "23:45", 5)
    ]
    files = feed_files(runs)
    wrapped = changed(files, "stop_times", ",24:", ",00:")
    assert read(wrapped)[0] == read(files)[0]
    assert "the 6 trips that leave from 00:05 to 00:25" in doubts(wrapped)


def test_early_trips_stay_early_in_a_feed_that_counts_on():
    day, notes = read(feed_files([trip("ABCDE", "0:30"), *PLAIN, trip("ABCDE", "23:55")]))
    assert (day.trips[0].departure, notes.doubts) == (1800, [])


def test_dead_trips_are_left_out():
    files = feed_files([*PLAIN, trip("ABCDE", "0:00"), trip("AB", "0:00")])
    files = retimed(files, lambda number, at: 140 * at * (number < 12))
    assert counts(files) == (12, 4)
    assert "one time at all their stops are left out (2): T12, T13." in doubts(files)


def test_a_trip_to_the_next_stop_within_a_minute_is_not_dead():
    files = retimed(feed_files([*PLAIN, trip("AB", "7:00")]), lambda number, at: 140 * at * (number < 12))
    assert len(read(files)[0].trips) == 13


@pytest.mark.parametrize("stop", ["Z,Arrivals,50.001,8,,\n", "Z,Arrivals,,,,\n"])
def test_an_arrival_stop_and_a_departure_stop_are_one_station(stop):
    runs = PLAIN[:6] + [([*stops[:-1], "Z"], start, "") for stops, start, _ in PLAIN[6:]]
    files = changed(feed_files(runs, stops=STOPS + stop), "trips", "direction_id", "unknown")
    assert counts(files) == (12, 4)
    assert "one station (1): Arrivals as A." in doubts(files)


def test_the_ends_of_two_one_way_streets_are_one_station():
    stops = STOPS + "A2,West Street,50,8.002,,\nB2,West Square,50.01,8.002,,\n"
    runs = PLAIN[:6] + [(["E", "D", "C", "B2", "A2"], start, "") for _, start, _ in PLAIN[6:]]
    assert counts(feed_files(runs, stops=stops)) == (12, 4)


@pytest.mark.parametrize(
    ("stop", "runs"),
    [
        ("Z,Far,50,8.01,,\n", [*PLAIN[:6], trip("EDCBZ", "6:00")]),
        ("Z,Next,49.999,8,,\n", [*PLAIN[:6], trip("EDCBAZ", "6:00")]),
    ],
    ids=["700 m away", "on one trip"],
)
def test_other_ends_stay_apart(stop, runs):
    assert len(read(feed_files(runs, stops=STOPS + stop))[0].sites) == 6


def test_a_run_that_is_listed_in_two_parts_is_one_trip():
    halves = [
        half
        for stops, start, block in in_blocks(PLAIN)
        for half in ((stops[:3], start, block), (stops[2:], start + 300, block))
    ]
    files = feed_files(halves)
    assert {each.visits for each in read(files)[0].trips} == {
        each.visits for each in read(feed_files())[0].trips
    }
    assert counts(files) == (12, 4)
    assert "joined, at C: 24 trips become 12." in assumptions(files)


@pytest.mark.parametrize(
    "runs",
    [
        [trip("ABC", "6:00", "b"), trip("CBA", "6:05", "b")],
        [trip("BCD", "6:00", "b"), trip("DA", "6:05", "b"), trip("ABCDE", "7:00")],
        [trip("EDC", "6:00", "b"), trip("CXY", "6:05", "b")],
        [trip("ABC", "6:00", "b"), trip("CDE", "6:20", "b")],
        [trip("ABC", "6:00", "b"), trip("CDE", "6:05", "other")],
    ],
    ids=["turns", "turns and skips", "turns onto a branch", "waits", "another train"],
)
def test_other_trips_are_not_joined(runs):
    assert len(read(changed(feed_files(runs), "trips", "direction_id", "unknown"))[0].trips) == len(runs)


def two_calendars(second_prefix):
    """The next timetable is the same, and begins on the day that this one ends."""
    files = feed_files(in_blocks(PLAIN) + in_blocks(PLAIN, second_prefix))
    for number in range(12, 24):
        files = changed(files, "trips", f"week,T{number},", f"next,T{number},")
    return changed(files, "calendar", "20260331\n", "20260311\nnext,1,1,1,1,1,0,0,20260311,20260331\n")


@pytest.mark.parametrize("prefix", ["b", "other"])
def test_a_timetable_under_two_calendars_runs_once(prefix):
    files = two_calendars(prefix)
    assert counts(files) == (12, 4)
    assert "duplicate another's stops and times are left out (12)" in doubts(files)


def test_the_day_on_which_two_calendars_overlap_is_not_the_busiest():
    files = two_calendars("b")
    assert list_routes(zipped(files))[0].busiest_date == date(2026, 3, 2)
    assert read(files, None)[0].name == "M1 Forêt Line, 2026-03-02"


def test_a_day_with_extra_trips_is_the_busiest():
    files = feed_files(
        [*PLAIN, trip("ABCDE", "8:00")], calendar_dates="service_id,date,exception_type\nmatch,20260318,1\n"
    )
    assert list_routes(zipped(changed(files, "trips", "week,T12", "match,T12")))[0].busiest_date == date(
        2026, 3, 18
    )


@pytest.mark.parametrize("hosts", [PLAIN, in_blocks(PLAIN)], ids=["no blocks", "blocks"])
def test_a_coupled_portion_is_no_train(hosts):
    files = feed_files(hosts + every(600, "ABC", "6:00", 6) + every(600, "CBA", "6:05", 6))
    assert counts(files) == (12, 4)
    assert "run coupled to a longer one, at the same times, are left out (12)" in doubts(files)


@pytest.mark.parametrize(
    "runs",
    [[*PLAIN, trip("ABC", "6:10")], [*PLAIN, PLAIN[0]], in_blocks(PLAIN) + in_blocks(PLAIN, "other")],
    ids=["one short trip", "one twin", "blocks of their own"],
)
def test_equal_times_alone_drop_no_trip(runs):
    assert len(read(feed_files(runs))[0].trips) == len(runs)
    assert "but each is given a train" in doubts(feed_files(runs))


def test_trips_that_only_leave_together_are_two():
    day, notes = read(feed_files(in_blocks(PLAIN) + every(600, "ABCXY", "6:00", 6)))
    assert (len(day.trips), notes.doubts) == (18, [])


@pytest.mark.parametrize("kind", [4, 5])
def test_linked_trips_are_blocks(kind):
    # Each train lets two departures go, where one would do: a round of 60 minutes.
    links = "".join(f"T{at},T{at + 9},{kind}\nT{at + 6},T{at + 3},{kind}\n" for at in range(3))
    files = feed_files(transfers=LINKS + links + "T3,T11,1\n")
    assert counts(files) == (12, 6)
    assert not one_zone(*read(files)).chains_inferred


def test_a_link_overrules_a_block_and_one_train_takes_one_link():
    runs = [
        trip("ABCDE", "6:00", "b"),
        trip("EDCBA", "6:20", "b"),
        trip("EDCBA", "6:30"),
        trip("EDCBA", "6:40"),
    ]
    files = feed_files(runs, transfers=LINKS + "T0,T2,5\nT0,T3,5\nT1,T0,5\n")
    assert [each.block for each in read(files)[0].trips] == ["b", "from T1", "b", ""]
    assert "are not followed (2): T1 to T0, T0 to T3." in doubts(files)


def test_transfers_between_stops_are_no_links():
    assert read(feed_files(transfers="from_stop_id,to_stop_id,transfer_type\nA,B,2\n")) == read(feed_files())


@pytest.mark.parametrize(("exact", "last"), [("0", "59:59"), ("", "59:00"), ("1", "59:59")])
def test_a_headway_runs_on_from_band_to_band_unless_it_is_exact(exact, last):
    bands = "".join(f"T0,{hour}:00:00,{hour}:{last},840,{exact}\n" for hour in (6, 7, 8))
    day, _ = read(feed_files(TEMPLATES[:1], frequencies=BANDS + bands))
    restarting = [hour * HOUR + 840 * at for hour in (6, 7, 8) for at in range(5)]
    assert [each.departure for each in day.trips] == (
        restarting if exact == "1" else list(range(6 * HOUR, 9 * HOUR, 840))
    )


def test_a_headway_runs_on_from_one_template_to_the_next_but_not_over_a_break():
    bands = "T0,6:00:00,6:30:00,840,0\nT1,6:30:00,7:00:00,840,0\nT1,9:00:00,9:10:00,840,0\n"
    day, _ = read(feed_files([TEMPLATES[0]] * 2, frequencies=BANDS + bands))
    assert [clock(each.departure) for each in day.trips] == [
        "06:00",
        "06:14",
        "06:28",
        "06:42",
        "06:56",
        "09:00",
    ]


def test_overlapping_bands_are_named():
    bands = "T0,6:00:00,8:00:00,600,1\nT1,6:00:00,8:00:00,600,1\nT0,6:30:00,7:30:00,420,1\n"
    assert "which GTFS forbids (1): rows 2 and 4." in doubts(feed_files(TEMPLATES, frequencies=BANDS + bands))


@pytest.mark.parametrize("position", ["8,50.02", "0,0"], ids=["swapped", "zero"])
def test_one_wrong_position_costs_no_distance(position):
    header, *rows = feed_files()["stop_times"].splitlines()
    rows = [f"{row}{(int(row.split(',')[4]) - 1) * 1200}" for row in rows]
    day, notes = read(
        changed(feed_files(stop_times="\n".join([header, *rows])), "stops", "50.02,8", position)
    )
    for result in (one_zone(day, notes), import_day(day, notes)):
        assert result.scenario.line.positions == (0, 1.2, 2.4, 3.6, 4.8)
        assert result.scenario.line.stations[2].lat is None
        assert any("(1): C." in note for note in result.assumptions)


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ('"Cedar, "Old Mill""', 'Cedar, "Old Mill"'),
        ('"The "Mill", north"', 'The "Mill", north'),
        ('"12" Street"', '12" Street'),
        ('"Cedar, ""Old Mill"""', 'Cedar, "Old Mill"'),
        ('"Cedar, ""Old Mill"""  ', 'Cedar, "Old Mill"'),
        ('Cedar "Old Mill"', 'Cedar "Old Mill"'),
    ],
)
def test_quotation_marks_in_a_name(written, name):
    files = changed(feed_files(), "stops", "C,C,", f"C,{written},")
    assert read(files)[0].sites[name][:2] == (50.02, 8)
    assert ("stops.txt, row 4" in assumptions(files)) == (written[0] == '"' and '"""' not in written)


@pytest.mark.parametrize("name", ["Лукʼянівська", "˫ɽ"])
def test_valid_utf8_is_utf8(name):
    day, notes = read(changed(feed_files(), "routes", "Forêt Line", name))
    assert (day.name, notes.assumptions) == (f"M1 {name}, {DAY}", [])


def test_no_route_is_refused():
    with pytest.raises(InputError, match="at least one route"):
        read_day(zipped(feed_files()), [])


def test_flags_that_are_written_as_decimals():
    files = closed_at(feed_files(), lambda _, stop: stop == "C")
    decimal = changed(changed(files, "stop_times", ",1,1\n", ",1.0,1.0\n"), "trips", ",1,\n", ",1.0,\n")
    assert read(changed(decimal, "calendar", "week,1,1,1", "week,1.0,1.0,1.0")) == read(files)
