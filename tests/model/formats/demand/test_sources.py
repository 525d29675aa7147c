"""The Line 4 estimate, against the published figures in data/README.md."""

import pytest

from model.formats.demand.sources import demand_for
from model.formats.scenario_file import load_scenario
from model.validation.errors import InputError
from tests.lines import five_stations

PER_CENT_BY_HOUR = [0.6, 4.3, 13.7, 13.4, 6.2, 3.5, 3.2, 3.6, 3.6, 3.5, 4, 5.2, 11, 11.4, 5.7, 3.7, 2.7, 0.7]


@pytest.fixture
def estimate():
    return demand_for(load_scenario("line4-day"))


def test_the_estimate_says_that_it_is_one(estimate):
    assert estimate.estimated
    assert "Estimated" in estimate.label


def test_it_has_the_published_total_and_hourly_shares(estimate):
    assert list(estimate.bands[:, 0] / 3600) == list(range(5, 23))
    assert estimate.trips.sum() == pytest.approx(1_240_000)
    assert list(estimate.trips.sum(axis=(1, 2)) / 12_400) == pytest.approx(PER_CENT_BY_HOUR, abs=0.05)


def test_its_morning_peak_is_near_the_published_load_factor(estimate):
    # From 07:00 to 08:00, 30 trains of 1,440 run north over each section of the zone.
    northbound = [estimate.trips[2, section:, :section].sum() for section in range(1, 25)]
    assert max(northbound) / (30 * 1440) == pytest.approx(1.32, abs=0.1)


def test_a_scenario_need_not_have_demand():
    assert demand_for(five_stations()) is None


def test_the_estimate_is_refused_for_another_line():
    with pytest.raises(InputError, match="does not fit this line"):
        demand_for(five_stations(passengers={"demand": "line4-estimate"}))
