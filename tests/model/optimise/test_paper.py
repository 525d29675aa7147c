"""What the paper's method refuses, and a case worked by hand. test_optima.py holds it to brute force."""

import pytest

from model import InfeasibleError, InputError, load_scenario, solve
from tests.brute_force import best_front
from tests.lines import five_stations, interval


def test_a_day_of_two_services_each_way():
    # Each way, trains leave at 0 and 720 s and take 570 s. The first turns in 150 s to run the other way's
    # second, so there are 2 chains. Each of the four headways is 720 s against a target of 600 s.
    scenario = five_stations(
        interval=[interval(end="06:12", area2=600, area1=600, services=2)], limits={"headway": [120, 720]}
    )
    plan = solve(scenario, method="paper")
    assert (plan.pull_outs, plan.fleet, plan.deviation, plan.status) == (2, 2, 480, "optimal")
    assert best_front(scenario, "short-turn") == [(2, 480)]


@pytest.mark.parametrize(
    ("tables", "setting"),
    [
        ({"limits": {"max_fleet": 9}}, "max_fleet"),
        ({"terminal": [{"name": "Elm", "turnaround": [60, 90]}]}, "terminal"),
        ({"limits": {"balanced": True}}, "balanced"),
        ({"line": {"depots": ["Alder", "Elm"]}}, "depots"),
    ],
)
def test_a_rule_that_the_paper_lacks_is_refused(tables, setting):
    with pytest.raises(InputError, match=rf"paper's method has no .*\({setting}\)"):
        solve(five_stations(**tables), method="paper")


def test_a_whole_day_is_refused_as_too_large():
    with pytest.raises(InputError, match="at most 320"):
        solve(load_scenario("line4-day"), method="paper")


def test_running_out_of_time_is_not_called_infeasible():
    with pytest.raises(InfeasibleError, match="does not mean that there is none"):
        solve(five_stations(), method="paper", time_limit=1e-9)


def test_services_that_do_not_fit_are_refused_with_the_cause():
    with pytest.raises(InfeasibleError, match="do not fit"):
        solve(five_stations(limits={"headway": [400, 660]}), method="paper")


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match='"fast" or "paper"'):
        solve(five_stations(), method="cplex")
