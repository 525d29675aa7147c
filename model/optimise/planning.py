"""From a scenario to checked plans."""

from collections.abc import Callable
from typing import Literal, get_args

from model.core.plan import STRATEGIES, Plan, Strategy
from model.core.scenario import Scenario, Trains
from model.optimise.budget import DEFAULT_TIME_LIMIT, Budget
from model.optimise.front import Front
from model.validation.errors import InputError

Method = Literal["fast", "paper"]


def solve(
    scenario: Scenario,
    *,
    strategy: Strategy = "short-turn",
    time_limit: float = DEFAULT_TIME_LIMIT,
    method: Method = "fast",
    plan: Plan | None = None,
) -> Plan:
    """The best plan found at the scenario's weight. Raises `InfeasibleError`, naming the cause.

    The search starts from `plan`, if given, and keeps its locked services and the links between them.
    """
    if plan is not None:
        _require_known(strategy, method)
        if method != "fast":
            raise InputError("the paper's method cannot start from a timetable")
        from model.optimise.locks.replanning import replan

        return replan(scenario, plan, Budget(time_limit), strategy=strategy)
    front = search_front(scenario, strategy, time_limit, focus=True, method=method)
    return front.plan(front.pick(scenario), scenario)


def trade_off(
    scenario: Scenario,
    *,
    strategy: Strategy = "short-turn",
    time_limit: float = DEFAULT_TIME_LIMIT,
    by: Trains | None = None,
) -> tuple[Plan, ...]:
    """The best plan found for each number of trains, from the least deviation to the fewest trains.

    Trains are counted `by` "fleet" or "pull-outs"; by default, as the scenario's `objective.trains` says.
    """
    if by is not None:
        if by not in get_args(Trains):
            raise InputError(f'trains are counted by "fleet" or "pull-outs", not by {by!r}')
        scenario = scenario.changed(objective={"trains": by})
    front = search_front(scenario, strategy, time_limit, focus=False)
    return tuple(front.plan(point, scenario) for point in front.points)


def search_front(
    scenario: Scenario, strategy: Strategy, time_limit: float, *, focus: bool, method: Method = "fast"
) -> Front:
    """All that one search finds. With `focus`, it spends its time on the scenario's weight."""
    _require_known(strategy, method)
    budget = Budget(time_limit)
    if method == "fast":
        search = search_for(scenario)
        # Loading the libraries is no part of the search.
        budget.restart()
        return search(scenario, strategy, budget, focus=focus)
    if not scenario.has_zone:
        raise InputError("the paper's method plans only the paper's line, a scenario of format 1")
    from model.optimise.paper.milp_method import solve_as_published

    return solve_as_published(scenario, strategy, budget)


def _require_known(strategy: Strategy, method: Method) -> None:
    if strategy not in STRATEGIES:
        raise InputError(f'the strategy must be "short-turn" or "full-length", not {strategy!r}')
    if method not in get_args(Method):
        raise InputError(f'the method must be "fast" or "paper", not {method!r}')


def search_for(scenario: Scenario) -> Callable[..., Front]:
    """The `search` function of the scenario's format."""
    # Pyomo takes a second to load, which reading and checking files should not pay.
    from model.optimise.paper import anytime
    from model.optimise.targets import search

    return anytime.search if scenario.has_zone else search.search
