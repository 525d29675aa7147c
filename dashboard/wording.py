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


def signed(change: float, unit: str = "") -> str:
    """A difference, with a true minus sign."""
    whole = round(change)
    return f"{whole:+,}{unit}".replace("-", "−") if whole else f"0{unit}"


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
        return "Best plan found"
    return f"Best plan found, within {trains(max(1, math.ceil(gap * 10 - 1e-6)) / 10)} of the best possible"


def verdict(short: Plan, full: Plan) -> str:
    """One sentence: what short turning does to the fleet and to the deviation."""
    saved = full.fleet - short.fleet
    share = f"{trains(abs(saved))} ({abs(saved) / full.fleet:.1%})"
    if saved == 0:
        fleet = f"saves no trains: both need {full.fleet:,}"
    else:
        fleet = f"{'saves' if saved > 0 else 'costs'} {share}: {short.fleet:,} against {full.fleet:,}"
    gained = full.deviation - short.deviation
    deviation = f"{seconds(abs(gained))} {'less' if gained > 0 else 'more'}" if gained else "the same"
    return f"Short turning {fleet}, with {deviation} headway deviation."
