"""The delay test, on the shuttle of `tests.shuttle`."""

import math

import numpy as np
import pytest

from model.evaluate.delays import DelayTest, Events, simulate
from tests.fork import fork, fork_day
from tests.shuttle import shuttle, shuttle_day


def held(plan, seconds, recovery=0):
    """Each service's delay at its end, by id, when U0 is held at its start."""
    events, names = Events(shuttle(), plan, recovery), sorted(each.id for each in plan.services)
    given = np.zeros((len(events.times), 1), np.float32)
    given[events.starts[names.index("U0")]] = seconds
    return dict(zip(names, events.passed_on(given)[events.alighting, 0].tolist(), strict=True))


def test_each_turnaround_takes_up_what_it_has_above_the_least():
    # One train, with turnarounds of 3:00, 4:00 and 5:00.
    assert held(shuttle_day([0, 27], [13, 42]), 300) == {"U0": 300, "D0": 240, "U1": 120, "D1": 0}


def test_a_late_train_makes_up_a_share_of_its_running_time():
    # 5% of 10:00 is 30 s on each trip.
    assert held(shuttle_day([0, 27], [13, 42]), 300, 0.05) == {"U0": 270, "D0": 180, "U1": 30, "D1": 0}


def test_a_train_keeps_the_least_headway_behind_a_late_one():
    assert held(shuttle_day([0, 3, 7, 12]), 300) == {"U0": 300, "U1": 240, "U2": 120, "U3": 0}


def test_a_delay_passes_through_a_depot_to_the_train_that_leaves_it_next():
    plan = shuttle_day([0], [13])
    apart = [each.model_copy(update={"chain": number}) for number, each in enumerate(plan.services)]
    assert held(plan.model_copy(update={"services": tuple(apart)}), 300) == {"U0": 300, "D0": 240}


def test_a_hold_lasts_until_the_last_late_arrival():
    # Held in turn, U0 leaves U1 arriving at 39:00; D0, at 13:00, leaves U1 arriving at 40:00; U1, at 27:00,
    # leaves D1 arriving at 54:00; and D1, at 42:00, itself arrives at 57:00.
    found = simulate(shuttle(), shuttle_day([0, 27], [13, 42]), DelayTest(chance=0, recovery=0))
    assert found == (1, 0, 60 * (39 + 27 + 27 + 15) / 4, 60 * 39)


def test_punctuality_follows_the_stated_distribution():
    # A lone trip is late with chance 0.5 * exp(-120 / 90), and by 0.5 * 90 s on average.
    found = simulate(
        shuttle(), shuttle_day([0]), DelayTest(days=10_000, chance=0.5, mean=90, recovery=0, late=120)
    )
    assert found.punctuality == pytest.approx(1 - 0.5 * math.exp(-120 / 90), abs=0.01)
    assert found.mean_delay == pytest.approx(45, rel=0.05)


def test_the_seed_fixes_the_delays_whatever_the_order_of_the_services():
    plan, test = fork_day(), DelayTest(chance=0.3)
    backwards = plan.model_copy(update={"services": plan.services[::-1]})
    assert simulate(fork(), plan, test) == simulate(fork(), backwards, test)
    assert simulate(fork(), plan, test) != simulate(fork(), plan, DelayTest(chance=0.3, seed=1))
