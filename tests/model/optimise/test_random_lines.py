"""Any line at all gets sound plans, or a refusal that names its cause."""

from itertools import pairwise
from random import Random

import pytest

from model import InfeasibleError, Scenario, check, trade_off
from model.core.clock import clock
from model.core.plan import STRATEGIES


def random_scenario(seed):
    random = Random(seed)

    def each_way(low, high):
        one, other = random.randint(low, high), random.randint(low, high)
        return {"up": one, "down": other} if random.random() < 0.3 else one

    count = random.randint(4, 12)
    stations = [{"name": "S0"}]
    stations += [
        {"name": f"S{at}", "run": each_way(60, 240), "dwell": each_way(0, 45)} for at in range(1, count)
    ]
    first = random.randrange(count - 1)
    zone = first, random.randint(first + 1, count - 1 if first else count - 2)
    edges = [random.choice((5, 7, 23)) * 3600]
    for _ in range(random.randint(1, 4)):
        edges.append(edges[-1] + 60 * random.randint(4, 50))
    intervals = [
        {
            "start": clock(start),
            "end": clock(end),
            "area2_headway": each_way(100, 620),
            "area1_headway": each_way(200, 800),
        }
        for start, end in pairwise(edges)
    ]
    least_turnaround = random.choice((0, 120, 240))
    return Scenario.from_dict(
        {
            "line": {"short_turn": [f"S{end}" for end in zone], "stations": stations},
            "limits": {
                "headway": [random.choice((90, 120, 200)), random.choice((400, 660, 900))],
                "turnaround": [least_turnaround, least_turnaround + random.choice((0, 150, 600, 600))],
            },
            "objective": {"deviation_weight": random.choice((0, 0.3, 0.9, 1))},
            "interval": intervals,
        }
    )


def services_fit(scenario):
    least, most = scenario.limits.headway
    gaps = [sum(scenario.service_counts(direction)) - 1 for direction in ("up", "down")]
    return all(gap * least <= scenario.end - scenario.start <= gap * most for gap in gaps)


@pytest.mark.parametrize("seed", range(24))
def test_a_random_line_gets_a_sound_front_or_a_cause(seed):
    scenario = random_scenario(seed)
    for strategy in STRATEGIES:
        if not services_fit(scenario):
            with pytest.raises(InfeasibleError, match=r"service.* minutes .*headway"):
                trade_off(scenario, strategy=strategy)
            continue
        plans = trade_off(scenario, strategy=strategy, time_limit=0.3)
        assert [check(scenario, plan) for plan in plans] == [[]] * len(plans)
        for more, fewer in pairwise(plans):
            assert more.pull_outs > fewer.pull_outs
            assert more.deviation < fewer.deviation
