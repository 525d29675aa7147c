"""Real counts from Bengaluru's Purple Line, and BART's workbook."""

from pathlib import Path

import numpy as np
import pytest

from model import load_scenario, solve
from model.formats.demand.assumptions import other_side
from model.formats.demand.sources import load_demand
from model.formats.gtfs.day import read_day
from model.formats.importing.exact import import_day
from model.passengers.boarding import board
from model.passengers.estimate import estimate_trips
from model.passengers.journeys import shifted_to_entry

SHARED = Path(__file__).parents[4] / "shared"
FILES = SHARED / "data" / "demand"
MAJESTIC = 14

pytestmark = pytest.mark.skipif(not FILES.is_dir(), reason="the public counts are not in ../shared")


@pytest.fixture(scope="module")
def purple():
    return load_scenario(SHARED / "cases" / "purple-day.toml")


def sections(trips):
    """Passengers over each section, eastbound and then westbound."""
    cuts = range(1, trips.shape[-1])
    return np.array([[way[:, :at, at:].sum(axis=(1, 2)) for at in cuts] for way in (trips, trips.mT)])


def by_hour(bands, trips):
    hourly = np.zeros((24, *trips.shape[1:]))
    np.add.at(hourly, np.maximum(bands[:, 0] // 3600, 0).astype(int), trips)
    return hourly


def test_every_passenger_is_accounted_for(purple):
    demand = load_demand(purple, FILES / "purple_od_2025-08-12.csv").demand
    assert sections(demand.trips)[:, MAJESTIC].sum(axis=1).tolist() == [137_011, 140_097]
    loads = board(purple, solve(purple, time_limit=0.5), demand)
    assert loads.carried + loads.unserved == pytest.approx(514_269)
    carried = loads.table.groupby(["direction", "station_index"]).on_board.sum()
    for direction, station, counted in (("up", MAJESTIC, 137_011), ("down", MAJESTIC + 1, 140_097)):
        unserved = loads.totals(direction=direction).unserved
        assert counted - unserved <= carried[direction, station] <= counted
        assert unserved < counted / 50


@pytest.mark.parametrize("day", ["12", "17"])
@pytest.mark.parametrize(("has_exits", "bound"), [(True, 0.1), (False, 0.25)])
def test_the_estimate_is_near_the_counted_section_loads(purple, day, has_exits, bound):
    counted = load_demand(purple, FILES / f"purple_od_2025-08-{day}.csv").demand
    real = by_hour(*shifted_to_entry(counted.bands, counted.trips, purple.track))
    exits = by_hour(counted.bands, counted.trips).sum(axis=1)
    hours = 3600.0 * np.column_stack([range(24), range(1, 25)])
    exits = exits if has_exits else other_side(hours, real.sum(axis=2))[0]
    estimate = sections(estimate_trips(hours, real.sum(axis=2), exits, purple.track))
    truth = sections(real)
    hourly = np.abs(estimate - truth).sum() / truth.sum()
    daily = np.abs((estimate - truth).sum(axis=2)).sum() / truth.sum()
    peak = estimate.max() / truth.max() - 1
    print(f"| {day} August 2025 | {hourly:.1%} | {daily:.1%} | {peak:+.1%} |")
    assert max(hourly, daily, abs(peak)) < bound


def test_the_published_day_carries_every_station():
    day = import_day(*read_day(SHARED / "data/gtfs/bengaluru_bmrcl_2024.zip", ["PURPLE"], "2024-08-13"))
    settings = {"demand_times": "exit", "crush_load": 100}
    scenario = day.scenario.changed(train={"capacity": 1626}, passengers=settings)
    loads = board(scenario, day.plan, load_demand(scenario, FILES / "purple_od_2025-08-12.csv").demand)
    assert (loads.passengers, loads.carried + loads.unserved) == pytest.approx((514_269, 514_269))
    # An independent prototype found 224 s and 1.91.
    assert (loads.mean_wait, loads.peak_load_factor) == pytest.approx((224, 1.91), rel=0.005)
