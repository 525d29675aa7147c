"""The format 1 scenario that a feed gives."""

from datetime import date
from pathlib import Path
from random import Random

import pytest

from model import solve
from model.core.clock import HOUR, clock
from model.core.plan import STRATEGIES
from model.core.timetable import stop_times
from model.evaluate.check import check
from model.formats.gtfs import read_day
from model.formats.importing.exact import import_day
from model.formats.importing.zone import one_zone
from model.formats.timetables.feed_details import ServiceDates
from model.formats.timetables.feed_file import plan_feed
from model.validation.errors import InputError
from tests.feeds import DAY, STOPS, closed_at, every, every_ten_minutes, feed_files, retimed, trip, zipped
from tests.lines import five_station_plan, five_stations

FEEDS = Path(__file__).parents[5] / "shared" / "data" / "gtfs"


def day_of(runs=None):
    return read_day(zipped(feed_files(runs)), ["01"], DAY)


def imported(runs=None):
    return one_zone(*day_of(runs))


def from_files(files):
    return one_zone(*read_day(zipped(files), ["01"], DAY))


def assumes(result, words):
    return any(words in assumption for assumption in result.assumptions)


def doubts(result, words):
    return any(words in doubt for doubt in result.doubts)


def solved(result):
    return solve(result.scenario, time_limit=0.2)


def departures(plan, direction):
    return sorted(each.departure for each in plan.services if each.direction == direction)


def test_a_plain_line():
    result = imported()
    scenario = result.scenario.to_dict()
    assert (result.trips, result.stations, result.blocks) == (12, 5, 0)
    birch = {"name": "B", "km": 1.112, "run": 120, "dwell": 30, "lat": 50.01, "lon": 8}
    assert scenario["line"]["stations"][1] == birch
    assert scenario["interval"] == [
        {"start": "06:00", "end": "06:50", "area2_headway": 600, "area1_headway": 600}
    ]
    assert scenario["operator"] == {"name": "Métro", "url": "https://example.org", "timezone": "Europe/Paris"}
    assert assumes(result, "a zone is proposed: B to D")


def test_the_zone_is_where_trains_turn_today():
    # A down train leaves C 5 minutes after E, so these short trips fall midway between the others.
    short = every_ten_minutes("ABC", minute=5)[:5] + every_ten_minutes("ABC")[7:]
    scenario = imported(every_ten_minutes("ABCDE") + short).scenario
    assert scenario.line.short_turn == ("A", "C")
    assert [(each.area2_headway.up, each.area1_headway.down) for each in scenario.intervals] == [(300, 600)]


def test_the_share_of_short_services_is_the_one_nearest_to_todays_count():
    # Of 18 gaps each way, 12 follow a train that runs through: nearer to one in two (9) than to all (18).
    runs = []
    for number in range(19):
        short, leaves = number % 3 == 1, 6 * 3600 + 300 * number
        runs.append(trip("ABC" if short else "ABCDE", clock(leaves)))
        runs.append(trip("CBA", clock(leaves + 300)) if short else trip("EDCBA", clock(leaves)))
    intervals = imported(runs).scenario.intervals
    assert [(each.area2_headway.up, each.area1_headway.up) for each in intervals] == [(300, 600)]


def test_headways_follow_a_peak():
    runs = [each for hour in (6, 7, 8) for each in every_ten_minutes("ABCDE", hour)]
    scenario = imported(runs + every_ten_minutes("ABCDE", 7, 5)).scenario
    found = [(each.start // 3600, each.area2_headway.up) for each in scenario.intervals]
    assert found == [(6, 600), (7, 300), (8, 600)]
    assert scenario.total_services == 48


def test_a_branch_is_left_out():
    result = imported([*every_ten_minutes("ABCDE"), trip("ABCXY", "6:05")])
    assert result.scenario.line.names == tuple("ABCDE")
    assert doubts(result, "left out (2): X, Y.")
    assert doubts(result, "only for their part on it: 1 of 13")


def test_the_path_has_stations_that_most_trips_skip_or_stop_short_of():
    result = imported([*every_ten_minutes("ACD"), trip("ABC", "6:05"), trip("EDC", "6:05")])
    assert result.scenario.line.names == tuple("ABCDE")


@pytest.mark.parametrize(
    ("runs", "cause"),
    [
        (every_ten_minutes("ABCDEA"), "runs round a ring, and comes to A twice"),
        (every_ten_minutes("ABCDEA")[:6], r"runs round a ring.*\(6 of 6 trips"),
        (every_ten_minutes("ABCDEDXY"), "reverses or loops on the way, and comes to D twice"),
    ],
)
def test_a_ring_or_a_reversal_is_refused(runs, cause):
    with pytest.raises(InputError, match=cause):
        imported(runs)


def test_the_odd_trip_that_reverses_does_not_refuse_a_line():
    result = imported([*every_ten_minutes("ABCDE"), trip("ABCDED", "6:05")])
    assert (result.scenario.total_services, doubts(result, "only until they do: 1")) == (13, True)


def test_a_part_that_meets_no_other_is_left_out():
    result = imported(every_ten_minutes("ABCDE") + every_ten_minutes("XY"))
    assert (result.stations, doubts(result, "left out of the scenario: 12 of 24")) == (5, True)


def test_trips_out_and_back_count_each_way():
    result = imported(every_ten_minutes("ABCBA")[:6])
    assert result.scenario.total_services == 12
    assert assumes(result, "count once each way: 6 of 6")


def test_a_route_that_runs_one_way_is_mirrored():
    result = imported(every_ten_minutes("ABCDE")[:6])
    assert result.scenario.service_counts("down") == (6,)
    assert doubts(result, "only to E")


@pytest.mark.parametrize(
    ("runs", "cause"), [(every_ten_minutes("AB"), "three stations"), ([trip("ABC", "6:00")], "no two trips")]
)
def test_a_route_that_cannot_be_planned_is_refused(runs, cause):
    with pytest.raises(InputError, match=cause):
        imported(runs)


def test_inferred_chains():
    # A train arrives 30 s before a departure, too late for it, and takes the next: 40 minutes a round.
    result = imported()
    assert (result.fleet, result.chains_inferred, assumes(result, "for 4 pull-outs")) == (4, True, True)


def test_blocks_are_chains_and_may_share_a_train():
    runs = [
        trip(stops, f"{hour}:{minute}", block=f"00{hour}")
        for hour in (6, 7)
        for stops, minute in (("ABCDE", "00"), ("EDCBA", "15"))
    ]
    result = imported(runs)
    assert assumes(result, "for 2 pull-outs")
    assert (result.blocks, result.fleet, result.chains_inferred) == (2, 1, False)


def test_a_block_whose_trips_overlap_is_not_one_train():
    result = imported([(stops, start, "all") for stops, start, _ in every_ten_minutes("ABCDE")])
    assert (result.fleet, result.chains_inferred) == (4, True)


def test_an_exported_plan_imports_back():
    stations = five_stations().to_dict()["line"]["stations"]
    scenario = five_stations(
        line={"stations": [row | {"lat": 50 + at * 0.009, "lon": 8} for at, row in enumerate(stations)]},
        operator={"name": "Metro", "url": "https://example.org", "timezone": "Europe/Paris"},
    )
    plan = five_station_plan()
    content = plan_feed(scenario, plan, ServiceDates(date(2026, 3, 1), date(2026, 3, 31)))
    day, notes = read_day(content, ["Five stations"], DAY)
    result, exact = one_zone(day, notes), import_day(day, notes)

    def chains(table):
        return {
            frozenset(rows.drop(columns=["chain", "open"], errors="ignore").itertuples(index=False))
            for _, rows in table.groupby("chain")
        }

    assert chains(stop_times(exact.scenario, exact.plan.services)) == chains(
        stop_times(scenario, plan.services)
    )
    assert (result.fleet, result.blocks) == (plan.fleet, plan.pull_outs)
    assert result.scenario.line.short_turn == scenario.line.short_turn
    assert result.scenario.intervals == scenario.intervals


def test_the_readers_notes_lead_and_stay_as_they_are():
    day, notes = day_of()
    notes.doubts.append("First.")
    assert (one_zone(day, notes).doubts[0], notes.doubts) == ("First.", ["First."])


def test_a_longer_turnaround_takes_more_trains():
    # 570 s and 11 minutes miss the second departure after, so a round takes 60 minutes.
    result = one_zone(*day_of(), turnaround=660)
    assert (result.scenario.limits.turnaround[0], result.fleet, solved(result).fleet) == (660, 6, 6)


@pytest.mark.parametrize("spells", [[("6:00", 13), ("16:00", 13)], [("0:30", 1), ("6:00", 25)]])
def test_no_train_is_planned_in_a_break(spells):
    runs = [
        run for first, count in spells for way in ("ABCDE", "EDCBA") for run in every(600, way, first, count)
    ]
    plan = solved(imported(runs))
    assert departures(plan, "up") == departures(plan, "down") == sorted({start for _, start, _ in runs})


def test_a_break_that_starts_and_ends_at_other_times_each_way():
    ups = every(600, "ABCDE", "6:00", 9) + every(600, "ABCDE", "16:25", 9)
    downs = every(600, "EDCBA", "6:00", 12) + every(600, "EDCBA", "16:05", 11)
    plan = solve(imported(ups + downs).scenario.changed(objective={"deviation_weight": 1}), time_limit=0.2)
    assert [departures(plan, way) for way in ("up", "down")] == [
        [run[1] for run in own] for own in (ups, downs)
    ]


def test_directions_that_start_apart_keep_their_step():
    # 570 s each way and 330 s at each end make a round of 30 minutes.
    result = imported(every(600, "ABCDE", "6:00", 15) + every(600, "EDCBA", "6:15", 15))
    plan = solved(result)
    assert (result.fleet, plan.fleet, plan.deviation) == (3, 3, 0)
    assert departures(plan, "down")[1:] == list(range(6 * HOUR + 900, 8 * HOUR + 2101, 600))
    assert doubts(result, "to A, one is added at 06:00")


def test_three_trains_on_an_even_headway_stay_three():
    # A round of 24 minutes. The down trains leave half a headway after the up ones.
    runs = every(480, "ABCDE", "6:00", 18) + every(480, "EDCBA", "6:12", 18)
    assert solved(imported(runs)).fleet == 3


def test_headways_that_are_near_one_another_stay_apart():
    runs = [
        each
        for way in ("ABCDE", "EDCBA")
        for each in every(264, way, "7:00", 50) + every(292, way, "10:40", 50)
    ]
    found = [(clock(each.start), each.area2_headway.up) for each in imported(runs).scenario.intervals]
    assert found == [("07:00", 264), ("10:40", 292)]


def test_first_trains_that_start_along_the_line_do_not_open_the_day_earlier():
    result = imported([*every_ten_minutes("ABCDE"), trip("DE", "6:00"), trip("BA", "6:00")])
    assert (result.scenario.start, result.scenario.total_services) == (6 * HOUR, 12)
    assert doubts(result, "are left out (2), as from its end") and doubts(result, "first train, at 06:00.")


def test_running_times_add_up_though_their_medians_do_not():
    # Every trip takes 300 s, and loses its odd minute on another section: each section's median is 60 s.
    files = retimed(feed_files(), lambda number, at: 60 * at + 60 * (at > number % 4))
    line = from_files(files).scenario.line
    assert [line.route(way).arrivals[-1] for way in ("up", "down")] == [300, 300]


def test_the_line_is_as_slow_as_its_peak():
    # Trips take 400 s, and 1,100 s from 07:00 to 07:40: with turnarounds, a round of 60 minutes.
    runs = every(600, "ABCDE", "5:00", 30) + every(600, "EDCBA", "5:00", 30)
    result = from_files(
        retimed(feed_files(runs), lambda number, at: at * (275 if 12 <= number % 30 <= 16 else 100))
    )
    assert (result.fleet, solved(result).fleet) == (6, 6)
    assert doubts(result, "take 1,100 s in the peak")


def test_a_few_slow_trips_are_a_doubt():
    result = from_files(
        retimed(
            feed_files(every(600, "ABCDE", "6:00", 9) + every(60, "EDCBA", "9:00", 9)),
            lambda number, at: at * (150 if number == 2 else 100),
        )
    )
    assert doubts(result, "400 s to E, but some trips (1) are slower and take up to 600 s")


def test_a_depot_is_no_terminus_and_empty_runs_are_no_service():
    runs = [*every_ten_minutes("0ABCDE"), trip("EDCBA", "8:00")]
    files = closed_at(
        feed_files(runs, stops=STOPS + "0,Depot,49.99,8,,\n"), lambda trip, stop: stop == "0" or trip == "T12"
    )
    result = from_files(files)
    assert (result.scenario.line.names, result.scenario.total_services, result.trips) == (
        tuple("ABCDE"),
        12,
        13,
    )
    assert doubts(result, "the scenario leaves them out: 1.")


def test_runs_to_and_from_a_depot_make_no_zone():
    legs = (("CBA", 0), ("ABCDE", 10), ("EDCBA", 25), ("ABC", 40))
    runs = [
        trip(stops, f"6:{start + 3 * train:02}", f"b{train}") for train in range(4) for stops, start in legs
    ]
    assert assumes(imported(runs), "a zone is proposed")


needs_feeds = pytest.mark.skipif(
    not FEEDS.is_dir(), reason="the operators' feeds in ../shared are not part of the project"
)


@needs_feeds
def test_a_real_line_with_one_headway_all_day():
    result = one_zone(*read_day(FEEDS / "sanfrancisco_bart_2016.zip", ["05"], "2016-03-09"))
    assert (result.scenario.interval_at(8 * HOUR).area2_headway.up, solved(result).fleet) == (900, 9)


@needs_feeds
@pytest.mark.parametrize(
    ("feed", "route", "day", "counts", "turns_at"),
    [
        ("hyderabad_hmrl_2026", "RED", "2026-03-11", (425, 27, 26), None),
        ("washington_wmata_2026", "YELLOW", "2026-05-06", (358, 22, 0), "Mt Vernon Sq"),
        ("newyork_mta_2024", "1", "2024-12-17", (462, 38, 0), None),
        ("sanfrancisco_bart_2016", "01", "2016-03-09", (192, 26, 0), None),
        ("saopaulo_sptrans_2020", "METRÔ L1", "2020-03-04", (1420, 23, 0), None),
    ],
)
def test_real_feeds(feed, route, day, counts, turns_at):
    result = one_zone(*read_day(FEEDS / f"{feed}.zip", [route], day))
    assert (result.trips, result.stations, result.blocks) == counts
    assert turns_at is None or turns_at in result.scenario.line.short_turn
    assert 5 <= len(result.scenario.intervals) <= 12
    for strategy in STRATEGIES:
        plan = solve(result.scenario, strategy=strategy, time_limit=0.2)
        assert len(plan.services) == pytest.approx(result.trips, rel=0.15)


def random_day(random):
    """A few spells of some patterns, at any hour and headway, with or without a way back."""
    runs = []
    for _ in range(random.randint(1, 5)):
        stops = random.choice(["ABCDE"] * 4 + ["BCD", "ABC", "ACE", "ABCXY"])
        headway, start = random.choice([60, 264, 600, 3600]), random.randrange(20 * HOUR)
        for way in random.choice([[stops], [stops, stops[::-1]], [stops, stops[::-1]]]):
            runs += every(headway, way, clock(start + random.randrange(1800)), random.randint(1, 8))
    return runs


@pytest.mark.parametrize("seed", range(12))
def test_any_day_can_be_planned_or_is_refused_for_what_it_is(seed):
    try:
        result = imported(random_day(Random(seed)))
    except InputError as error:
        refusal = str(error)
    else:
        assert not check(result.scenario, solve(result.scenario, time_limit=0.01))
        return
    assert "no two trips the same way" in refusal
