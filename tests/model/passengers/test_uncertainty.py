import numpy as np
import pytest
from pytest import approx

from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.uncertainty import draw_loads
from model.validation.errors import InputError
from tests.lines import START, five_station_plan, five_stations
from tests.model.passengers.test_boarding import random_demand, random_plan


def drawn(**settings):
    """U1 to U8 usually leave Alder with 75 on board, a load factor of 1."""
    trips = np.zeros((1, 5, 5))
    trips[0, 0, 1] = 600
    demand = Demand([(START, START + 2400)], trips)
    return draw_loads(five_stations(train={"capacity": 75}), five_station_plan(), demand, **settings)


@pytest.mark.parametrize("seed", range(10))
def test_without_variation_every_draw_is_the_usual_day(seed):
    random = np.random.default_rng(seed)
    scenario = five_stations(train={"capacity": 40}, passengers={"change_share": seed % 3 / 2, "growth": 1.3})
    plan, demand = random_plan(random, scenario.line), random_demand(random)
    draws = draw_loads(scenario, plan, demand, draws=3, day_to_day=0, within_hour=0)
    for flow in board(scenario, plan, demand).flows:
        assert draws.load_factors[flow.trains.direction] == approx(
            np.stack([flow.on_board / 40] * 3), abs=1e-9
        )


def test_the_band_and_the_chances_follow_the_log_normal():
    # A deviation of 0.1 puts the 5th, 50th and 95th percentiles at 0.844, 0.995 and 1.172.
    draws = drawn(draws=1000, day_to_day=0.1, within_hour=0)
    train = draws.band("Alder", "up").iloc[1]
    assert list(train[["low", "median", "high"]]) == approx([0.844, 0.995, 1.172], abs=0.02)
    chances = draws.chance_above(1.172)
    assert chances.any_train == approx(0.05, abs=0.02)
    assert list(chances.trains.chance[:2]) == [0, chances.any_train]
    assert list(draws.band("Cedar", "up").service) == ["U0", "U2", "U4", "U6", "U8"]


def test_the_seed_fixes_the_draws():
    first, again, other = (drawn(draws=5, seed=seed).band("Alder", "up") for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)


@pytest.mark.parametrize("settings", [{"draws": 0}, {"seed": -1}, {"within_hour": float("nan")}])
def test_impossible_settings_are_refused(settings):
    with pytest.raises(InputError, match="must be"):
        drawn(**settings)
