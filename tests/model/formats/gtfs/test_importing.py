"""The scenario and the published timetable that a feed gives."""

from datetime import date
from pathlib import Path

import pytest

from model import solve
from model.core.plan import STRATEGIES
from model.core.published import Published
from model.core.timetable import stop_times
from model.formats.gtfs import import_feed
from model.formats.timetables.feed_details import ServiceDates
from model.formats.timetables.feed_file import plan_feed
from model.validation.errors import InputError
from tests.feeds import DAY, every_ten_minutes, feed_files, trip, zipped
from tests.lines import five_station_plan, five_stations

FEEDS = Path(__file__).parents[5] / "shared" / "data" / "gtfs"


def imported(runs=None):
    return import_feed(zipped(feed_files(runs)), "01", DAY)


def assumes(result, words):
    return any(words in assumption for assumption in result.assumptions)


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
    assert Published.from_dict(result.published.to_dict()) == result.published


def test_the_zone_is_where_trains_turn_today():
    # A down train leaves C 5 minutes after E, so these short trips fall midway between the others.
    short = every_ten_minutes("ABC", minute=5)[:5] + every_ten_minutes("ABC")[7:]
    scenario = imported(every_ten_minutes("ABCDE") + short).scenario
    assert scenario.line.short_turn == ("A", "C")
    assert [(each.area2_headway.up, each.area1_headway.down) for each in scenario.intervals] == [(300, 600)]


def test_headways_follow_a_peak():
    runs = [each for hour in (6, 7, 8) for each in every_ten_minutes("ABCDE", hour)]
    scenario = imported(runs + every_ten_minutes("ABCDE", 7, 5)).scenario
    found = [(each.start // 3600, each.area2_headway.up) for each in scenario.intervals]
    assert found == [(6, 600), (7, 300), (8, 600)]
    assert scenario.total_services == 48


def test_a_branch_is_left_out():
    result = imported([*every_ten_minutes("ABCDE"), trip("ABCXY", "6:05")])
    assert result.scenario.line.names == tuple("ABCDE")
    assert assumes(result, "left out: X, Y.")
    branching = next(each for each in result.published.trips if each.destination == "Y")
    assert [call.station for call in branching.calls] == list("ABC")


def test_the_path_has_stations_that_most_trips_skip_or_stop_short_of():
    result = imported([*every_ten_minutes("ACD"), trip("ABC", "6:05"), trip("EDC", "6:05")])
    assert result.scenario.line.names == tuple("ABCDE")


def test_a_circle_is_cut_open():
    result = imported(every_ten_minutes("ABCDEA"))
    assert (result.stations, result.scenario.total_services) == (5, 12)
    assert assumes(result, "close a loop")


def test_trips_out_and_back_count_each_way():
    result = imported(every_ten_minutes("ABCBA")[:6])
    assert result.scenario.total_services == 12
    assert assumes(result, "count once each way: 6 of 6")


def test_a_route_that_runs_one_way_is_mirrored():
    result = imported(every_ten_minutes("ABCDE")[:6])
    assert result.scenario.service_counts("down") == (6,)
    assert assumes(result, "only to E")


@pytest.mark.parametrize(
    ("runs", "cause"), [(every_ten_minutes("AB"), "three stations"), ([trip("ABC", "6:00")], "no two trips")]
)
def test_a_route_that_cannot_be_planned_is_refused(runs, cause):
    with pytest.raises(InputError, match=cause):
        imported(runs)


def test_inferred_chains():
    # A train arrives 30 s before a departure, too late for it, and takes the next: 40 minutes a round.
    published = imported().published
    assert (published.fleet, published.pull_outs, published.chains_inferred) == (4, 4, True)


def test_blocks_are_chains_and_may_share_a_train():
    runs = [
        trip(stops, f"{hour}:{minute}", block=f"00{hour}")
        for hour in (6, 7)
        for stops, minute in (("ABCDE", "00"), ("EDCBA", "15"))
    ]
    result = imported(runs)
    assert [each.chain for each in result.published.trips] == [1, 1, 2, 2]
    assert (result.blocks, result.published.fleet, result.published.chains_inferred) == (2, 1, False)


def test_a_block_whose_trips_overlap_is_not_one_train():
    published = imported([(stops, start, "all") for stops, start, _ in every_ten_minutes("ABCDE")]).published
    assert (published.fleet, published.chains_inferred) == (4, True)


def test_an_exported_plan_imports_back():
    stations = five_stations().to_dict()["line"]["stations"]
    scenario = five_stations(
        line={"stations": [row | {"lat": 50 + at * 0.009, "lon": 8} for at, row in enumerate(stations)]},
        operator={"name": "Metro", "url": "https://example.org", "timezone": "Europe/Paris"},
    )
    plan = five_station_plan()
    content = plan_feed(scenario, plan, ServiceDates(date(2026, 3, 1), date(2026, 3, 31)))
    result = import_feed(content, "Five stations", DAY)

    def chains(table):
        return {
            frozenset(rows.drop(columns=["chain", "open"], errors="ignore").itertuples(index=False))
            for _, rows in table.groupby("chain")
        }

    assert chains(result.published.stop_times()) == chains(stop_times(scenario, plan.services))
    assert (result.published.fleet, result.blocks) == (plan.fleet, plan.pull_outs)
    assert result.scenario.line.short_turn == scenario.line.short_turn
    assert result.scenario.intervals == scenario.intervals


@pytest.mark.skipif(
    not FEEDS.is_dir(), reason="the operators' feeds in ../shared are not part of the project"
)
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
    result = import_feed(FEEDS / f"{feed}.zip", route, day)
    assert (result.trips, result.stations, result.blocks) == counts
    assert turns_at is None or turns_at in result.scenario.line.short_turn
    assert 6 <= len(result.scenario.intervals) <= 12
    for strategy in STRATEGIES:
        plan = solve(result.scenario, strategy=strategy, time_limit=0.2)
        assert len(plan.services) == pytest.approx(result.trips, rel=0.15)
