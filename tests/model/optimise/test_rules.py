"""Depots, balance, berths, turnarounds for each terminal and the fleet cap, drawn at random."""

import re
from random import Random

import pytest

from model import InfeasibleError, check, load_scenario, solve, trade_off
from tests.brute_force import STEP, best_front, tiny_scenario
from tests.lines import five_stations
from tests.model.optimise.test_random_lines import random_scenario, services_fit

NAMES_A_RULE = r"max_fleet|depot capacity|balanced"


def with_rules(scenario, seed, *, trains):
    """Each rule now and then, with caps of about `trains` for a depot."""
    random = Random(seed)

    def sometimes(chance, **keys):
        return keys if random.random() < chance else {}

    terminals = [
        {
            "name": name,
            **sometimes(
                0.3, turnaround=[least := STEP * random.randint(0, 2), least + STEP * random.randint(0, 3)]
            ),
            **sometimes(0.4, berths=random.randint(1, 2)),
            **sometimes(0.3, depot_capacity=random.randint(1, trains)),
        }
        for name in scenario.track.terminals
    ]
    return scenario.changed(
        terminal=terminals,
        line=sometimes(0.5, depots=[name for name in scenario.track.terminals if random.random() < 0.3]),
        limits=sometimes(0.25, balanced=True)
        | sometimes(0.25, max_fleet=random.randint(trains + 1, 2 * trains)),
    )


@pytest.mark.parametrize("seed", range(24))
def test_a_tiny_line_with_rules_matches_brute_force(seed):
    scenario = with_rules(tiny_scenario(seed), seed, trains=3)
    if front := best_front(scenario, "short-turn"):
        assert [(plan.pull_outs, plan.deviation) for plan in trade_off(scenario)] == front
    else:
        with pytest.raises(InfeasibleError, match=NAMES_A_RULE):
            trade_off(scenario)


@pytest.mark.parametrize("seed", [seed for seed in range(24) if services_fit(random_scenario(seed))])
def test_a_random_line_with_rules_gets_sound_plans_or_the_rule_at_fault(seed):
    scenario = with_rules(random_scenario(seed), seed, trains=8)
    try:
        plans = trade_off(scenario, time_limit=0.3)
    except InfeasibleError as refusal:
        assert re.search(NAMES_A_RULE, str(refusal))
    else:
        assert [check(scenario, plan) for plan in plans] == [[]] * len(plans)


def test_line_4_with_no_depot_at_xingong_still_beats_full_length():
    # Full-length operation takes 86 trains at its least deviation, 57,600 s.
    scenario = load_scenario("line4-b").changed(line={"depots": ["Anheqiao North"]})
    plan = solve(scenario, time_limit=1)
    assert plan.fleet <= 72
    assert plan.deviation <= 57_600 / 4


def test_limits_that_bind_nothing_change_nothing():
    scenario = five_stations(objective={"deviation_weight": 1})
    roomy = scenario.changed(
        terminal=[{"name": "Cedar", "berths": 9, "depot_capacity": 9}, {"name": "Birch", "berths": 1}]
    )
    plain, ruled = solve(scenario), solve(roomy)
    assert (ruled.deviation, ruled.pull_outs) == (plain.deviation, plain.pull_outs)


def test_a_depot_too_small_is_refused_with_the_capacity_that_works():
    # With headways of at most 660 s, two trains leave Elm before one can have arrived and turned, at 690 s.
    def with_capacity(trains):
        return five_stations(terminal=[{"name": "Elm", "depot_capacity": trains}])

    with pytest.raises(
        InfeasibleError, match=r"capacity of 1 at Elm.*raise the depot capacity at Elm to 2\."
    ):
        solve(with_capacity(1), time_limit=2)
    assert check(with_capacity(2), solve(with_capacity(2), time_limit=2)) == []
