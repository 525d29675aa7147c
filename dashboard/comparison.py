"""Two plans side by side, as the Compare screen, the slides, the report and the command line show them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from dashboard.differences import Difference, differences
from dashboard.result import Solved
from dashboard.side import Side
from dashboard.verdict import verdict
from dashboard.wording import STRATEGY_NAMES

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
        """One sentence: which needs fewer trains, and at what price."""
        return verdict(self.left, self.right)

    @cached_property
    def differences(self) -> tuple[Difference, ...]:
        return differences(self.left, self.right)
