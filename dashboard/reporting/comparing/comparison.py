"""Two timetables side by side, for the Compare screen, the slides, the report and the command line."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from dashboard.reporting.comparing.coverage import on_one_line, share_areas, share_passengers, share_peak
from dashboard.reporting.comparing.differences import Difference, assumed_wait_row, delay_rows, differences
from dashboard.reporting.comparing.retiming import Waits, mean_waits, retiming_verdict
from dashboard.reporting.comparing.side import Side
from dashboard.reporting.comparing.tables import Table, change_table, turnaround_table
from dashboard.reporting.comparing.verdict import as_text, verdict
from dashboard.reporting.figures.theme import day_span
from dashboard.reporting.solved import Solved
from dashboard.reporting.wording import STRATEGY_NAMES
from model.core.plan import Plan
from model.evaluate.delays import DelayTest
from model.evaluate.service_changes import ServiceChange, service_changes
from model.optimise.baseline import Basis

__all__ = ["Comparison", "Side"]


@dataclass(frozen=True)
class Comparison:
    """Differences are left less right. Where one timetable revises the other, the right is the earlier."""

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
        """Which needs fewer trains, and at what price. Any conflicts come first, as they may be the cause."""
        return " ".join(filter(None, [*(side.conflict_statement for side in self.sides), self._judgement]))

    @property
    def _judgement(self) -> str:
        if self._waits:
            return as_text(retiming_verdict(*self.sides, self.changes, self._waits))
        return verdict(*self.sides)

    @cached_property
    def differences(self) -> tuple[Difference, ...]:
        assumed = [assumed_wait_row(self._waits)] if self._waits and self._waits.assumed else []
        return (*differences(*self.sides), *assumed)

    def delay_rows(self, test: DelayTest) -> tuple[Difference, ...]:
        """The delay test's rows of the table. They take far longer to find than the others."""
        if not all(side.solved.plan.services for side in self.sides):
            return ()
        return delay_rows(self.left.solved.delays(test), self.right.solved.delays(test))

    @cached_property
    def changes(self) -> list[ServiceChange]:
        """From the right side to the left."""
        return service_changes(*((side.scenario, side.solved.plan) for side in (self.right, self.left)))

    @property
    def change_table(self) -> Table:
        return change_table(self.changes, *self.sides)

    @property
    def turnaround_table(self) -> Table | None:
        """None for different lines, or if no train turns round."""
        table = turnaround_table(*self.sides)
        return table if table.rows and on_one_line(*self.sides) else None

    @cached_property
    def is_revision(self) -> bool:
        """Whether the left side keeps most of the right side's services, if at other times.

        Two plans made to targets number their services alike, which does not make them the same services.
        """
        if share_peak(*self.sides) or self.left.scenario.track.names != self.right.scenario.track.names:
            return False
        lost = sum(each.kind in ("Cancelled", "Re-routed") for each in self.changes)
        return 2 * lost < len(self.right.solved.plan.services)

    @property
    def behind(self) -> Plan | None:
        """The timetable to draw faintly behind the left side's."""
        return self.right.solved.plan if self.is_revision and self.changes else None

    @cached_property
    def _waits(self) -> Waits | None:
        """None unless the sides are the same services at other times."""
        if self.behind and all(each.move is not None for each in self.changes):
            return mean_waits(*self.sides)
        return None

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
        if self._waits and self._waits.assumed:
            notes.append(f"With no demand, the wait assumes passengers in step with {self.right.phrase}.")
        return " ".join(notes)

    @property
    def span(self) -> tuple[int, int]:
        """The times for both train graphs, so that they line up."""
        starts, ends = zip(*(day_span(side.scenario, side.solved.plan) for side in self.sides), strict=True)
        return min(starts), max(ends)
