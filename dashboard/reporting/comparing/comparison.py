"""Two plans side by side, as the Compare screen, the slides, the report and the command line show them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from dashboard.reporting.comparing.differences import Difference, differences, figures
from dashboard.reporting.comparing.side import Side
from dashboard.reporting.comparing.verdict import verdict
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import STRATEGY_NAMES

__all__ = ["Comparison", "Side"]


@dataclass(frozen=True)
class Comparison:
    """Differences are left less right."""

    left: Side
    right: Side

    @classmethod
    def of_strategies(cls, short: Solved, full: Solved) -> Self:
        return cls(Side(STRATEGY_NAMES["short-turn"], short), Side(STRATEGY_NAMES["full-length"], full))

    @property
    def sides(self) -> tuple[Side, Side]:
        return self.left, self.right

    @cached_property
    def verdict(self) -> str:
        """Which needs fewer trains, and at what price."""
        return verdict(*self.sides)

    @cached_property
    def differences(self) -> tuple[Difference, ...]:
        return differences(*map(figures, self.sides))
