"""The distances and times of an imported line."""

from dataclasses import replace

import pytest

from model.formats.importing.source_day import Site
from tests.source_days import both_ways, every, imported, said, trip

# A hundredth of a degree along the equator is 1.112 km.
SITES = {name: Site(0, 10 + at / 100) for at, name in enumerate("ABCDE")}


def posts(result):
    return [station.km for station in result.scenario.track.stations]


def runs(result, way):
    return [station.run[way] for station in result.scenario.track.stations[1:]]


def with_distances(trips, step):
    return [
        replace(
            each, visits=tuple(visit._replace(distance=step * at) for at, visit in enumerate(each.visits))
        )
        for each in trips
    ]


def test_even_trips_give_their_own_times():
    result = imported(
        [*every(600, "ABC", run=[100, 140], dwell=25), *every(600, "CBA", run=[150, 90], dwell=40)]
    )
    assert (runs(result, "up"), runs(result, "down")) == ([100, 140], [90, 150])
    assert result.scenario.line.stations[1].dwell.model_dump() == {"up": 25, "down": 40}


def test_times_in_whole_minutes_add_up_to_the_whole_trip():
    # Each section's median is 60, but every trip takes 240.
    rounded = [[120, 60, 60], [60, 120, 60], [60, 60, 120]]
    result = imported([trip("ABCD", 21600 + 600 * at, run=rounded[at % 3], dwell=0) for at in range(9)])
    assert runs(result, "up") == runs(result, "down") == [80, 80, 80]
    assert "Sections timed one way only take the same time the other way (3)" in said(result)


def test_one_slow_trip_changes_no_time():
    assert runs(imported([*every(600, "ABC"), trip("ABC", "09:00", run=900)]), "up") == [120, 120]


def test_a_section_without_time_takes_a_second_from_the_others():
    assert runs(imported(every(600, "ABCD", run=[60, 0, 61], dwell=0)), "up") == [60, 1, 60]


def test_a_way_run_only_by_expresses_divides_their_time_as_the_locals_do():
    trips = [*every(600, "ABC", run=[100, 300], direction="0"), *every(600, "CA", run=360)]
    result = imported(trips)
    assert runs(result, "down") == [90, 270]
    assert result.scenario.line.stations[1].dwell.down == 0


def test_stated_km_are_kept():
    sites = {"A": Site(km=5), "B": Site(km=6.5), "C": Site(km=9), "X": Site(km=7)}
    assert posts(imported([*both_ways(300, "ABC"), *both_ways(900, "ABX")], sites)) == [5, 6.5, 9, 7]


def test_km_out_of_order_are_named_and_not_used():
    result = imported(both_ways(600, "ABC"), {"A": Site(km=0), "B": Site(km=3), "C": Site(km=2)})
    assert posts(result) == [None] * 3
    assert "missing or out of order at C" in said(result)


@pytest.mark.parametrize(("step", "unit"), [(1200, "metres"), (1.2, "kilometres"), (1200 / 0.3048, "feet")])
def test_distances_take_the_unit_that_fits_the_map(step, unit):
    result = imported(with_distances(both_ways(600, "ABC"), step), SITES)
    assert posts(result) == [0, 1.2, 2.4]
    assert f"to be in {unit}." in said(result)


def test_straight_lines_are_called_estimates_and_ignore_an_express_s_short_cut():
    sites = SITES | {"C": Site(0.01, 10.01)}
    result = imported([*both_ways(600, "ABC"), *both_ways(1800, "AC")], sites)
    assert posts(result) == [0, 1.112, 2.224]
    assert "Distances are estimates" in said(result)


def test_km_count_down_a_branch_at_the_lower_end():
    sites = SITES | {"X": Site(0.01, 10.01)}
    assert posts(imported([*both_ways(300, "ABC"), *both_ways(900, "XBC")], sites)) == [0, 1.112, 2.224, 0]


@pytest.mark.parametrize("name", "ACE")
@pytest.mark.parametrize("site", [Site(), Site(10.02, 0)])
def test_a_missing_or_swapped_position_is_named_and_bridged(name, site):
    result = imported(both_ways(600, "ABCDE"), SITES | {name: site})
    assert posts(result) == [0, 1.112, 2.224, 3.336, 4.448]
    assert result.scenario.track.stations["ABCDE".index(name)].lat is None
    assert name in said(result).partition("estimated from the others")[2].splitlines()[0]
