"""What passengers lose, against hand calculation. One a minute goes from A to D, from 06:00 to 07:30."""

import numpy as np
import pytest

from model.core.plan import Call
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.losses import assumed_demand, losses
from tests.four_stations import at, four_stations, regular_day

PLAN = regular_day()


def lost(plan, lasting):
    trips = np.zeros((1, 4, 4))
    trips[0, 0, 3] = 90
    (found,) = losses(four_stations(), Demand(np.array([[at(0), at(90)]]), trips), PLAN, [plan], lasting)
    return found


def with_changes(names, **keys):
    services = (each.model_copy(update=keys) if each.id in names else each for each in PLAN.services)
    return PLAN.model_copy(update={"services": tuple(services)})


def test_a_hold_on_the_way_costs_those_on_board():
    calls = [("A", 30, 30), ("B", 35, 38), ("C", 43, 43), ("D", 48, 48)]
    held = with_changes({"U3"}, arrival=at(48), calls=tuple(Call(name, at(a), at(b)) for name, a, b in calls))
    assert lost(held, 180) == pytest.approx((0, 10 * 180, 0, 0), abs=1e-6)


def test_those_who_cannot_get_across_wait_until_they_can():
    # The 30 who came from 20 to 50 wait for minute 60: 30, 20 and 10 minutes more. Ten wait over 30:00.
    found = lost(with_changes({"U3", "U4", "U5"}, empty=True), 1800)
    assert found == pytest.approx((600 * 60, 0, 10, 0), abs=1e-6)


def test_those_who_are_never_carried_count_for_the_whole_wait():
    # The last 20 would have waited 5:00 on average, and count as 30:00 + 10:00.
    found = lost(with_changes({"U8", "U9", "U10", "U11"}, empty=True), 600)
    assert found == pytest.approx((20 * 35 * 60, 0, 20, 20), abs=1e-6)


def test_the_assumed_demand_half_fills_a_train_in_the_middle():
    demand = assumed_demand(four_stations(), PLAN)
    table = board(four_stations(), PLAN, demand).table
    assert demand.estimated
    assert table.query("service == 'U3' and station == 'B'")["load_factor"].item() == pytest.approx(0.5)
