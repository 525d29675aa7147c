"""The sections of a track as the rows or columns of a figure, with a heading before each branch."""

from typing import NamedTuple

from dashboard.reporting.figures import theme
from model.core.fields import Direction
from model.core.track import Track
from model.passengers.section_rows import sections_along


class SectionAxis(NamedTuple):
    """`rows` has each position's row of `sections_along`, or -1 at a heading. `labels` are escaped."""

    rows: list[int]
    labels: list[str]
    ticks: theme.Spec


def section_axis(track: Track, direction: Direction, *, max_ticks: int, width: int) -> SectionAxis:
    """A long track has only some of its stations named, each in at most `width` pixels."""
    sections = sections_along(track, direction)
    every = -(-(len(sections) + len(track.branches)) // max_ticks)
    rows: list[int] = []
    labels: list[str] = []
    ticks: dict[int, str] = {}
    heading_at = previous = 0
    for row, (label, branch) in enumerate(zip(sections["label"], sections["branch"], strict=True)):
        if branch != previous:
            heading_at, previous = len(rows), branch
            ticks = {at: text for at, text in ticks.items() if at <= heading_at - every or rows[at] < 0}
            name = theme.shortened(f"Branch: {track.branches[branch - 1].stations[-1].name}", width)
            ticks[heading_at] = f"<b>{theme.escape(name)}</b>"
            rows.append(-1)
            labels.append("")
        if (len(rows) - heading_at) % every == 0:
            ticks[len(rows)] = theme.escape(theme.shortened(label, width))
        rows.append(row)
        labels.append(theme.escape(label))
    return SectionAxis(rows, labels, {"tickvals": list(ticks), "ticktext": list(ticks.values())})
