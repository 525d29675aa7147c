"""Two timetables side by side, for the Compare screen, the slides, the report and the command line."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from dashboard.reporting.comparing.coverage import share_areas
from dashboard.reporting.comparing.differences import Difference, differences
from dashboard.reporting.comparing.side import Side
from dashboard.reporting.comparing.verdict import verdict
from dashboard.reporting.figures.theme import day_span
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
        return differences(*self.sides)

    @property
    def note(self) -> str:
        """What a reader needs to be told under the table. It may be empty."""
        notes = {
            "Area 2 is the zone, area 1 the rest.": all(side.scenario.has_zone for side in self.sides),
            "The peak is the time of the shortest target headway.": all(
                side.has_zone_service for side in self.sides
            ),
            "The sides have different areas, so their deviations are not compared.": not share_areas(
                *self.sides
            ),
            "A figure with est. rests on inferred chains.": any(
                side.solved.plan.chains_inferred for side in self.sides
            ),
            "Est.: from estimated demand, not counts.": any(side.estimated for side in self.sides)
            and all(side.passengers for side in self.sides),
        }
        return " ".join(note for note, holds in notes.items() if holds)

    @property
    def span(self) -> tuple[int, int]:
        """The times for both train graphs, so that they line up."""
        starts, ends = zip(*(day_span(side.scenario, side.solved.plan) for side in self.sides), strict=True)
        return min(starts), max(ends)
