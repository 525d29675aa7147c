"""The GTFS tab: upload a feed, choose a route and a date, and import them."""

from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.components.panels import Panel
from dashboard.components.uploaded import file_bytes
from dashboard.pages.line import published_view
from dashboard.state.compared_sides import offered
from dashboard.state.feeds import imports, uploads
from dashboard.state.stores import SAVED, SCENARIO
from model.formats.gtfs import RouteListing, import_feed, list_routes
from model.validation.errors import InputError

KINDS = {True: "Rail", False: "Other routes"}


def _layout() -> Component:
    button = dmc.Button("Upload a GTFS zip…", id="feed-choose", variant="light", size="xs")
    waiting: dict[str, Any] = {"size": "xs", "disabled": True}
    tools = [
        dcc.Upload(button, id="feed-upload", max_size=uploads.LARGEST_FEED),
        dmc.Select(
            id="feed-route",
            label="Route",
            data=[],
            searchable=True,
            allowDeselect=False,
            nothingFoundMessage="No such route",
            className="inline-choice feed-route",
            **waiting,
        ),
        dmc.DateInput(
            id="feed-date", label="Date", valueFormat="YYYY-MM-DD", className="inline-choice", **waiting
        ),
        dmc.Button("Import", id="feed-import", **waiting),
    ]
    limit: dict[str, Any] = {"data-largest": uploads.LARGEST_FEED, "data-too-large": uploads.TOO_LARGE}
    parts = [
        html.Div(tools, className="feed-tools", **limit),
        html.Div(id="feed-fault", role="alert"),
        html.P(id="feed-note", className="hint", role="status"),
        published_view.layout(),
        # The key of the upload, and each route's busiest date.
        dcc.Store("feed"),
    ]
    return html.Div(parts, className="feed-tab")


def _register(app: Dash) -> None:
    _register_upload(app)
    _register_import(app)
    app.clientside_callback(
        ClientsideFunction("feed", "choose"),
        Output("feed-date", "value"),
        [Output(name, "disabled") for name in ("feed-route", "feed-date", "feed-import")],
        Input("feed-route", "value"),
        Input("feed", "data"),
        prevent_initial_call=True,
    )
    published_view.register(app, TAB.name)


def _register_upload(app: Dash) -> None:
    @app.callback(
        # Emptied, so that the same file can be chosen again.
        Output("feed-upload", "contents"),
        Output("feed-fault", "children"),
        Output("feed-note", "children"),
        Output("feed", "data"),
        Output("feed-route", "data"),
        Output("feed-route", "value"),
        Input("feed-upload", "contents"),
        State("feed-upload", "filename"),
        running=[(Output("feed-choose", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def upload(contents: str | None, name: str) -> list[Any]:
        if contents is None:
            raise PreventUpdate
        content = file_bytes(contents)
        try:
            if len(content) > uploads.LARGEST_FEED:
                raise InputError(uploads.TOO_LARGE)
            routes = list_routes(content)
        except InputError as error:
            return [None, _fault(f"{name} was not used.", error), *[no_update] * 4]
        feed = {"key": uploads.hold(content), "busiest": {each.id: each.busiest_date for each in routes}}
        return [None, None, _note(name, routes), feed, _options(routes), routes[0].id]


def _register_import(app: Dash) -> None:
    @app.callback(
        Output("feed-fault", "children", allow_duplicate=True),
        Output(SCENARIO, "data", allow_duplicate=True),
        Output(published_view.IMPORTED, "data"),
        Output(SAVED, "data", allow_duplicate=True),
        Input("feed-import", "n_clicks"),
        State("feed", "data"),
        State("feed-route", "value"),
        State("feed-date", "value"),
        running=[(Output("feed-import", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def bring_in(_clicks: int, feed: dict[str, Any], route: str, date: str | None) -> list[Any]:
        try:
            imported = import_feed(uploads.held(feed["key"]), route, date or None)
            key = imports.keep(imported)
        except InputError as error:
            return [_fault("Nothing was imported.", error), *[no_update] * 3]
        return [None, imported.scenario.to_dict(), key, offered()]


def _note(name: str, routes: list[RouteListing]) -> str:
    count = f"{len(routes):,} route{'s' * (len(routes) > 1)}"
    return (
        f"{name} has {count}. The date starts as the route's busiest. "
        "Import replaces the scenario on screen; Undo brings it back."
    )


def _options(routes: list[RouteListing]) -> list[Any]:
    return [
        {"group": title, "items": items}
        for is_rail, title in KINDS.items()
        if (items := [_option(route) for route in routes if route.is_rail == is_rail])
    ]


def _option(route: RouteListing) -> dict[str, str]:
    name = (
        route.name if route.name.casefold().startswith(route.id.casefold()) else f"{route.id}: {route.name}"
    )
    return {"value": route.id, "label": f"{name} · {route.first_date} to {route.last_date}"}


def _fault(outcome: str, error: InputError) -> list[Component]:
    causes = [html.P(fault.replace("The feed: is ", "It is ")) for fault in error.faults]
    return [html.B(f"{outcome} Your work is as it was."), *causes]


TAB = Panel("gtfs", "GTFS feed", _layout, _register)
