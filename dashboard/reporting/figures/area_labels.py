"""The areas on the train graph: a tint for each, and its name in the right margin."""

from collections.abc import Sequence

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.bands import bands_of
from dashboard.reporting.figures.station_labels import BOLD_WIDENING
from dashboard.reporting.figures.theme import Spec
from model.core.scenario import Scenario
from model.core.track import TrackArea

_ZONE_DETAILS = {1: " · full-length only", 2: " · short-turn zone"}


def area_labels(scenario: Scenario) -> list[Spec]:
    """For each unbroken piece of an area: its levels, and its `names` with their widths, longest first."""
    track = scenario.track
    pieces = sorted((span, area) for area in track.areas for span in bands_of(track).spans(area.sections))
    return [
        {"number": area.number, "start": start, "end": end, "names": _names(scenario, area)}
        for (start, end), area in pieces
    ]


def area_shades(labels: Sequence[Spec]) -> list[Spec]:
    across = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below", "line": {"width": 0}}
    return [
        across
        | {"yref": "y", "y0": each["start"], "y1": each["end"], "fillcolor": theme.area_fill(each["number"])}
        for each in labels
    ]


def area_names(labels: Sequence[Spec], pixels_a_level: float) -> list[Spec]:
    """The longest name that fits each piece, or none. graph-axes.js has the same rule."""
    beside = {"xref": "paper", "x": 1, "xanchor": "left", "xshift": 3, "textangle": 90, "showarrow": False}
    notes = []
    for label in labels:
        room = (label["end"] - label["start"]) * pixels_a_level
        text = next((text for text, width in label["names"] if width < room), " ")
        notes.append(beside | {"yref": "y", "y": (label["start"] + label["end"]) / 2, "text": text})
    return notes


def _names(scenario: Scenario, area: TrackArea) -> list[tuple[str, int]]:
    detail = _ZONE_DETAILS[area.number] if scenario.has_zone else ""
    forms = [(area.name, detail), (area.name, ""), (f"Area {area.number}", ""), (str(area.number), "")]
    return [
        (
            f"<b>{theme.escape(name)}</b>{more}",
            round(BOLD_WIDENING * theme.text_width(name + more)),
        )
        for name, more in dict.fromkeys(forms)
    ]
