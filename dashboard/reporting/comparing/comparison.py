"""Two plans side by side, as the Compare screen, the slides, the report and the command line show them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from dashboard.reporting.comparing.against_published import figures_beside_published, verdict_on_published
from dashboard.reporting.comparing.differences import Difference, differences, figures
from dashboard.reporting.comparing.side import AnySide, Side
from dashboard.reporting.comparing.verdict import verdict
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import STRATEGY_NAMES

__all__ = ["Comparison", "Side"]


@dataclass(frozen=True)
class Comparison:
    """Differences are left less right."""

    left: AnySide
    right: AnySide

    @classmethod
    def of_strategies(cls, short: Solved, full: Solved) -> Self:
        return cls(Side(STRATEGY_NAMES["short-turn"], short), Side(STRATEGY_NAMES["full-length"], full))

    @property
    def sides(self) -> tuple[AnySide, AnySide]:
        return self.left, self.right

    @property
    def plans(self) -> list[Side]:
        """The sides that are not published timetables."""
        return [side for side in self.sides if isinstance(side, Side)]

    @cached_property
    def verdict(self) -> str:
        """Which needs fewer trains, and at what price."""
        return verdict(*self.plans) if len(self.plans) == 2 else verdict_on_published(*self.sides)

    @cached_property
    def differences(self) -> tuple[Difference, ...]:
        if len(self.plans) == 2:
            return differences(*map(figures, self.plans))
        return differences(*map(figures_beside_published, self.sides))
