"""The track that an import finds under a day's trips, and the shapes that it refuses."""

import pytest

from model.formats.importing.source_day import Site
from model.validation.errors import InputError
from tests.source_days import both_ways, every, imported, said, trip


def shape(result):
    """The main path, and each branch as its junction, side and stations."""
    scenario = result.scenario
    branches = {
        (each.junction, each.side, "".join(station.name for station in each.stations))
        for each in scenario.branches or ()
    }
    return "".join(scenario.line.names), branches


def test_two_stations_make_a_line():
    assert shape(imported(both_ways(600, "AB"))) == ("AB", set())


def test_up_is_direction_0_by_majority():
    result = imported([*both_ways(600, "CBA"), trip("ABC", "09:00", direction="0")])
    assert shape(result) == ("CBA", set())
    assert result.plan.services[-1].direction == "down"
    assert "stated direction is not the way that they run take the latter: 1." in said(result)


def test_without_directions_up_is_the_way_that_km_rise():
    sites = {"A": Site(km=9), "B": Site(km=7), "C": Site(km=4)}
    assert shape(imported(every(600, "ABC"), sites)) == ("CBA", set())


def test_forks_at_either_end_and_a_branch_of_a_branch():
    trips = [*both_ways(300, "ABCDE"), *both_ways(1800, "XBCDFGH"), *both_ways(3600, "ABCDFY")]
    assert shape(imported(trips)) == ("ABCDE", {("B", "down", "X"), ("D", "up", "FGH"), ("F", "up", "Y")})


def test_the_main_path_is_the_busiest():
    assert shape(imported([*both_ways(3600, "ABCD"), *both_ways(300, "ABX")])) == ("ABX", {("B", "up", "CD")})


def test_where_two_lines_cross_the_main_path_is_one_of_them():
    assert shape(imported([*both_ways(600, "ABCJD"), *both_ways(900, "WJXYZ")])) == (
        "ABCJD",
        {("J", "down", "W"), ("J", "up", "XYZ")},
    )


def test_an_express_skips_stations_though_it_is_the_commonest():
    result = imported([*both_ways(300, "ACE"), trip("EDCBA", "23:00")])
    assert shape(result) == ("ABCDE", set())
    assert "taken to pass through them: 48." in said(result)
    assert [(each.between, each.skips) for each in result.scenario.patterns] == [
        (("A", "E"), ("B", "D")),
        (("A", "E"), None),
    ]


def test_an_express_to_a_branch_may_skip_the_junction():
    trips = [*both_ways(300, "ABCD"), *both_ways(1800, "CXY"), *both_ways(1800, "AXY")]
    assert shape(imported(trips)) == ("ABCD", {("C", "up", "XY")})


@pytest.mark.parametrize("shuttle", ["CDE", "EDC"])
def test_a_shuttle_from_the_end_carries_the_line_on(shuttle):
    assert shape(imported([*both_ways(300, "ABC"), *every(900, shuttle)])) == ("ABCDE", set())


def test_a_shuttle_takes_the_direction_that_fits_the_trips_beyond_it():
    trips = [*both_ways(300, "ABCDE"), *every(600, "YXB", direction="0"), trip("XYD", "09:00")]
    main, branches = shape(imported(trips))
    assert (main.replace("C", ""), branches) == ("ABXYDE", set())


def test_one_way_streets_are_one_path_in_the_order_of_their_times():
    up = every(600, "ABCDE", run=[60, 100, 200, 60], dwell=0, direction="0")
    down = every(600, "EDYXBA", run=[60, 100, 150, 50, 60], dwell=0, direction="1")
    result = imported([*up, *down])
    assert shape(result) == ("ABXCYDE", set())
    track = result.scenario.track
    assert track.stretch("A", "E").arrivals[-1] == track.stretch("E", "A").arrivals[-1] == 420
    assert track.stretch("B", "C").arrivals[-1] == 100
    assert "call in one direction only (3): X, C, Y." in said(result)
    assert [area.between for area in result.scenario.areas] == [("A", "E")]


def test_km_outrank_times_in_ordering_alternate_stops():
    trips = [*every(600, "DBA", run=[60, 300]), *every(600, "DCA", run=[300, 60])]
    result = imported(trips, {name: Site(km=at) for at, name in enumerate("ABCD")})
    assert shape(result) == ("ABCD", set())
    assert [station.km for station in result.scenario.line.stations] == [0, 1, 2, 3]


def test_a_depot_beyond_the_terminus_is_a_branch():
    trips = [*both_ways(600, "ABC"), trip("ZABC", "05:00", closed="Z"), trip("CY", "09:00", closed="CY")]
    result = imported(trips)
    assert shape(result) == ("ABC", {("A", "down", "Z"), ("C", "up", "Y")})
    first, *_, last = result.plan.services
    assert (first.closed, first.empty, last.closed, last.empty) == (("Z",), False, (), True)
    assert [area.between for area in result.scenario.areas] == [("A", "C")]
    assert {"Z", "Y"} <= set(result.scenario.line.depots)


def test_a_depot_beyond_a_branch_is_a_branch_of_its_own():
    trips = [*both_ways(300, "ABC"), *both_ways(900, "ABX"), trip("XZ", "09:00", closed="Z")]
    result = imported(trips)
    assert shape(result) == ("ABC", {("B", "up", "X"), ("X", "up", "Z")})
    assert result.plan.services[-1].empty


SQUARE = {"A": Site(0, 0), "B": Site(0, 0.02), "C": Site(0.02, 0.02), "D": Site(0.02, 0)}


@pytest.mark.parametrize(
    ("ways", "sites", "cause"),
    [
        (["ABCDA"], {}, 'Trip "T0" runs round a ring, from A back to A'),
        (["ABCBD"], {}, 'Trip "T0" reverses at C'),
        (["ABCDB"], {}, 'Trip "T0" calls at B twice'),
        (["ABJCD", "ABJXY", "DCJX"], {}, 'Trip "T2" goes back .* from J to X'),
        (["ABCD", "ACB"], {}, 'Trip "T1" goes back .* from C to B'),
        (["ABC", "XY"], {}, 'Trip "T1", from X, is on track that no trip joins to that of trip "T0"'),
        (["ABC", "CDA"], SQUARE, 'a ring, which trip "T1" closes from C to D'),
        (["ABC", "CDE", "EFA"], {}, 'a ring, which trip "T2" closes from E to F'),
        (["PABQ", "PAXZ", "WCBQ", "WCXZ"], {}, 'a ring, which trip "T3" closes from C to X'),
    ],
)
def test_what_is_no_tree_is_refused_with_a_trip_and_a_station(ways, sites, cause):
    with pytest.raises(InputError, match=cause):
        imported([trip(way, 21600 + 900 * at, name=f"T{at}") for at, way in enumerate(ways)], sites)


def test_two_streets_side_by_side_are_no_ring():
    sites = {"A": Site(0, 0), "B": Site(0.001, 0.01), "C": Site(0, 0.03), "D": Site(-0.001, 0.02)}
    trips = [trip("ABC", "06:00", run=[60, 120]), trip("CDA", "06:10", run=[60, 120])]
    assert shape(imported(trips, sites)) == ("ABDC", set())


def test_a_day_without_passengers_is_refused():
    with pytest.raises(InputError, match="No trip carries passengers"):
        imported([trip("ABC", "06:00", closed="AB")])
