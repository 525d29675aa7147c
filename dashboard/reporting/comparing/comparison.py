"""Two timetables side by side, for the Compare screen, the slides, the report and the command line."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from dashboard.reporting.comparing.coverage import share_areas, share_passengers, share_peak
from dashboard.reporting.comparing.differences import Difference, differences
from dashboard.reporting.comparing.side import Side
from dashboard.reporting.comparing.verdict import verdict
from dashboard.reporting.figures.theme import day_span
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import STRATEGY_NAMES
from model.optimise.baseline import Basis

__all__ = ["Comparison", "Side"]


@dataclass(frozen=True)
class Comparison:
    """Differences are left less right."""

    left: Side
    right: Side

    @classmethod
    def of_strategies(cls, short: Solved, full: Solved, basis: Basis | None = None) -> Self:
        return cls(
            Side(STRATEGY_NAMES["short-turn"], short), Side(STRATEGY_NAMES["full-length"], full, basis=basis)
        )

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
        sides, notes = self.sides, []
        if all(side.scenario.has_zone for side in sides):
            zones = {" to ".join(side.scenario.line.zone_ends) for side in sides}
            place = f" ({zones.pop()})" if len(zones) == 1 else ""
            notes.append(f"Area 2 is the zone{place}, area 1 the rest.")
        if share_peak(*sides) and self.left.scenario.has_zone:
            notes.append("The peak is the time of the shortest target headway.")
        elif share_peak(*sides):
            place = self.left.place(self.left.peak.core)
            notes.append(f"The peak is the hour that asks for the most trains {place}.")
        if not share_areas(*sides):
            notes.append("The sides have different areas, so their deviations are not compared.")
        else:
            notes.append("Deviation also counts running more often than asked, which is no fault.")
        if any(side.solved.plan.chains_inferred for side in sides):
            notes.append("A figure with est. rests on inferred chains.")
        if share_passengers(*sides):
            notes += ["Est.: from estimated demand, not counts."] * any(side.estimated for side in sides)
        elif any(side.passengers for side in sides):
            notes.append("The sides do not have demand for the same stations, so loads are not compared.")
        return " ".join(notes)

    @property
    def span(self) -> tuple[int, int]:
        """The times for both train graphs, so that they line up."""
        starts, ends = zip(*(day_span(side.scenario, side.solved.plan) for side in self.sides), strict=True)
        return min(starts), max(ends)
