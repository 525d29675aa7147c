"""Moving a timetable's services, on the shuttle of `tests.shuttle` and on random lines."""

from contextlib import suppress
from itertools import product
from random import Random

import numpy as np
import pytest

from model import InfeasibleError, InputError, check, solve
from model.evaluate.measure import measure
from model.evaluate.turnarounds import turnarounds
from model.optimise.budget import Budget
from model.optimise.improving.leeway import Leeway
from model.optimise.improving.search import improve
from model.passengers.demand import Demand
from model.passengers.gaps import estimated_wait, in_step_with
from tests.random_trees import random_tree
from tests.shuttle import START, minutes, shuttle, shuttle_day

pytestmark = pytest.mark.usefixtures("no_clock")

# U0 is ready too late for D1, so East needs a second train.
WASTEFUL = shuttle_day([0, 14, 22, 36, 48], [0, 10, 24, 36, 48])


def improved(plan, scenario=None, demand=None, **leeway):
    return improve(scenario or shuttle(), plan, Leeway(**leeway), demand, Budget())


def test_the_estimated_wait_is_half_a_gap_weighted_by_its_length():
    uneven, even = shuttle_day([0, 4, 20]), shuttle_day([0, 10, 20])
    passengers = in_step_with(shuttle(), uneven)
    assert estimated_wait(shuttle(), uneven, passengers) == pytest.approx(60 * (4 * 2 + 16 * 8) / 20)
    assert estimated_wait(shuttle(), even, passengers) == pytest.approx(60 * 5)


def test_uneven_gaps_cost_trains_that_even_ones_free():
    found = improved(WASTEFUL)
    best = found.chosen()
    assert (found.today.fleet, best.fleet, best.plan.fleet) == (3, 2, 2)
    assert minutes(best.plan, "U") == minutes(best.plan, "D") == [0, 12, 24, 36, 48]
    # Half a gap, but that passengers come a little unevenly.
    assert (best.wait, found.estimated) == (pytest.approx(360, rel=0.02), True)


def test_an_even_timetable_stays_as_it_is():
    today = shuttle_day([0, 12, 24, 36], [0, 12, 24, 36])
    assert improved(today).chosen().plan is today


def test_only_the_services_that_gain_are_moved():
    today = shuttle_day([0, 6, 12, 16, 24, 30, 36])
    assert minutes(improved(today).chosen().plan, "U") == [0, 6, 12, 18, 24, 30, 36]


def test_moves_keep_to_the_timetables_grid_unless_told_otherwise():
    today = shuttle_day([0, 6, 13])
    assert improved(today).chosen().plan is today
    assert minutes(improved(today, grid=30).chosen().plan, "U")[1] == 6.5


def test_no_service_moves_further_than_the_shift_and_a_locked_one_not_at_all():
    assert minutes(improved(shuttle_day([0, 3, 20]), shift=120).chosen().plan, "U")[1] == 5
    today = shuttle_day([0, 3, 20], locked=["U1"])
    assert improved(today).chosen().plan is today


def test_counted_passengers_draw_trains_to_where_they_come():
    # Everyone comes in the first ten minutes, so the train at 10:00 is no use any later.
    demand = Demand(np.array([[START, START + 600]]), np.array([[[0, 600], [0, 0]]]))
    found = improved(shuttle_day([0, 2, 10, 30]), demand=demand)
    assert (found.estimated, found.today.wait) == (False, pytest.approx(60 * (2 * 1 + 8 * 4) / 10))
    assert minutes(found.chosen().plan, "U") == [0, 5, 10, 30]


def test_a_margin_is_kept_at_every_turnaround_and_costs_trains():
    best = improved(WASTEFUL, margin=120).chosen()
    assert best.fleet > 2
    assert min(each.shortest for each in turnarounds(shuttle(), best.plan).values()) >= 240


def test_a_margin_that_a_terminal_without_a_depot_cannot_give_is_refused():
    with pytest.raises(InfeasibleError, match=r"margin of 15:00 where there is no depot \(East\)"):
        improved(shuttle_day([0], [12]), shuttle(line={"depots": ["West"]}), margin=900)


def test_a_fleet_picks_a_point_and_one_out_of_reach_is_refused():
    found = improved(WASTEFUL)
    assert found.chosen(3).fleet <= 3
    with pytest.raises(InfeasibleError, match=r"with 1 train\. The fewest found is 2"):
        found.chosen(1)
    with pytest.raises(InfeasibleError, match="The fewest found is 2"):
        improved(WASTEFUL, shuttle(limits={"max_fleet": 1})).chosen()


def test_a_timetable_that_breaks_a_rule_is_refused():
    with pytest.raises(InputError, match="U1 is 1:00 behind U0"):
        improved(shuttle_day([0, 1]))


@pytest.mark.parametrize("seed", range(6))
def test_the_fewest_trains_are_those_that_brute_force_finds(seed):
    draw = Random(seed)
    days = [np.cumsum([draw.randint(3, 12) for _ in range(4)]) for _ in "UD"]

    def moved(times):
        steps = product((-2, -1, 0), *[range(-2, 3)] * 2, (0, 1, 2))
        return np.array([each for step in steps if (np.diff(each := times + step) >= 2).all()])

    def stock(leaving, coming):
        ready = (coming[None, :, None, :] + 12 <= leaving[:, None, :, None]).sum(axis=3)
        return (np.arange(1, 5) - ready).max(axis=2).clip(0)

    up, down = map(moved, days)
    found = improved(shuttle_day(*(each.tolist() for each in days)), shift=120)
    assert found.curve[-1].fleet == (stock(up, down) + stock(down, up).T).min()


def test_on_random_lines_every_option_keeps_the_rules_and_the_services():
    tried = 0
    for seed in range(10):
        scenario = random_tree(seed)
        with suppress(InfeasibleError):
            today = solve(scenario.changed(objective={"deviation_weight": 1}), time_limit=0.01)
            before = in_step_with(scenario, today)
            for option in improved(today, scenario, shift=90).curve:
                tried += option.plan is not today
                assert not check(scenario, option.plan), seed
                assert option.fleet == measure(scenario, option.plan).fleet, seed
                for old, new in zip(today.services, option.plan.services, strict=True):
                    assert (old.id, old.arrival - old.departure) == (new.id, new.arrival - new.departure)
                    assert abs(old.departure - new.departure) <= 90, seed
                for link, (_, times, _) in in_step_with(scenario, option.plan).items():
                    assert times[0] <= before[link].times[0] <= before[link].times[-1] <= times[-1], seed
    assert tried > 5
