"""The line as a diagram to point at: the main path, branches below it, and a bar for each pattern.

Every station, area and pattern is a button, which assets/js/line/diagram.js turns into the selection.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard.reporting.figures.bands import band_stations
from model.core.branches import Pattern
from model.core.clock import duration
from model.core.scenario import Scenario
from model.core.track import Track
from model.editing.format_2 import depots_of

HINT = "Click a station to branch or turn there"
# In pixels. A longer line scrolls, so that each station can still be hit.
LEAST_STEP = 13
_MAX_NAMES_IN_A_ROW = 4
# About how much of a narrow diagram one letter takes, in per cent.
_LETTER = 1.3


def pointer(kind: str, name: str, content: Any = None, label: str | None = None, **props: Any) -> Component:
    """A button that selects something; see `editor.Selection`."""
    marks: dict[str, Any] = {"data-kind": kind, "data-name": name}
    if label:
        marks |= {"aria-label": label, "title": label}
    return html.Button(content, type="button", **marks, **props)


def diagram(scenario: Scenario) -> Component:
    track = scenario.track
    steps = _steps(track)
    along = [100 * (step - min(steps)) / (max(steps) - min(steps)) for step in steps]
    bands = band_stations(track)
    paths = [_path(scenario, along, bands, number) for number in range(len(bands))]
    bars = [] if scenario.has_zone else [_bar(scenario, along, each) for each in track.patterns]
    marks: dict[str, Any] = {"role": "toolbar", "aria-label": "Diagram of the line"}
    drawing = html.Div([*paths, *bars], style={"minWidth": LEAST_STEP * (max(steps) - min(steps))}, **marks)
    heading = html.Div(
        [html.Span(f"{summary(scenario)} · ■ depot"), html.Span(HINT)], className="diagram-heading hint"
    )
    kind = "with-zone" if scenario.has_zone else "with-branches" if track.branches else ""
    return html.Div([heading, html.Div(drawing, className="diagram-drawing")], className=kind)


def _steps(track: Track) -> list[int]:
    """How many stations up the track each is from the first."""
    steps = [0]
    for station, section in enumerate(track.sections, start=1):
        steps.append(steps[track.parent(station)] + (1 if section.upper == station else -1))
    return steps


def _span(*places: float) -> dict[str, str]:
    return {"left": f"{min(places):.3f}%", "width": f"{max(places) - min(places):.3f}%"}


def _path(scenario: Scenario, along: list[float], bands: list[list[int]], number: int) -> Component:
    """A branch's first station is its junction, which has its button on an earlier path."""
    track, band = scenario.track, bands[number]
    own = sorted(band[1:] if number else band, key=along.__getitem__)
    kind, style = "diagram-rail", _span(along[band[0]], along[band[-1]])
    if number:
        kind += f" fork-{track.branches[number - 1].side}"
        style["--paths-down"] = str(number - next(at for at, each in enumerate(bands) if band[0] in each))
    important = {*track.terminals, *track.ends, *(each.junction for each in track.branches)}
    named = [at for at in own if track.names[at] in important]
    is_crowded = not number and len(named) > _MAX_NAMES_IN_A_ROW
    names = [
        html.Div(list(_names(track, along, row)))
        for row in ((named[::2], named[1::2]) if is_crowded else (named,))
    ]
    depots = depots_of(scenario)
    stops = [_stop(track, track.names[at], along[at], depots) for at in own]
    areas = _zone(scenario, along) if scenario.has_zone else _areas(track, along, band)
    parts = [
        html.Div(className=kind, style=style),
        html.Div(names, className="diagram-names"),
        *stops,
        *areas,
    ]
    return html.Div(parts, className="diagram-path" + " crowded" * is_crowded)


def _stop(track: Track, name: str, place: float, depots: list[str]) -> Component:
    turns = any(name in each.between for each in track.patterns)
    label = name + ", trains turn" * turns + ", depot" * (name in depots)
    kind = "diagram-stop" + " turning" * turns + " depot" * (name in depots)
    return pointer("station", name, label=label, className=kind, style={"--along": f"{place:.3f}%"})


def _names(track: Track, along: list[float], named: list[int]) -> Iterator[Component]:
    """One row of names, each within the room that its neighbours leave."""
    # A name at the diagram's edge can spread only one way, so it takes more of the gap.
    shares = {at: 2 if along[at] in (0, 100) else 1 for at in named}
    bounds = [
        along[one] + (along[other] - along[one]) * shares[one] / (shares[one] + shares[other])
        for one, other in pairwise(named)
    ]
    for at, (left, right) in zip(named, pairwise([0, *bounds, 100]), strict=False):
        before, after = (
            _spacer(100 * room / (right - left)) for room in (along[at] - left, right - along[at])
        )
        name = html.Span(track.names[at], title=track.names[at])
        yield html.Div([before, name, after], className="diagram-name", style=_span(left, right))


def _spacer(width: float) -> Component:
    """Two of these give way equally to the name between them, which so is centred where it has room."""
    return html.I(style={"flex": f"0 {1000 / (width or 1):.1f} {width:.3f}%"})


def _zone(scenario: Scenario, along: list[float]) -> list[Component]:
    names, (first, last) = scenario.line.names, scenario.line.zone
    # Moved back by the same share of its own width, the caption stays within the track.
    middle = (along[first] + along[last]) / 2
    caption = {"left": f"{middle:.3f}%", "translate": f"-{middle:.3f}%"}
    return [
        html.Div(className="diagram-zone", style=_span(along[first], along[last])),
        html.Div(f"Zone: {names[first]} to {names[last]}", className="diagram-caption", style=caption),
    ]


def _areas(track: Track, along: list[float], band: list[int]) -> list[Component]:
    buttons = []
    for area in track.areas:
        # A section has the number of its outer station less one.
        sections = [track.sections[at - 1] for at in band[1:] if at - 1 in area.sections]
        if places := [along[at] for each in sections for at in each.ends("up")]:
            style = _span(*places)
            label = f"Area {area.name}"
            buttons.append(
                pointer("area", area.name, area.name, label, className="diagram-area", style=style)
            )
    return buttons


def _bar(scenario: Scenario, along: list[float], pattern: Pattern) -> Component:
    """A bar does not show which arm of a fork it takes, so its text names an end that is on a branch."""
    track, skips = scenario.track, pattern.skips or ()
    label = f"Pattern {pattern.name}: {' to '.join(pattern.between)}"
    label += f", skips {', '.join(skips)}" * bool(skips)
    forks = [end for end in pattern.between if end not in scenario.line.names and end not in pattern.name]
    text = " ↳ ".join([pattern.name, *forks])
    left, right = sorted(along[track.index[name]] for name in pattern.between)
    room = {"inside": right - left, "after": 100 - right, "before": left}
    place = "inside" if right - left >= _LETTER * len(text) else max(room, key=room.__getitem__)
    kind = f"diagram-bar text-{place}" + " short" * (not track.is_full_length(pattern))
    bar = pointer("pattern", pattern.name, html.Span(text), label, className=kind, style=_span(left, right))
    crosses = [html.I(style={"left": f"{along[track.index[name]]:.3f}%"}) for name in skips]
    return html.Div([bar, *crosses], className="diagram-pattern")


def summary(scenario: Scenario) -> str:
    """The line's size, in a few words."""
    track, names = scenario.track, scenario.line.names
    length = f" · {sum(each.km or 0 for each in track.sections):.1f} km" if track.has_km else ""
    main = track.stretch(names[0], names[-1])
    trip = f" · {duration(main.arrivals[-1])} end to end" if main else ""
    return f"{len(track.names)} stations{length}{trip}"
