"""Routes that are one line, and routes that share their trains."""

from pathlib import Path

import pytest

from model.formats.gtfs import list_routes, listing, read_day
from model.formats.importing.exact import import_day
from tests.feeds import DAY, every, every_ten_minutes, feed_files, trip, zipped

FEEDS = Path(__file__).parents[5] / "shared" / "data" / "gtfs"


def feed(*, kind=1, **routes):
    """Each route's runs, by its name."""
    files = feed_files([run for runs in routes.values() for run in runs])
    header, *rows = files["trips"].splitlines(keepends=True)
    owners = [name for name, runs in routes.items() for _ in runs]
    return files | {
        "routes": "route_id,route_long_name,route_type\n"
        + "".join(f"{name},{name},{kind}\n" for name in routes),
        "trips": header + "".join(name + row[2:] for name, row in zip(owners, rows, strict=True)),
    }


def together(files):
    return {route.id: route.together for route in list_routes(zipped(files))}


def one_way(stops, first="6:00"):
    return every(600, stops, first, 6)


PATTERNS = feed(
    Out=one_way("ABCDE"), Back=one_way("EDCBA"), Short=one_way("BCD", "6:07"), Fast=one_way("ECA", "6:06")
)
SHARING = feed(
    Red=[trip("ABCDE", "6:00", "b"), trip("EDCBA", "6:15", "b"), trip("ABCDE", "7:00", "b")],
    Blue=[trip("ABCXY", "6:30", "b"), trip("YXCBA", "6:45", "b")],
)


def test_a_route_for_each_pattern_is_one_line():
    assert together(PATTERNS)["Back"] == ("Out", "Short", "Fast")
    day, notes = read_day(zipped(PATTERNS), ["Out", "Back", "Short", "Fast", "out"], DAY)
    assert (day.name, len(day.trips), notes.doubts) == (f"Out and 3 more routes, {DAY}", 24, [])


def test_the_routes_that_are_missing_are_named_first():
    day, notes = read_day(zipped(PATTERNS), ["Out", "Back"], DAY)
    assert day.name == f"Out + Back, {DAY}"
    assert "under other routes (2): Short, Fast." in notes.doubts[0]


def test_lines_that_share_a_trunk_are_apart():
    assert together(feed(Red=every_ten_minutes("ABCDE"), Blue=every_ten_minutes("ABCXY", minute=5))) == {
        "Red": (),
        "Blue": (),
    }


@pytest.mark.parametrize(
    ("names", "others"),
    [(("Red_east", "Red_yard"), ("Red_yard",)), (("Red", "Blue"), ()), (("Line_1", "Line_2"), ())],
)
def test_one_way_routes_that_fork_are_one_line_under_one_name(names, others):
    files = feed(**dict(zip(names, (one_way("ABCDE"), one_way("ABCXY", "6:05")), strict=True)))
    assert together(files)[names[0]] == others


def test_buses_are_not_grouped():
    assert together(feed(kind=3, Out=one_way("ABCDE"), Back=one_way("EDCBA"))) == {"Out": (), "Back": ()}


def test_routes_that_share_trains_are_one_line():
    assert together(SHARING) == {"Red": ("Blue",), "Blue": ("Red",)}
    day, notes = read_day(zipped(SHARING), ["Red", "Blue"], DAY)
    assert (import_day(day, notes).plan.fleet, notes.doubts) == (1, [])


def test_a_big_feed_is_listed_without_its_stop_times(monkeypatch):
    monkeypatch.setattr(listing, "MAX_STOP_TIMES_SAMPLED", 0)
    assert together(SHARING | {"stop_times": "unreadable"})["Red"] == ("Blue",)


def test_one_route_alone_says_that_its_trains_are_shared():
    day, notes = read_day(zipped(SHARING), ["Red"], DAY)
    assert [each.from_elsewhere for each in day.trips] == [False, False, True]
    assert "shared with route Blue" in notes.doubts[1]


def test_a_link_from_another_route_shares_a_train():
    files = feed(Red=[trip("ABCDE", "6:30")], Blue=[trip("YXCBA", "6:00")])
    day, notes = read_day(
        zipped(files | {"transfers": "from_trip_id,to_trip_id,transfer_type\nT1,T0,5\n"}), ["Red"], DAY
    )
    assert day.trips[0].from_elsewhere
    assert "shared with route Blue" in notes.doubts[0]


def test_lines_that_only_number_their_blocks_alike_share_nothing():
    files = feed(Red=[trip("ABC", "6:00", "1"), trip("CBA", "6:10", "1")], Blue=[trip("CXY", "6:02", "1")])
    day, notes = read_day(zipped(files), ["Red"], DAY)
    assert (together(files)["Red"], day.trips[1].from_elsewhere, notes.doubts) == ((), False, [])


def test_another_routes_faults_do_not_refuse_this_one():
    files = SHARING | {
        "stop_times": SHARING["stop_times"].replace(
            "T3,06:30:00,06:30:00,A,1,", "T3,soon,soon,Q,first,,more"
        ),
        "frequencies": "trip_id,start_time,end_time,headway_secs\nT4,7:00:00,8:00:00,0\n",
    }
    assert len(read_day(zipped(files), ["Red"], DAY)[0].trips) == 3


@pytest.mark.skipif(
    not FEEDS.is_dir(), reason="the operators' feeds in ../shared are not part of the project"
)
@pytest.mark.parametrize(
    ("name", "lines"), [("delhi_dmrc", 11), ("caltrain_2023", 1), ("sanfrancisco_bart_2016", 6)]
)
def test_the_lines_of_real_feeds(name, lines):
    routes = [route for route in list_routes(FEEDS / f"{name}.zip") if route.is_rail]
    assert len({frozenset((route.id, *route.together)) for route in routes}) == lines
