"""Trains hold 100. The zone is 270 s of the line's 570 s."""

import numpy as np
import pytest
from pytest import approx

from model import check, solve
from model.passengers.demand import Demand
from model.passengers.headways import headways_from_demand
from tests.lines import NAMES, START, five_stations, interval


def advise(hourly, band=(-3600, 7200), **tables):
    trips = np.zeros((1, 5, 5))
    for (origin, destination), count in hourly.items():
        trips[0, NAMES.index(origin), NAMES.index(destination)] = count * (band[1] - band[0]) / 3600
    scenario = five_stations(train={"capacity": 100}, **tables)
    return headways_from_demand(scenario, Demand(np.add([band], START), trips))


def test_each_area_gets_the_headway_of_its_busiest_section():
    zone, outer = advise({("Birch", "Cedar"): 1800, ("Elm", "Dogwood"): 600}).rows
    assert (zone.section, zone.direction, zone.trains_per_hour) == (("Birch", "Cedar"), "up", approx(18))
    assert (outer.section, outer.direction) == (("Elm", "Dogwood"), "down")
    assert [(row.headway, row.limited_by) for row in (zone, outer)] == [(200, "demand"), (600, "demand")]


@pytest.mark.parametrize(("change_share", "headways"), [(0, [150, 450]), (1, [180, 540])])
def test_those_bound_beyond_the_zone_crowd_the_full_length_trains(change_share, headways):
    # One train in three carries 1800 + 3 * 200 an hour for each headway, or 2000 if all would change.
    hourly = {("Alder", "Cedar"): 1800, ("Alder", "Elm"): 200}
    rows = advise(hourly, passengers={"change_share": change_share}).rows
    assert [row.headway for row in rows] == headways
    assert rows[0].load_factor == approx(1)


def test_flow_is_counted_by_line_time():
    # Trains leave Birch 150 s after their line time, so the last 150 s of the 2400 s find nobody.
    zone, _ = advise({("Birch", "Cedar"): 1600}, band=(0, 2400)).rows
    assert zone.passengers_per_hour == approx(1500)


@pytest.mark.parametrize("hourly", [0, 90_000])
def test_headways_at_a_limit_still_fit_the_day(hourly):
    day = [interval(end="06:37:30", services=8)]
    scenario = advise({("Alder", "Elm"): hourly}, interval=day).scenario
    assert scenario.intervals[0].services is None
    assert not check(scenario, solve(scenario, time_limit=0.5))
