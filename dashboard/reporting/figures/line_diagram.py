"""The line as on a platform's map: its stations, its areas, and how far each pattern runs."""

from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme
from dashboard.reporting.figures.bands import Bands, even_bands
from dashboard.reporting.figures.station_labels import station_labels, thinned
from dashboard.reporting.figures.theme import Spec
from model.core.branches import Pattern
from model.core.scenario import Scenario
from model.core.track import Track, TrackArea

# More names than this would run into each other.
MAX_LABELS = 40
# With more patterns than this, their lines are thinner and go unnamed.
MAX_NAMED_PATTERNS = 4
LABEL_WIDTH = 130
HEIGHT = 2.6
LOWEST, ROOM = 0.35, 1.8
# The diagram's width in the pixels of `theme.text_width`, whose type is smaller than an area's name.
_HEADINGS_WIDTH = 520


def line_diagram(scenario: Scenario) -> Figure:
    """Stations are evenly spaced, so that as many as possible are named. Branches follow the main path."""
    track = scenario.track
    bands, count = even_bands(track), len(track.patterns)
    end = max(bands.rows[-1].values())
    areas = sorted((span, area) for area in track.areas for span in bands.spans(area.sections))
    names = [
        _name(f"<b>{_area_name(area, (stop - start) / end)}</b>", (start + stop) / 2, HEIGHT - 0.5)
        for (start, stop), area in areas
    ]
    traces, named = [], count <= MAX_NAMED_PATTERNS
    for number, pattern in enumerate(track.patterns):
        level = LOWEST + ROOM * number / count
        traces.append(_route(track, bands, pattern, level, 1 if named else max(0.3, 5 / (count + 2))))
        if named:
            start, stop = max(bands.spans(_sections(track, pattern)), key=lambda span: span[1] - span[0])
            names.append(
                _name(traces[-1]["name"] + " services" * scenario.has_zone, (start + stop) / 2, level)
            )
    layout = {
        "margin": {"l": 100, "r": 24, "t": 4, "b": 110},
        "xaxis": _station_axis(track, bands, end),
        "yaxis": {"range": [0, HEIGHT], "visible": False, "fixedrange": True},
        "shapes": [_shade(area.number, *span) for span, area in areas],
        "annotations": names,
        "showlegend": False,
        "hovermode": False,
        "meta": {},
    }
    return theme.figure(scenario, traces, layout)


def _area_name(area: TrackArea, share: float) -> str:
    fits = theme.text_width(area.name) < share * _HEADINGS_WIDTH
    return theme.escape(area.name) if fits else str(area.number)


def _sections(track: Track, pattern: Pattern) -> tuple[int, ...]:
    stretch = track.stretch(*pattern.between)
    return stretch.sections if stretch else ()


def _route(track: Track, bands: Bands, pattern: Pattern, level: float, scale: float) -> Spec:
    """A ring for each stop, larger at the pattern's ends. The line breaks where it takes a branch."""
    stations = {place: track.names[at] for row in bands.rows for at, place in row.items()}
    sizes = dict.fromkeys(pattern.skips or (), 0) | dict.fromkeys(pattern.between, 14)
    places: list[int | None] = []
    for start, stop in bands.spans(_sections(track, pattern)):
        places += [*range(int(start), int(stop) + 1), None]
    colour = theme.SLATE if track.ends.issuperset(pattern.between) else theme.BLUE
    return {
        "type": "scatter",
        "name": theme.escape(theme.shortened(pattern.name, 300)),
        "x": places,
        "y": [level] * len(places),
        "mode": "lines+markers",
        "line": {"color": colour, "width": 5 * scale},
        "marker": {
            "size": [0 if at is None else scale * sizes.get(stations[at], 8) for at in places],
            "color": "#fff",
            "opacity": 1,
            "line": {"color": colour, "width": 2 * scale},
        },
        "cliponaxis": False,
    }


def _station_axis(track: Track, bands: Bands, end: float) -> Spec:
    shown = thinned(station_labels(track, bands, LABEL_WIDTH), end / MAX_LABELS)
    return {
        "range": [-0.01 * end, 1.01 * end],
        "fixedrange": True,
        "tickvals": [label.level for label in shown],
        "ticktext": [label.text for label in shown],
        "tickangle": -45,
        "showgrid": False,
        "zeroline": False,
    }


def _shade(area: int, start: float, stop: float) -> Spec:
    box = {"type": "rect", "x0": start, "x1": stop, "y0": 0, "y1": HEIGHT, "layer": "below"}
    return box | {"fillcolor": theme.area_fill(area), "line": {"color": theme.GRID, "width": 1}}


def _name(text: str, x: float, y: float) -> Spec:
    place = {"x": x, "y": y, "yanchor": "bottom", "yshift": 10}
    return place | {"text": text, "showarrow": False, "font": {"size": 14}}
