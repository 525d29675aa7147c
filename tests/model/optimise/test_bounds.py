"""No sound plan lies under the floor, and on tiny lines the floor is the front itself."""

import math
from pathlib import Path
from random import Random

import numpy as np
import pytest

from model import load_scenario
from model.core.plan import STRATEGIES
from model.optimise.budget import Budget
from model.optimise.paper.anytime import search
from model.optimise.paper.bounds import Bounds
from model.optimise.paper.draft import Draft
from model.optimise.paper.problem import Problem
from model.optimise.paper.windows import windows_within
from tests.brute_force import best_front, tiny_scenario
from tests.lines import five_stations, interval
from tests.model.optimise.test_random_lines import random_scenario, services_fit

CASES = Path(__file__).parents[4] / "shared" / "cases"
PRICES = (67, 257, 600, 1400)
# Pull-outs and deviation of plans that an independent search found and checked.
KNOWN = {
    ("line4-a", "short-turn"): [(29, 600), (28, 1800), (27, 3040), (25, 5584)],
    ("line4-a", "full-length"): [(34, 15000), (32, 16034)],
    ("line4-b", "short-turn"): [(68, 0), (67, 20), (66, 148), (65, 804), (64, 1544), (61, 3510), (57, 5680)],
    ("line4-b", "full-length"): [(86, 57600), (84, 57674), (80, 58634)],
    ("line4-day", "short-turn"): [(87, 0), (86, 128), (84, 644), (83, 1260), (79, 4280), (75, 7368)],
    ("line4-day", "full-length"): [(108, 115200), (106, 115274)],
    ("purple-day", "short-turn"): [(54, 880), (53, 1360), (51, 2918), (50, 3994)],
    ("purple-day", "full-length"): [(70, 54960)],
}


def unhurried():
    return Budget(600)


def under_the_floor(bounds, plans):
    return [plan for plan in plans if not any(p <= plan[0] and d <= plan[1] for p, d in bounds.floor)]


def searched(problem):
    points = search(problem.scenario, problem.strategy, Budget(0.2)).points
    return [Draft(problem, np.array(point.line_times), np.array(point.short)) for point in points]


def evenly_spaced(problem):
    times = [np.linspace(problem.start, problem.end, len(way)).astype(int) for way in problem.ways.values()]
    return Draft(problem, np.concatenate(times), np.zeros(problem.size, dtype=bool))


def on_target(problem):
    """Services where the targets put them. A draft need not be sound to guide an estimate."""
    targets = [problem.area2_targets[way][:-1] for way in problem.ways.values()]
    times = np.concatenate([problem.start + np.cumsum([0, *own]) for own in targets])
    sizes = np.minimum(problem.area1_targets // problem.area2_targets, problem.longest_block)
    return Draft(problem, times, np.arange(problem.size) % sizes > 0)


def shared_case(name):
    if not CASES.is_dir():
        pytest.skip("the published cases are not beside the project")
    return load_scenario(CASES / f"{name}.toml")


def test_arithmetic_counts_the_trains_that_start_the_day():
    # No train can turn until 570 + 120 s have passed, and a second service must leave each end by 660 s.
    bounds = Bounds(Problem(five_stations(), "short-turn"), 0, unhurried())
    assert bounds.floor == bounds.fleet_floor == ((4, 0),)
    assert bounds.least_fleet == 4


def test_a_shift_is_paid_for_in_both_areas_and_again_on_the_way_back():
    problem = Problem(five_stations(interval=[interval(area1=300)]), "full-length")
    earliest, latest = windows_within(problem, 40, unhurried())
    assert (earliest[4] - problem.start, latest[4] - problem.start) == (1190, 1210)


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("seed", range(12))
def test_a_tiny_front_is_proven_exactly(seed, strategy):
    rules = [{}, {"limits": {"balanced": True}}, {"limits": {"max_fleet": 5}}, {"line": {"depots": []}}]
    scenario = tiny_scenario(seed).changed(**rules[seed % len(rules)])
    problem, exact = Problem(scenario, strategy), best_front(scenario, strategy)
    bounds = Bounds(problem, 0, unhurried())
    bounds.estimate([evenly_spaced(problem)], (*PRICES, 0, math.inf))
    assert under_the_floor(bounds, exact) == []
    found = {(draft.pull_outs, draft.deviation) for draft in bounds.prove([], None) if not draft.excess}
    assert list(bounds.floor) == exact
    assert found >= set(exact)


def off_the_grid(seed):
    """Six services each way, with targets and limits that are not round numbers."""
    random = Random(seed)
    intervals = [
        interval(start, end, random.randint(130, 500), random.randint(200, 700), services=3)
        for start, end in (("06:00", "06:13"), ("06:13", f"06:{random.randint(22, 34)}"))
    ]
    turnaround = random.randint(0, 150)
    limits = {
        "headway": [random.randint(50, 200), random.randint(450, 800)],
        "turnaround": [turnaround, turnaround + random.choice((0, 77, 500))],
    }
    return five_stations(interval=intervals, limits=limits)


@pytest.mark.parametrize("seed", range(3))
def test_the_grid_never_lifts_the_floor_above_a_plan_between_its_points(seed):
    problem = Problem(off_the_grid(seed), "short-turn")
    best = list(Bounds(problem, 0, unhurried()).prove([], None))
    bounds = Bounds(problem, 0, unhurried())
    bounds.estimate(best, (1, *PRICES))
    assert under_the_floor(bounds, [(draft.pull_outs, draft.deviation) for draft in best]) == []


@pytest.mark.parametrize("seed", range(4))
def test_the_least_fleet_of_a_tiny_line_is_exact(seed):
    scenario = tiny_scenario(seed)
    bounds = Bounds(Problem(scenario, "short-turn"), 0, unhurried())
    list(bounds.prove([], None))
    assert best_front(scenario.changed(limits={"max_fleet": bounds.least_fleet}), "short-turn")
    assert not best_front(scenario.changed(limits={"max_fleet": bounds.least_fleet - 1}), "short-turn")


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("seed", [seed for seed in range(12) if services_fit(random_scenario(seed))])
def test_the_floor_is_under_what_the_search_finds(seed, strategy):
    problem = Problem(random_scenario(seed), strategy)
    front = searched(problem)
    bounds = Bounds(problem, 0, unhurried())
    bounds.estimate(front, PRICES)
    assert under_the_floor(bounds, [(draft.pull_outs, draft.deviation) for draft in front]) == []
    assert bounds.least_fleet <= min(draft.fleet for draft in front)


@pytest.mark.parametrize(("name", "strategy"), KNOWN)
def test_the_floor_is_under_the_known_plans_and_near_the_first(name, strategy):
    problem, known = Problem(shared_case(name), strategy), KNOWN[name, strategy]
    bounds = Bounds(problem, known[0][1], unhurried())
    bounds.estimate([on_target(problem)], PRICES)
    assert under_the_floor(bounds, known) == []
    assert bounds.floor[0][0] >= 0.8 * known[0][0]


def test_case_a_is_proven_at_the_papers_scales():
    problem = Problem(shared_case("line4-a"), "short-turn")
    bounds, front, price = Bounds(problem, 600, unhurried()), searched(problem), 894 / 46
    bounds.estimate(front, [price])
    list(bounds.prove(front, price))
    assert min(bounds.floor, key=lambda corner: corner[1] + price * corner[0]) == (29, 600)
