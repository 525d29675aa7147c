"""The trade-off curve as the page knows it, and which of its points is on show."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from model.core.plan import Plan, Strategy
from model.core.scenario import Scenario, Trains
from model.evaluate.measure import Measures
from model.optimise.front import Front, Point
from model.validation.errors import InfeasibleError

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


def chosen(front: Front, scenario: Scenario, trains: int | None) -> Point:
    """The weight's choice, or else the best point within `trains`: a pick improves with the search."""
    if trains is None:
        return front.pick(scenario)
    return next((point for point in front.points if front.trains(point) <= trains), front.points[-1])


def within_fleet(front: Front, fleet: int) -> Point:
    """The full-length point of least deviation that `fleet` trains can run."""
    for point in front.points:
        if point.fleet <= fleet:
            return point
    raise InfeasibleError(
        f"No full-length plan was found that runs these services with the short-turn plan's fleet "
        f"of {fleet:,}. The smallest found needs {min(point.fleet for point in front.points):,}."
    )
