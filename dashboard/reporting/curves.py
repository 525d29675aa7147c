"""The trade-off curve as the page knows it."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from model.core.plan import Plan, Strategy
from model.core.scenario import Trains
from model.evaluate.measure import Measures
from model.optimise.front import Point

# The trains of the point that the user chose on each strategy's curve, in place of the weight's choice.
Pick = Mapping[Strategy, int]


class CurvePoint(NamedTuple):
    pull_outs: int
    fleet: int
    deviation: int

    @classmethod
    def of(cls, plan: Plan | Point | Measures) -> "CurvePoint":
        figures = plan.figures if isinstance(plan, Plan) else plan
        return cls(figures.pull_outs, figures.fleet, figures.deviation)

    def trains(self, by: Trains) -> int:
        return self.fleet if by == "fleet" else self.pull_outs


def counted_by(plans: Iterable[Plan]) -> Trains:
    """What to count these plans' curves by, on one axis: the fleet, if that is what all of them priced."""
    return "fleet" if all(plan.trains_priced == "fleet" for plan in plans) else "pull-outs"
