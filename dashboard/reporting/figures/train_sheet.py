"""The sheet that the train graph is drawn on: stations, areas and intervals."""

from collections.abc import Sequence
from typing import NamedTuple

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.train_paths import MARK_DEPTH, station_levels
from model.core.clock import duration
from model.core.fields import EachWay
from model.core.line import Line
from model.core.scenario import Scenario

LABEL_HEIGHT = 12
WIDEST_LABEL = 178
BOLD_WIDENING = 1.15
INTERVAL_HEADING = "Headway, area 2 / 1"
TOP, BOTTOM, RIGHT = 22, 48, 22
OVERHANG = MARK_DEPTH + 0.02
# The margins have room for every label. Plotly would lay the page out again for each, to see that it fits.
_UNMEASURED = {"ticklabeloverflow": "allow"}


class StationLabel(NamedTuple):
    level: float
    text: str
    terminal: bool


class IntervalLabel(NamedTuple):
    start: int
    end: int
    text: str
    width: float


def sheet(
    scenario: Scenario, width: int, height: int, span: tuple[int, int] | None = None
) -> tuple[Spec, Spec]:
    """The layout for a graph of about this many pixels, and what a script needs to label it at any other."""
    line = scenario.line
    stations, intervals, areas = _station_labels(line), _interval_labels(scenario), _area_labels(line)
    left = left_margin(line)
    across, down = max(1, width - left - RIGHT), max(1, height - TOP - BOTTOM)
    start, end = span or theme.day_span(scenario)
    layout = {
        "margin": {"l": left, "r": RIGHT, "t": TOP, "b": BOTTOM, "autoexpand": False},
        "xaxis": theme.time_axis(start, end, across) | _UNMEASURED,
        "xaxis2": interval_axis(intervals, across / (end - start)) | _UNMEASURED,
        "yaxis": station_axis(stations, LABEL_HEIGHT * (1 + 2 * OVERHANG) / down) | _UNMEASURED,
        "shapes": [*_area_shades(line), *_station_lines(stations), _interval_lines(scenario)],
        "annotations": [*(_area_name(area, down) for area in areas), _interval_heading()],
    }
    labels = {
        "stations": [label._asdict() for label in stations],
        "intervals": [label._asdict() for label in intervals],
        "areas": areas,
        "height": LABEL_HEIGHT,
        "range": [1 + OVERHANG, -OVERHANG],
    }
    return layout, labels


def left_margin(line: Line) -> int:
    """The pixels that the stations' names take."""
    widest = max(map(theme.text_width, (INTERVAL_HEADING, *line.names)))
    return round(min(WIDEST_LABEL, BOLD_WIDENING * widest)) + 16


def thinned(labels: Sequence[StationLabel], gap: float) -> list[StationLabel]:
    """The terminals, moved apart if they must be, and as many other stations as keep `gap` clear."""
    kept: list[StationLabel] = []
    for label in (label for label in labels if label.terminal):
        kept.append(label._replace(level=max(label.level, kept[-1].level + gap)) if kept else label)
    for label in labels:
        if not label.terminal and all(abs(label.level - other.level) >= gap for other in kept):
            kept.append(label)
    return sorted(kept)


def _station_labels(line: Line) -> list[StationLabel]:
    terminals = line.terminals
    labels = []
    for name, level in station_levels(line).items():
        terminal = name in terminals
        text = theme.escape(theme.shortened(name, WIDEST_LABEL / (BOLD_WIDENING if terminal else 1)))
        labels.append(StationLabel(level, f"<b>{text}</b>" if terminal else text, terminal))
    return labels


def station_axis(stations: Sequence[StationLabel], gap: float) -> Spec:
    return {"type": "linear", "range": [1 + OVERHANG, -OVERHANG], **label_ticks(thinned(stations, gap))}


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


def _station_lines(stations: Sequence[StationLabel]) -> list[Spec]:
    return [
        {
            "type": "path",
            "path": "".join(f"M0,{at.level:f}L1,{at.level:f}" for at in stations if at.terminal == terminal),
            "xref": "paper",
            "yref": "y",
            "layer": "below",
            "line": {"color": colour, "width": 1},
        }
        for terminal, colour in ((False, theme.GRID), (True, theme.RULE))
    ]


def _areas(line: Line) -> list[tuple[int, float, float]]:
    """Each stretch of the line: its area, and the levels between which it lies."""
    top, bottom = sorted(station_levels(line)[name] for name in line.zone_ends)
    stretches = [(1, 0.0, top), (2, top, bottom), (1, bottom, 1.0)]
    return [(area, start, end) for area, start, end in stretches if end > start]


def _area_shades(line: Line) -> list[Spec]:
    across = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below", "line": {"width": 0}}
    return [
        across | {"yref": "y", "y0": start, "y1": end, "fillcolor": theme.AREA_FILLS[area]}
        for area, start, end in _areas(line)
    ]


def _area_labels(line: Line) -> list[Spec]:
    labels = []
    for area, start, end in _areas(line):
        name, detail = f"<b>Area {area}</b>", " · short-turn zone" if area == 2 else " · full-length only"
        width = round(BOLD_WIDENING * theme.text_width(f"Area {area}{detail}"))
        labels.append({"name": name, "inFull": name + detail, "width": width, "start": start, "end": end})
    return labels


def _area_name(label: Spec, height: float) -> Spec:
    beside = {"xref": "paper", "x": 1, "xanchor": "left", "xshift": 3, "textangle": 90, "showarrow": False}
    fits = label["width"] < (label["end"] - label["start"]) * height / (1 + 2 * OVERHANG)
    text = label["inFull" if fits else "name"]
    return beside | {"yref": "y", "y": (label["start"] + label["end"]) / 2, "text": text}


def _interval_labels(scenario: Scenario) -> list[IntervalLabel]:
    labels = []
    for interval in scenario.intervals:
        text = f"{_headway(interval.zone_headway(2))} / {_headway(interval.zone_headway(1))}"
        labels.append(IntervalLabel(interval.start, interval.end, text, round(theme.text_width(text)) + 4))
    return labels


def _headway(target: EachWay[int]) -> str:
    return "–".join(duration(seconds) for seconds in sorted({target.up, target.down}))


def interval_axis(intervals: Sequence[IntervalLabel], pixels_a_second: float) -> Spec:
    shown = [label for label in intervals if (label.end - label.start) * pixels_a_second >= label.width]
    return {
        "type": "linear",
        "overlaying": "x",
        "matches": "x",
        "side": "top",
        "tickmode": "array",
        "tickvals": [(label.start + label.end) / 2 for label in shown],
        "ticktext": [label.text for label in shown],
        "tickangle": 0,
        "showgrid": False,
        "zeroline": False,
    }


def _interval_lines(scenario: Scenario) -> Spec:
    bounds = [scenario.start, *(interval.end for interval in scenario.intervals)]
    return {
        "type": "path",
        "path": "".join(f"M{time},0L{time},1.04" for time in bounds),
        "xref": "x2",
        "yref": "paper",
        "layer": "below",
        "line": {"color": theme.RULE, "width": 1, "dash": "2px,3px"},
    }


def _interval_heading() -> Spec:
    corner = {"xref": "paper", "x": 0, "xanchor": "right", "yref": "paper", "y": 1, "yanchor": "bottom"}
    return corner | {
        "text": INTERVAL_HEADING,
        "xshift": -4,
        "yshift": -2,
        "showarrow": False,
        "font": {"size": 10.5},
    }
