"""The Variants drawer: save what is on screen under a name, and open, rename or delete what is saved."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, dcc, html
from dash.development.base_component import Component

from dashboard.components import notices
from dashboard.pages.variants import sharing, variant_list
from dashboard.state.editing.edit_log import EditLog
from dashboard.state.editing.steps import mark_saved
from dashboard.state.result import Result
from dashboard.state.stores import RESULT
from dashboard.state.variants import store
from dashboard.state.variants.variant import Variant
from model.core.fields import LONGEST_NAME
from model.validation.errors import InputError, TurnbackError

KEPT = "Keeps the settings and this very plan, on this computer."


def layout() -> Component:
    name = dmc.TextInput(
        id="variant-name",
        label="Save the plan on screen as",
        placeholder="Tighter morning peak",
        value="",
        inputProps={"maxLength": LONGEST_NAME, "data-autofocus": True},
    )
    saving = [html.Div([name, dmc.Button("Save", id="variant-save")], className="field-row")]
    drawer = dmc.Drawer(
        [
            html.Section([*saving, html.P(KEPT, className="hint")]),
            variant_list.layout(),
            sharing.layout(),
        ],
        id=sharing.DRAWER,
        title="Variants",
        position="right",
        size=420,
        overlayProps={"backgroundOpacity": 0.15},
        closeButtonProps={"aria-label": "Close"},
        classNames={"content": "variants"},
    )
    button = dmc.Button("Variants", id="variants-button", variant="default", size="xs")
    return html.Div([button, drawer, notices.layout(), dcc.Store(sharing.LINK)], className="variants-tool")


def register(app: Dash) -> None:
    variant_list.register(app)
    sharing.register(app)
    app.clientside_callback(
        ClientsideFunction("variants", "show"),
        Output(sharing.DRAWER, "opened"),
        Input("variants-button", "n_clicks"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("variant-name", "value"),
        Output("variant-name", "error"),
        Input("variant-save", "n_clicks"),
        Input("variant-name", "n_submit"),
        State("variant-name", "value"),
        State(RESULT, "data"),
        *sharing.SETTINGS,
        running=[(Output("variant-save", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def save(_clicks: int, _submits: int, name: str, result: Any, *settings: Any) -> tuple[str, str | None]:
        if not name.strip():
            return name, "Give the variant a name."
        if not result:
            return name, "There is no plan yet. Try again in a moment."
        try:
            variant = Variant.of(name, sharing.settings_of(*settings), Result(result))
            key = store.save(variant)
            if variant.settings.edit_log:
                mark_saved(EditLog.model_validate(settings[-1]))
            notices.tell(f"Saved “{store.load(key).name}”.")
        except TurnbackError as error:
            return name, str(error)
        variant_list.refresh()
        return "", None

    @app.callback(
        Input({"variant": ALL, "action": ALL}, "n_clicks"),
        Input({"new-name": ALL}, "n_submit"),
        State({"new-name": ALL}, "value"),
        prevent_initial_call=True,
    )
    def act(_clicks: Any, _submits: Any, new_names: list[str]) -> None:
        # Buttons also report in when they are laid out, with no click.
        if len(ctx.triggered) != 1 or not ctx.triggered[0]["value"]:
            return
        source = ctx.triggered_id
        key, action = source.get("variant") or source["new-name"], source.get("action", "name")
        try:
            _act(action, key, "".join(new_names))
        except InputError as error:
            notices.complain("Nothing was changed", error)
            variant_list.refresh(renaming=key if action == "name" else None)
        else:
            variant_list.refresh(
                renaming=key if action == "rename" else None, removing=key if action == "remove" else None
            )


def _act(action: str, key: str, new_name: str) -> None:
    if action == "open":
        variant = store.load(key)
        sharing.put_on_screen(variant.settings, f"“{variant.name}”", variant=key)
    elif action == "name":
        store.rename(key, new_name)
    elif action == "delete":
        store.delete(key)
    elif action == "restore":
        store.restore(key)
    elif action == "erase":
        store.remove(key)
