"""The names along an axis of stations, thinned so that none overlaps. graph-axes.js has the same rule."""

from collections.abc import Sequence
from typing import NamedTuple

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.bands import Bands
from dashboard.reporting.figures.theme import Spec
from model.core.track import Track

LABEL_HEIGHT = 12
WIDEST_LABEL = 178
BOLD_WIDENING = 1.15
JUNCTION_MARK = "↳ "


class StationLabel(NamedTuple):
    """A `terminal` is named before other stations, and the `end` of a band before other terminals."""

    level: float
    text: str
    terminal: bool
    end: bool = False


def station_labels(track: Track, bands: Bands, widest: int = WIDEST_LABEL) -> list[StationLabel]:
    """From the top down. A junction is named again, with a mark, at the head of its branch."""
    junctions = {branch.junction for branch in track.branches}
    labels = []
    for band, row in enumerate(bands.rows):
        for at, (station, level) in enumerate(row.items()):
            name, end = track.names[station], at in (0, len(row) - 1)
            terminal = end or name in track.terminals or name in junctions
            name = JUNCTION_MARK + name if band and not at else name
            text = theme.escape(theme.shortened(name, widest / (BOLD_WIDENING if terminal else 1)))
            labels.append(StationLabel(level, f"<b>{text}</b>" if terminal else text, terminal, end))
    return labels


def thinned(labels: Sequence[StationLabel], gap: float) -> list[StationLabel]:
    """The terminals, each moved by less than `gap` if it must be, and as many others as keep `gap` clear."""
    kept: list[StationLabel] = []
    for label in (label for label in labels if label.terminal):
        if label.end and kept and kept[-1].level >= label.level and not kept[-1].end:
            kept.pop()
        if not kept:
            kept.append(label)
        elif kept[-1].level < label.level:
            kept.append(label._replace(level=max(label.level, kept[-1].level + gap)))
    for label in labels:
        if not label.terminal and all(abs(label.level - other.level) >= gap for other in kept):
            kept.append(label)
    return sorted(kept)


def label_ticks(shown: Sequence[StationLabel]) -> Spec:
    return {
        "tickmode": "array",
        "tickvals": [label.level for label in shown],
        "ticktext": [label.text for label in shown],
        "tickfont": {"size": 10.5},
        "ticks": "outside",
        "ticklen": 4,
        "tickcolor": theme.RULE,
        "showgrid": False,
        "zeroline": False,
    }
