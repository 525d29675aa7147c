"""Choose the two sides of the comparison, and the footing on which the plans on screen meet."""

from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, html, no_update
from dash.development.base_component import Component

from dashboard.state.catalogue import catalogue
from dashboard.state.compared_sides import USUAL_CHOICES, offered
from dashboard.state.stores import FOOTING, HAS_ZONE, SAVED
from model.optimise.baseline import DEFAULT_FOOTING

SIDES = {"compare-left": "Compare", "compare-right": "with"}
# A view takes these as its left choice, its right one, and a cue to redraw when a variant is renamed.
INPUTS = (*(Input(side, "value") for side in SIDES), Input(SAVED, "data"))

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
    options = _options(has_zone=catalogue().opening_scenario.has_zone)
    sides = [
        dmc.Select(
            id=name,
            label=label,
            data=options,
            value=choice,
            size="xs",
            allowDeselect=False,
            className="inline-choice",
            persistence=True,
            persistence_type="session",
        )
        for (name, label), choice in zip(SIDES.items(), USUAL_CHOICES, strict=True)
    ]
    named: dict[str, Any] = {"aria-label": "Footing"}
    footing = [
        dmc.Tooltip(html.Span("Footing", className="explained", tabIndex=0), label=FOOTING_MEANING),
        dmc.SegmentedControl(id="footing-choice", data=FOOTINGS, value=DEFAULT_FOOTING, size="xs", **named),
    ]
    return html.Div([*sides, html.Div(footing, className="footing")], className="compare-choices")


def register(app: Dash) -> None:
    @app.callback(
        [Output(side, "data") for side in SIDES],
        [Output(side, "value") for side in SIDES],
        Input(SAVED, "data"),
        # A choice that is kept over a reload may have been deleted since.
        Input("screens", "value"),
        Input(HAS_ZONE, "data"),
        [State(side, "value") for side in SIDES],
        prevent_initial_call=True,
    )
    def offer(_saved: Any, _screen: str, has_zone: bool, *chosen: str) -> list[Any]:
        """A side whose variant has gone falls back to the plan on screen."""
        choices = {choice for group in offered().values() for choice in group}
        kept = [
            no_update if choice in choices else usual
            for choice, usual in zip(chosen, USUAL_CHOICES, strict=True)
        ]
        return [*[_options(has_zone=has_zone)] * len(SIDES), *kept]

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


def _options(*, has_zone: bool) -> list[Any]:
    return [
        {"group": title, "items": [{"value": choice, "label": label} for choice, label in choices.items()]}
        for title, choices in offered(has_zone=has_zone).items()
    ]
