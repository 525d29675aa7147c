"""The sheet that the train graph is drawn on: stations, areas and intervals."""

from collections.abc import Sequence
from typing import NamedTuple

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.area_labels import area_labels, area_names, area_shades
from dashboard.reporting.figures.bands import bands_of
from dashboard.reporting.figures.station_labels import (
    BOLD_WIDENING,
    JUNCTION_MARK,
    LABEL_HEIGHT,
    WIDEST_LABEL,
    StationLabel,
    label_ticks,
    station_labels,
    thinned,
)
from dashboard.reporting.figures.theme import Spec
from dashboard.reporting.figures.train_paths import MARK_DEPTH
from model.core.clock import HOUR, duration
from model.core.fields import DIRECTIONS
from model.core.interval import NO_SERVICE, Interval
from model.core.scenario import Scenario
from model.core.track import Track, TrackArea

# With more areas than this, an interval is labelled with the fewest and most trains an hour.
MAX_AREAS_LISTED = 2
TOP, BOTTOM, RIGHT = 22, 48, 22
OVERHANG = MARK_DEPTH + 0.02
# The margins have room for every label. Plotly would lay the page out again for each, to see that it fits.
_UNMEASURED = {"ticklabeloverflow": "allow"}


class IntervalLabel(NamedTuple):
    start: int
    end: int
    text: str
    width: float


def sheet(
    scenario: Scenario, width: int, height: int, span: tuple[int, int] | None = None
) -> tuple[Spec, Spec]:
    """The layout for a graph of about this many pixels, and what a script needs to label it at any other."""
    track = scenario.track
    stations, intervals, areas = (
        station_labels(track, bands_of(track)),
        _interval_labels(scenario),
        area_labels(scenario),
    )
    left = left_margin(scenario)
    across, down = max(1, width - left - RIGHT), max(1, height - TOP - BOTTOM)
    start, end = span or theme.day_span(scenario)
    layout = {
        "margin": {"l": left, "r": RIGHT, "t": TOP, "b": BOTTOM, "autoexpand": False},
        "xaxis": theme.time_axis(start, end, across) | _UNMEASURED,
        "xaxis2": interval_axis(intervals, across / (end - start)) | _UNMEASURED,
        "yaxis": station_axis(stations, LABEL_HEIGHT * (1 + 2 * OVERHANG) / down) | _UNMEASURED,
        "shapes": [*area_shades(areas), *_station_lines(stations), _interval_lines(scenario)],
        "annotations": [*area_names(areas, down / (1 + 2 * OVERHANG)), _interval_heading(track)],
    }
    labels = {
        "stations": [label._asdict() for label in stations],
        "intervals": [label._asdict() for label in intervals],
        "areas": areas,
        "height": LABEL_HEIGHT,
        "range": [1 + OVERHANG, -OVERHANG],
    }
    return layout, labels


def left_margin(scenario: Scenario) -> int:
    """The pixels that the stations' names take."""
    track = scenario.track
    junctions = (JUNCTION_MARK + branch.junction for branch in track.branches)
    widest = max(map(theme.text_width, (_heading(track), *track.names, *junctions)))
    return round(min(WIDEST_LABEL, BOLD_WIDENING * widest)) + 16


def station_axis(stations: Sequence[StationLabel], gap: float) -> Spec:
    return {
        "type": "linear",
        "range": [1 + OVERHANG, -OVERHANG],
        "autorangeoptions": {"minallowed": -OVERHANG, "maxallowed": 1 + OVERHANG},
        **label_ticks(thinned(stations, gap)),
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


def _interval_labels(scenario: Scenario) -> list[IntervalLabel]:
    areas = scenario.track.areas
    labels = []
    for interval in scenario.intervals:
        if len(areas) > MAX_AREAS_LISTED:
            text = _trains_an_hour(_targets(interval, areas))
        else:
            text = " / ".join(_headways(_targets(interval, [area])) for area in reversed(areas))
        labels.append(IntervalLabel(interval.start, interval.end, text, round(theme.text_width(text)) + 4))
    return labels


def _targets(interval: Interval, areas: Sequence[TrackArea]) -> list[int]:
    """The least and the greatest headway wanted in these areas, either way."""
    targets = [target for area in areas for way in DIRECTIONS if (target := interval.target(area, way))]
    return sorted({min(targets), max(targets)}) if targets else []


def _headways(targets: Sequence[int]) -> str:
    return "–".join(map(duration, targets)) or NO_SERVICE


def _trains_an_hour(targets: Sequence[int]) -> str:
    rates = (round(HOUR / target, 0 if target <= HOUR else 1) for target in reversed(targets))
    return "–".join(dict.fromkeys(f"{rate:g}" for rate in rates)) or NO_SERVICE


def _heading(track: Track) -> str:
    if len(track.areas) > MAX_AREAS_LISTED:
        return "Target trains an hour"
    return f"Headway, area {' / '.join(str(area.number) for area in reversed(track.areas))}"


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


def _interval_heading(track: Track) -> Spec:
    corner = {"xref": "paper", "x": 0, "xanchor": "right", "yref": "paper", "y": 1, "yanchor": "bottom"}
    return corner | {
        "text": _heading(track),
        "xshift": -4,
        "yshift": -2,
        "showarrow": False,
        "font": {"size": 10.5},
    }
