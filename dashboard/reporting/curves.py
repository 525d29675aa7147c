"""The trade-off curve as the page knows it, and which of its points is on show."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from model.core.plan import Plan, Strategy
from model.core.scenario import Scenario
from model.evaluate.measure import Measures
from model.optimise.front import Front, Point
from model.validation.errors import InfeasibleError

# What the full-length plan has in common with the short-turn one, beyond the settings.
Footing = Literal["services", "fleet"]
# The pull-outs of the point that the user chose on each strategy's curve, in place of the weight's choice.
Pick = Mapping[Strategy, int]


class CurvePoint(NamedTuple):
    pull_outs: int
    fleet: int
    deviation: int

    @classmethod
    def of(cls, plan: Plan | Point | Measures) -> "CurvePoint":
        figures = plan.figures if isinstance(plan, Plan) else plan
        return cls(figures.pull_outs, figures.fleet, figures.deviation)


def chosen(front: Front, scenario: Scenario, pull_outs: int | None) -> Point:
    """The weight's choice, or else the best point within `pull_outs`: a pick improves with the search."""
    if pull_outs is None:
        return front.pick(scenario)
    return next((point for point in front.points if point.pull_outs <= pull_outs), front.points[-1])


def within_fleet(front: Front, fleet: int) -> Point:
    """The full-length point of least deviation that `fleet` trains can run."""
    for point in front.points:
        if point.fleet <= fleet:
            return point
    raise InfeasibleError(
        f"No full-length plan was found that runs these services with the short-turn plan's fleet "
        f"of {fleet:,}. The smallest found needs {min(point.fleet for point in front.points):,}."
    )
