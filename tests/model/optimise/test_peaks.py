"""The bounds that work within an allowance of deviation, against every plan of tiny lines."""

import math
from random import Random

import pytest

from model import load_scenario, solve
from model.core.plan import STRATEGIES
from model.optimise.paper.bounds import Bounds
from model.optimise.paper.detours import Detours
from model.optimise.paper.peak_model import Count, PeakModel
from model.optimise.paper.problem import Problem
from model.optimise.paper.relaxation import priced_bounds
from tests.brute_force import STEP, best_front, tiny_scenario
from tests.lines import five_stations, interval
from tests.model.optimise.test_bounds import evenly_spaced, unhurried

SEEDS = range(4)
NODES = 10_000


def varied(seed):
    """A tiny line. Some have no depot in the zone, and half give a terminal its own turnaround."""
    random, scenario = Random(seed), tiny_scenario(seed)
    if seed % 2:
        least = STEP * random.randint(0, 2)
        own = {
            "name": random.choice(scenario.track.terminals),
            "turnaround": [least, least + STEP * (seed % 3)],
        }
        scenario = scenario.changed(terminal=[own])
    return scenario.changed(line={"depots": []}) if seed % 4 >= 2 else scenario


def every_count(problem):
    return [
        Count(number, departure, is_peak)
        for number, terminal in enumerate(problem.terminals)
        for departure in terminal.departing
        for is_peak in (False, True)
    ]


def least_deviation(problem, counts, trains, allowance):
    freedom = Detours(problem, allowance + 77, unhurried()).within(allowance)
    if not freedom:
        return math.inf
    return PeakModel(problem, freedom, counts, unhurried()).least_deviation(trains, allowance, NODES).bound


def test_a_shift_is_paid_for_in_both_areas_and_again_on_the_way_back():
    problem = Problem(five_stations(interval=[interval(area1=300)]), "full-length")
    earliest, latest = Detours(problem, 100, unhurried()).within(40).windows
    assert (earliest[4] - problem.start, latest[4] - problem.start) == (1190, 1210)


def test_a_short_service_pays_in_area_2_alone_and_dear_blocks_are_ruled_out():
    problem = Problem(five_stations(), "short-turn")
    (earliest, latest), blocks = Detours(problem, 40, unhurried()).within(40)
    assert (earliest[3] - problem.start, latest[3] - problem.start) == (880, 920)
    assert blocks == [(first, 2) for first in (0, 2, 4, 6, 9, 11, 13, 15)]


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("seed", SEEDS)
def test_some_counts_bound_the_front_and_all_of_them_meet_it(seed, strategy):
    problem = Problem(varied(seed), strategy)
    counts = every_count(problem)
    for trains, deviation in best_front(problem.scenario, strategy):
        assert (
            least_deviation(problem, Random(seed).sample(counts, len(counts) // 2), trains, deviation)
            <= deviation
        )
        bound = least_deviation(problem, counts, trains, deviation)
        assert bound == deviation if problem.scenario.line.depots is None else bound <= deviation


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("seed", SEEDS)
def test_tolls_within_windows_spare_every_plan_in_them(seed, strategy):
    problem = Problem(varied(seed), strategy)
    for trains, deviation in best_front(problem.scenario, strategy):
        windows = Detours(problem, deviation, unhurried()).within(deviation).windows
        bounds = priced_bounds(problem, [evenly_spaced(problem)], [267], unhurried(), windows)
        assert max(value for _, value in bounds) <= deviation + 267 * trains + 1e-6


@pytest.mark.parametrize("trains", ["pull-outs", "fleet"])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_proof_from_a_poor_plan_leaves_every_plan_above_both_floors(seed, trains):
    scenario, strategy = varied(seed), STRATEGIES[seed // 2 % 2]
    problem = Problem(scenario.changed(objective={"trains": trains}), strategy)
    bounds, front = Bounds(problem, 0, unhurried()), [evenly_spaced(problem)]
    front += bounds.prove_at_peaks(front, 67, thorough=True)
    for pull_outs, deviation in best_front(scenario, strategy):
        assert any(fewest <= pull_outs and least <= deviation for fewest, least in bounds.floor)
    for fleet in range(1, front[0].fleet + 1):
        for _, deviation in best_front(scenario.changed(limits={"max_fleet": fleet}), strategy)[:1]:
            assert any(fewest <= fleet and least <= deviation for fewest, least in bounds.fleet_floor)


@pytest.mark.parametrize("trains", ["pull-outs", "fleet"])
def test_case_b_is_proven_at_the_default_weight(trains):
    plan = solve(load_scenario("line4-b").changed(objective={"trains": trains}), time_limit=600)
    assert (plan.fleet, plan.deviation, plan.status) == (67, 20, "optimal")
