"""The tables of a comparison besides its differences, as text: turnarounds, and the services that changed."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dashboard.reporting.comparing.side import Side
from dashboard.reporting.wording import NO_FIGURE
from model.core.clock import clock, duration
from model.evaluate.service_changes import ServiceChange
from model.evaluate.turnarounds import TIGHT, Turnarounds


class Table(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str


def turnaround_table(later: Side, earlier: Side) -> Table:
    """A row for each terminal of either side. Each cell has the earlier figure, and then the later."""
    names = dict.fromkeys([*earlier.scenario.track.names, *later.scenario.track.names])
    rows = []
    for name in (name for name in names if name in earlier.turnarounds or name in later.turnarounds):
        old, new = (_turnaround_cells(side, name) for side in (earlier, later))
        least = old[0] if old[0] == new[0] else f"{old[0]} → {new[0]}"
        rows.append([name, least, *(f"{one} → {other}" for one, other in zip(old[1:], new[1:], strict=True))])
    note = (
        f"Each pair is {earlier.label} → {later.label}. A late train can make up only the time above the "
        f"least, and a tight turnaround has under {duration(TIGHT)} of that."
    )
    for side in (side for side in (earlier, later) if side.solved.plan.chains_inferred):
        note += f" Those of {side.phrase} are estimates, from inferred chains."
    return Table(("Terminal", "Least", "Turns", "Shortest", "Median", "Tight"), rows, note)


def _turnaround_cells(side: Side, terminal: str) -> list[str]:
    least = duration(side.scenario.turnaround_at(terminal)[0])
    found: Turnarounds | None = side.turnarounds.get(terminal)
    if found is None:
        return [least, "0", *[NO_FIGURE] * 3]
    return [least, f"{found.total:,}", duration(found.shortest), duration(found.median), f"{found.tight:,}"]


def change_table(changes: Iterable[ServiceChange], later: Side, earlier: Side) -> Table:
    rows = [
        [
            *(each.service.id, each.service.origin, each.service.destination, each.description),
            *(
                NO_FIGURE if time is None else clock(time, always_seconds=True)
                for time in (each.old, each.new)
            ),
            NO_FIGURE if each.move is None else _signed(each.move),
        ]
        for each in changes
    ]
    note = (
        f"{len(rows):,} change{'s' * (len(rows) != 1)} from {earlier.phrase} to {later.phrase}. "
        "Services are matched by their ids, and the times are departures."
    )
    return Table(("Service", "From", "To", "Change", "Old time", "New time", "Move"), rows, note)


def _signed(seconds: int) -> str:
    return f"{'+' if seconds > 0 else '−' if seconds else ''}{duration(abs(seconds))}"
