"""The list of saved variants in the drawer. It is read afresh each time, since other tabs change it too."""

import time
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component

from dashboard.reporting import wording
from dashboard.state.compared_sides import offered
from dashboard.state.stores import SAVED
from dashboard.state.variants import store
from dashboard.state.variants.variant import Variant
from model.core.fields import LONGEST_NAME
from model.validation.errors import InputError

# Set to have the list read again; assets/js/variants/variants.js does so when the user comes back to the tab.
REFRESH = "variants-refresh"
NONE_YET = "None yet. Saved variants can be opened again, and set side by side on the Compare screen."


def layout() -> Component:
    return html.Section([html.H3("Saved"), html.Div(id="variant-list"), dcc.Store(REFRESH)])


def refresh(*, renaming: str | None = None, removing: str | None = None) -> None:
    """Call from within a callback. Each key is of a variant whose row asks for a name, or a confirmation."""
    set_props(REFRESH, {"data": {"at": time.time(), "renaming": renaming, "removing": removing}})


def register(app: Dash) -> None:
    @app.callback(
        Output("variant-list", "children"),
        Output(SAVED, "data"),
        Input(REFRESH, "data"),
        Input("variants-button", "n_clicks"),
        State(SAVED, "data"),
        prevent_initial_call=True,
    )
    def read(request: dict[str, Any] | None, _clicks: int, known: Any) -> tuple[list[Component], Any]:
        choices = offered()
        asked = request or {}
        return _list(asked.get("renaming"), asked.get("removing")), no_update if choices == known else choices


def _list(renaming: str | None, removing: str | None) -> list[Component]:
    saved, deleted = store.listing(), store.listing(deleted=True).variants
    rows = [
        _renaming(key, variant) if key == renaming else _row(key, variant, "open", "rename", "delete")
        for key, variant in saved.variants.items()
    ]
    parts: list[Component] = [html.Ul(rows) if rows else html.P(NONE_YET, className="hint")]
    if saved.faults:
        heading = html.P(f"In {store.folder()}, these cannot be opened:")
        parts.append(html.Div([heading, *map(html.P, saved.faults)], className="variant-faults"))
    if deleted:
        rows = [
            _removing(key, variant) if key == removing else _row(key, variant, "restore", "remove")
            for key, variant in deleted.items()
        ]
        parts.append(html.Details([html.Summary(f"Deleted ({len(rows):,})"), html.Ul(rows)], key="deleted"))
    return parts


def _row(key: str, variant: Variant, *actions: str) -> Component:
    figures, saved = _figures(variant), variant.saved.astimezone()
    return html.Li(
        [
            html.B(variant.name),
            html.Div([_button(key, action, action.capitalize(), variant) for action in actions]),
            html.P(f"{figures} · {saved.day} {saved:%b %Y, %H:%M}", className="hint"),
            html.P(variant.settings.scenario.name, className="hint"),
        ],
        key=key,
    )


def _figures(variant: Variant) -> str:
    try:
        lead = variant.lead
    except InputError:
        return "Its timetable is missing"
    fleet = wording.trains(lead.measures.fleet) + " (estimate)" * lead.plan.chains_inferred
    return f"{fleet}, {wording.seconds(lead.measures.deviation)} of deviation"


def _renaming(key: str, variant: Variant) -> Component:
    field = dmc.TextInput(
        id={"new-name": key},
        value=variant.name,
        size="xs",
        inputProps={"maxLength": LONGEST_NAME, "autoFocus": True, "aria-label": "New name"},
    )
    buttons = [_button(key, "name", "Rename", variant), _button(key, "cancel", "Cancel", variant)]
    return html.Li([field, html.Div(buttons)], key=f"{key}-renaming")


def _removing(key: str, variant: Variant) -> Component:
    buttons = [_button(key, "erase", "Remove for good", variant), _button(key, "keep", "Keep", variant)]
    warning = html.P("It cannot be restored afterwards.", className="hint", role="alert")
    return html.Li([html.B(variant.name), html.Div(buttons), warning], key=key)


def _button(key: str, action: str, text: str, variant: Variant) -> Component:
    named: dict[str, Any] = {"aria-label": f"{text} {variant.name}"}
    look: Any = "subtle" if action in ("rename", "delete", "cancel", "remove") else "light"
    if action == "erase":
        look, named["color"] = "filled", "red.9"
    return dmc.Button(text, id={"variant": key, "action": action}, variant=look, size="compact-xs", **named)
