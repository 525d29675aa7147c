"""Figures put into plain words."""

import math

from model.plan import Plan, Strategy, trains_from_best
from model.scenario import Scenario

STRATEGY_NAMES: dict[Strategy, str] = {"short-turn": "Short-turn", "full-length": "Full-length"}
NO_FIGURE = "–"


def trains(count: float) -> str:
    return f"{count:,g} train{'' if count == 1 else 's'}"


def seconds(count: float) -> str:
    return f"{count:,.0f} s"


def weight_meaning(scenario: Scenario) -> str:
    price = scenario.train_price
    if price == 0:
        return "Headways come first: a train is saved only if that adds no deviation."
    if math.isinf(price):
        return "Trains come first: as few as possible, whatever the deviation."
    return f"One train is worth {seconds(price) if price >= 10 else f'{price:.2g} s'} of deviation."


def quality(scenario: Scenario, plan: Plan) -> str:
    """How good a plan is proven to be."""
    if plan.status == "optimal":
        return "Proven the best plan"
    gap = trains_from_best(scenario, plan)
    if gap is None:
        return "Best plan found, not proven best"
    most = max(1, math.ceil(gap * 10 - 1e-6)) / 10
    return f"Best plan found; not proven (margin: {trains(most)})"


def quality_meaning(plan: Plan) -> str:
    """What `quality` does and does not claim."""
    if plan.status == "optimal":
        return "No plan that keeps the rules does better at this weight."
    return (
        "The search found no better plan at this weight, but could not prove that there is none. "
        "The margin is the most that another plan could gain, with deviation counted as trains at the rate "
        "under the weight slider. A wide margin means that little is proven, not that a better plan exists."
    )
