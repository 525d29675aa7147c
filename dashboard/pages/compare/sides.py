"""Choose the two sides of the comparison, and the footing on which the plans on screen meet."""

from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component

from dashboard.components.views import if_changed
from dashboard.state.catalogue import catalogue
from dashboard.state.compared_sides import USUAL_CHOICES, offered, usual_choices
from dashboard.state.stores import EDIT_LOG, FOOTING, ON_SHOW, SAVED, opening_on
from dashboard.state.timetables import LABELS
from model.optimise.baseline import DEFAULT_FOOTING

SIDES = {"compare-left": "Compare", "compare-right": "with"}
# A view takes these as its left choice, its right one, and a cue to redraw when a variant is renamed.
INPUTS = (*(Input(side, "value") for side in SIDES), Input(SAVED, "data"))

# Whether the edited timetable is a recovery. It changes far less often than the edits do.
HAS_INCIDENT = "has-incident"

FOOTINGS = [
    {"value": "like-for-like", "label": "Like for like"},
    {"value": "services", "label": "Same services"},
    {"value": "fleet", "label": "Same fleet"},
]
FOOTING_MEANING = (
    "Like for like: full-length operation has the fewest trains that keep the zone as near its targets. "
    "Same services: it runs as many trips, and is planned alone at the same weight. "
    "Same fleet: it has no more trains than the short-turn plan, and spreads those trips as best it can."
)


def layout() -> Component:
    on_show = opening_on(catalogue().opening_scenario)
    options = _options(on_show)
    sides = [
        dmc.Select(
            id=name,
            label=label,
            data=options,
            value=choice,
            size="xs",
            allowDeselect=False,
            className="inline-choice",
            hiddenInputProps={"id": f"{name}-chosen"},
        )
        for (name, label), choice in zip(SIDES.items(), usual_choices(on_show), strict=True)
    ]
    named: dict[str, Any] = {"aria-label": "Footing"}
    footing = [
        dmc.Tooltip(html.Span("Footing", className="explained", tabIndex=0), label=FOOTING_MEANING),
        dmc.SegmentedControl(id="footing-choice", data=FOOTINGS, value=DEFAULT_FOOTING, size="xs", **named),
    ]
    pairs = {name: usual_choices(name) for name in ("", *LABELS)}
    usual = dcc.Store("usual-sides", data={"pairs": pairs, "plans": USUAL_CHOICES})
    return html.Div(
        [*sides, html.Div(footing, className="footing"), usual, dcc.Store(HAS_INCIDENT, data=False)],
        className="compare-choices",
    )


def register(app: Dash) -> None:
    @app.callback(
        [Output(side, "data") for side in SIDES],
        [Output(side, "value") for side in SIDES],
        Input(SAVED, "data"),
        # A choice that is kept over a reload may have been deleted since.
        Input("screens", "value"),
        Input(ON_SHOW, "data"),
        Input(HAS_INCIDENT, "data"),
        State("compare-left", "data"),
        [State(side, "value") for side in SIDES],
        prevent_initial_call=True,
    )
    def offer(
        _saved: Any, _screen: str, on_show: str | None, incident: Any, listed: Any, *chosen: str
    ) -> list[Any]:
        """A side whose variant has gone falls back to the usual one."""
        options = _options(on_show, incident=bool(incident))
        choices = {item["value"] for group in options for item in group["items"]}
        kept = [
            no_update if choice in choices else usual
            for choice, usual in zip(chosen, usual_choices(on_show), strict=True)
        ]
        return [*[if_changed(options, listed)] * len(SIDES), *kept]

    app.clientside_callback(
        "(log, was) => (Boolean(log?.beside.length) === was ? dash_clientside.no_update : !was)",
        Output(HAS_INCIDENT, "data"),
        Input(EDIT_LOG, "data"),
        State(HAS_INCIDENT, "data"),
    )
    app.clientside_callback(
        ClientsideFunction("sides", "follow"),
        Input(ON_SHOW, "data"),
        *(Input(side, "value") for side in SIDES),
        State("usual-sides", "data"),
    )
    app.clientside_callback(
        ClientsideFunction("compare", "footing"),
        Output(FOOTING, "data"),
        Output("footing-choice", "value"),
        Output("footing-choice", "disabled"),
        Input(FOOTING, "data"),
        Input("footing-choice", "value"),
        [Input(side, "value") for side in SIDES],
        prevent_initial_call=True,
    )


def _options(on_show: str | None, *, incident: bool = False) -> list[Any]:
    return [
        {"group": title, "items": [{"value": choice, "label": label} for choice, label in choices.items()]}
        for title, choices in offered(on_show, incident=incident).items()
    ]
