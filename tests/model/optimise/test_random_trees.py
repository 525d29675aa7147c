"""Planning by targets on seeded lines: any tree against the checker, and tiny ones against brute force."""

import pytest

from model import InfeasibleError, check, solve
from model.optimise.planning import search_front
from tests.brute_force_areas import TinyLine
from tests.random_trees import random_tree

pytestmark = pytest.mark.usefixtures("no_clock")


def test_no_plan_breaks_a_rule_and_few_lines_are_refused():
    seeds, refused = range(30), 0
    for seed in seeds:
        scenario = random_tree(seed)
        try:
            plan = solve(scenario, time_limit=0.05, strategy="short-turn" if seed % 4 else "full-length")
        except InfeasibleError:
            refused += 1
            continue
        assert not check(scenario, plan), seed
        assert plan.bound <= plan.objective, seed
    assert refused < len(seeds) / 2


@pytest.mark.parametrize("seed", range(8))
def test_the_curve_is_as_good_as_any_on_a_grid_and_the_floor_is_under_it(seed):
    line = TinyLine.drawn(seed)
    front = search_front(line.scenario(), "short-turn", 2, focus=False)
    for fleet, least in line.least_deviations().items():
        assert any(trains <= fleet and deviation <= least for trains, deviation in front.floor)
        assert min(each.deviation for each in front.points if each.fleet <= fleet) <= least
