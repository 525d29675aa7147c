"""The trade-off curve as the page knows it."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from model.core.plan import Plan, Strategy
from model.core.scenario import Trains
from model.optimise.front import Point

if TYPE_CHECKING:
    from dashboard.reporting.solved import Solved

# The trains of the point that the user chose on each strategy's curve, in place of the weight's choice.
Pick = Mapping[Strategy, int]


class CurvePoint(NamedTuple):
    """`deviation` is what the search priced; see `Scenario.prices_shortfall`."""

    pull_outs: int
    fleet: int
    deviation: int

    @classmethod
    def of(cls, found: "Point | Solved") -> "CurvePoint":
        if isinstance(found, Point):
            return cls(found.pull_outs, found.fleet, found.priced)
        measures, one_sided = found.measures, found.prices_shortfall
        return cls(
            measures.pull_outs, measures.fleet, measures.shortfall if one_sided else measures.deviation
        )

    def trains(self, by: Trains) -> int:
        return self.fleet if by == "fleet" else self.pull_outs


def counted_by(plans: Iterable[Plan]) -> Trains:
    """What to count these plans' curves by, on one axis: the fleet, if that is what each search priced."""
    searched = (plan for plan in plans if plan.strategy)
    return "fleet" if all(plan.trains_priced == "fleet" for plan in searched) else "pull-outs"
