"""What can be done with the station, area or pattern that is selected in the diagram."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard.pages.line.diagram import pointer
from model.core.scenario import Scenario
from model.core.track import Track
from model.editing.branches import sides_at
from model.editing.format_2 import depots_of
from model.editing.lookup import named, require_stations
from model.editing.patterns import turning_at

BRANCH_HINT = "A line for each, going outward: its name, then the time and any km from the one before."


def station_form(scenario: Scenario, name: str) -> list[Component]:
    track = scenario.track
    require_stations(track, name)
    has_depot = name in depots_of(scenario)
    parts = [
        html.Form([_name_field(name), _action("rename-station", "Rename")], className="editor-row"),
        _action("remove-depot", "Remove the depot") if has_depot else _action("add-depot", "Add a depot"),
        *_turning_actions(track, name),
        pointer("new-pattern", name, "Add a pattern from here…", className="editor-action"),
        pointer("new-branch", name, "Add a branch here…", className="editor-action"),
    ]
    if name not in scenario.line.names:
        parts.append(_action("remove-branch", "Remove this branch"))
    return [_title(name), *parts]


def _turning_actions(track: Track, name: str) -> list[Component]:
    if name in track.ends:
        return []
    served = [set(each.between) for each in track.patterns if not each.skips]
    ends = [end for end in track.names if end in track.ends and track.stretch(end, name)]
    actions = [
        _action("turn", f"Turn trains here, back to {end}", track.index[end])
        for end in ends
        if {end, name} not in served
    ]
    return (
        [*actions, _action("stop-turning", "Stop turning trains here")]
        if turning_at(track, name)
        else actions
    )


def new_pattern_form(scenario: Scenario, start: str, end: str | None) -> list[Component]:
    """While it is open, pointing at a station chooses the other end."""
    require_stations(scenario.track, start, end or start)
    marks: dict[str, Any] = {"data-pattern-from": start}
    if end in (None, start):
        return [_title(f"Pattern from {start}"), html.P("Now point at its other end.", **marks)]
    fields = [
        _name_field("", placeholder="After its ends"),
        _skips_field(scenario.track, (start, str(end)), ()),
        _action("add-pattern", "Add the pattern"),
    ]
    return [_title(f"Pattern from {start} to {end}"), html.Form(fields, **marks)]


def pattern_form(scenario: Scenario, name: str) -> list[Component]:
    pattern = named(scenario.patterns, name, "pattern")
    fields = [
        _name_field(name),
        _skips_field(scenario.track, pattern.between, pattern.skips or ()),
        _action("change-pattern", "Apply"),
    ]
    title = _title(f"Pattern from {' to '.join(pattern.between)}")
    return [title, html.Form(fields), _action("remove-pattern", "Remove the pattern")]


def area_form(scenario: Scenario, name: str) -> list[Component]:
    area = named(scenario.areas, name, "area")
    return [
        _title(f"Area from {' to '.join(area.between)}"),
        html.Form([_name_field(name), _action("rename-area", "Rename")], className="editor-row"),
        html.P("Areas follow the patterns. Set its headways on the left.", className="hint"),
    ]


def new_branch_form(scenario: Scenario, junction: str) -> list[Component]:
    track = scenario.track
    require_stations(track, junction)
    sides = sides_at(track, junction)
    names = scenario.line.names
    labels = {"up": f"right (the {names[-1]} side)", "down": f"left (the {names[0]} side)"}
    choices = [dmc.Radio(label=labels[side], value=side, size="xs") for side in sides]
    fields = [
        dmc.RadioGroup(choices, id=_field_id("side"), label="It forks to the", value=sides[0], size="xs"),
        dmc.Textarea(
            id=_field_id("stations"),
            label="Its stations",
            description=BRANCH_HINT,
            placeholder="Elm, 2:30\nFir, 3:00, 2.4",
            value="",
            autosize=True,
            minRows=3,
            size="xs",
        ),
        _action("add-branch", "Add the branch"),
    ]
    return [_title(f"Branch at {junction}"), html.Form(fields)]


def done_form(notes: Sequence[str]) -> list[Component]:
    return [_title("Changed"), html.Div(html.Ul([html.Li(note) for note in notes]), role="status")]


def _title(text: str) -> Component:
    return html.H2(text, tabIndex=-1)


def _action(name: str, label: str, station: int = -1) -> Component:
    """See `editor.ACTIONS`. `station` is the number of a second station that the action needs."""
    return html.Button(label, id={"line-action": name, "station": station}, className="editor-action")


def _field_id(name: str) -> dict[str, Any]:
    return {"line-field": name}


def _name_field(name: str, placeholder: str = "") -> Component:
    return dmc.TextInput(id=_field_id("name"), label="Name", value=name, placeholder=placeholder, size="xs")


def _skips_field(track: Track, ends: Sequence[str], skips: Sequence[str]) -> Component:
    return dmc.MultiSelect(
        id=_field_id("skips"),
        label="Stations skipped",
        data=[track.names[at] for at in track.way(*ends)[1:-1]],
        value=list(skips),
        searchable=True,
        size="xs",
    )
