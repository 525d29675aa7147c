"""600 passengers go from Alder to Elm between 06:00 and 06:40: 150 on each of U2, U4, U6 and U8."""

import numpy as np
from pytest import approx

from tests.lines import START
from tests.model.passengers.test_boarding import ride


def test_train_km_are_split_by_area_and_direction():
    # Each way, 9 trains run the zone's 2 km and 5 run the 2 km beyond it.
    loads = ride(("Alder", "Elm"))
    assert (loads.totals().train_km, loads.totals(area=2).train_km) == (56, 36)
    assert loads.totals(area=1, direction="down").train_km == 10


def test_growth_scales_demand():
    loads = ride(("Alder", "Elm"), passengers={"growth": 1.2})
    assert (loads.passengers, loads.peak_load_factor) == approx((720, 180 / 1440))


def test_the_profile_counts_trains_as_they_enter_each_section():
    # By 06:15, U0 to U2 have left Alder and Birch; U2 leaves Cedar at 06:15 exactly.
    profile = ride(("Alder", "Elm")).profile("up", START, START + 900)
    assert list(profile.capacity) == [4320, 4320, 1440, 1440]
    assert list(profile.passengers) == approx([150, 150, 0, 0])


def test_the_grid_holds_the_fullest_train_and_is_blank_where_none_runs():
    grid = ride(("Alder", "Elm"), train={"capacity": 150}).grid("up", 300)
    assert list(grid.loc["Cedar", START : START + 900]) == approx([np.nan, 0, np.nan, 1], nan_ok=True)
