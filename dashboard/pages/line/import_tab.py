"""The Import tab: upload a feed, a table of stop times or a plan file, and open it as Today."""

from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, ctx, dcc, html, no_update, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.components import table_preview
from dashboard.components.panels import Panel
from dashboard.components.table_preview import TableFile, TableKind
from dashboard.components.uploaded import file_bytes
from dashboard.pages.compare.sides import SIDES
from dashboard.pages.line import import_notes
from dashboard.state.catalogue import catalogue
from dashboard.state.compared_sides import USUAL_CHOICES, imported_choice, offered
from dashboard.state.imports import store, uploads
from dashboard.state.imports.reading import imported_day, imported_plan, kind_of
from dashboard.state.stores import SAVED, SCENARIO, SHOWN
from dashboard.state.tables.trial import Outcome, applied
from dashboard.state.timetables import IMPROVED, OPENING, today_of
from model.core.clock import clock, duration
from model.core.fields import LONGEST_NAME
from model.formats.gtfs import RouteListing, list_routes
from model.formats.importing.exact import import_day
from model.formats.stop_times import read_timetable
from model.formats.stop_times.findings import PASSED_OVER
from model.formats.tables.account import Account
from model.validation.errors import InputError
from model.validation.phrases import counted

KINDS = {True: "Rail", False: "Other routes"}
TURNAROUNDS = [
    {"value": "own", "label": "As in the timetable"},
    *(
        {"value": str(seconds), "label": duration(seconds)}
        for seconds in (60, 90, 120, 150, 180, 240, 300, 360)
    ),
]
OPENED_DAY = "import-opened"
REPLACES = "Import replaces the scenario on screen; Undo brings it back."


def _layout() -> Component:
    button = dmc.Button("Upload a timetable…", id="feed-choose", variant="light", size="xs")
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
        dmc.MultiSelect(
            id="feed-together",
            label="With",
            data=[],
            value=[],
            searchable=True,
            placeholder="Other routes of this line",
            className="inline-choice feed-together",
            **waiting,
        ),
        dmc.Select(
            id="import-turnaround",
            label="Least turnaround",
            data=TURNAROUNDS,
            value="own",
            allowDeselect=False,
            className="inline-choice",
            size="xs",
        ),
        dmc.Button("Import", id="feed-import", **waiting),
        dmc.Button("Import and improve", id="feed-improve", variant="light", **waiting),
    ]
    limit: dict[str, Any] = {"data-largest": uploads.LARGEST_FEED, "data-too-large": uploads.TOO_LARGE}
    parts = [
        html.Div(tools, className="feed-tools", **limit),
        html.Div(id="feed-fault", role="alert"),
        html.P(id="feed-note", className="hint", role="status"),
        import_notes.layout(),
        # The key and name of the upload; for a feed, each route's busiest date and its companions.
        dcc.Store("feed"),
        dcc.Store(OPENED_DAY),
    ]
    return html.Div(parts, className="feed-tab")


def _register(app: Dash) -> None:
    _register_upload(app)
    _register_import(app)
    app.clientside_callback(
        ClientsideFunction("feed", "choose"),
        Output("feed-date", "value"),
        Output("feed-together", "value"),
        [Output(f"feed-{name}", "disabled") for name in ("route", "date", "together", "import")],
        Input("feed-route", "value"),
        Input("feed", "data"),
        prevent_initial_call=True,
    )
    app.clientside_callback("Boolean", Output("feed-improve", "disabled"), Input("feed-import", "disabled"))
    # Dash would first run every callback that may edit the scenario, and hold the graph up.
    app.clientside_callback(
        "(scenario) => void requestAnimationFrame(() => turnback.askAhead(scenario))",
        Input(OPENED_DAY, "data"),
        prevent_initial_call=True,
    )
    import_notes.register(app, TAB.name)


def _register_upload(app: Dash) -> None:
    @app.callback(
        # Emptied, so that the same file can be chosen again.
        Output("feed-upload", "contents"),
        Output("feed-fault", "children"),
        Output("feed-note", "children"),
        Output("feed", "data"),
        Output("feed-route", "data"),
        Output("feed-together", "data"),
        Output("feed-route", "value"),
        Input("feed-upload", "contents"),
        State("feed-upload", "filename"),
        State("import-turnaround", "value"),
        running=[(Output("feed-choose", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def upload(contents: str | None, name: str, least: str) -> list[Any]:
        if contents is None:
            raise PreventUpdate
        content = file_bytes(contents)
        try:
            if len(content) > uploads.LARGEST_FEED:
                raise InputError(uploads.TOO_LARGE)
            routes = list_routes(content) if kind_of(name) == "feed" else []
        except InputError as error:
            return [None, _fault(f"{name} was not used.", error), *[no_update] * 5]
        if kind_of(name) == "table":
            table_preview.show(TABLE, TableFile(content, name, least, None))
            return [None, *[no_update] * 6]
        held: dict[str, Any] = {"key": uploads.hold(content), "name": name}
        if not routes:
            return [None, None, f"{name} is uploaded. Import reads it.", held, [], [], None]
        held["busiest"] = {each.id: each.busiest_date for each in routes}
        held["together"] = {each.id: each.together for each in routes}
        others = [{"value": each.id, "label": _name(each)} for each in routes]
        return [None, None, _note(name, routes), held, _options(routes), others, routes[0].id]


def _register_import(app: Dash) -> None:
    @app.callback(
        Output("feed-fault", "children", allow_duplicate=True),
        Output("screens", "value", allow_duplicate=True),
        Output(SCENARIO, "data", allow_duplicate=True),
        Input("feed-import", "n_clicks"),
        Input("feed-improve", "n_clicks"),
        State("feed", "data"),
        *(State(name, "value") for name in ("feed-route", "feed-together", "feed-date", "import-turnaround")),
        State(SCENARIO, "data"),
        running=[(Output(name, "loading"), True, False) for name in ("feed-import", "feed-improve")],
        prevent_initial_call=True,
    )
    def bring_in(
        _imports: int,
        _improves: int,
        held: dict[str, Any],
        route: str,
        others: list[str],
        date: str | None,
        least: str,
        data: Any,
    ) -> list[Any]:
        try:
            content, name = uploads.held(held["key"]), held["name"]
            if kind_of(name) == "plan":
                imported = imported_plan(content, name, catalogue().accept(data))
                return [None, *_opened(*store.keep(imported, name[:LONGEST_NAME]))]
            routes = list(dict.fromkeys([route, *others]))
            choices = {str(key): str(value) for key, value in held.get("choices", {}).items()}
            imported = imported_day(content, name, routes, date or None, _seconds(least), choices)
            return [None, *_opened(*store.keep(imported))]
        except InputError as error:
            return [_fault("Nothing was imported.", error), no_update, no_update]


def _seconds(least: str) -> int | None:
    return int(least) if least.isdecimal() else None


def _read_table(file: TableFile, account: Account) -> Outcome:
    """The file's `setting` is the least turnaround. It stays held, to be imported again with another."""
    day, notes = read_timetable(file.data, file.name, account)
    said = [*notes.doubts, *(each for each in notes.assumptions if not each.startswith(PASSED_OVER))]

    def use() -> None:
        screen, scenario = _opened(*store.keep(import_day(day, notes, turnaround=_seconds(file.setting))))
        held = {"key": uploads.hold(file.data), "name": file.name, "choices": applied(account)}
        set_props("feed", {"data": held})
        set_props("feed-route", {"data": [], "value": None})
        set_props("feed-fault", {"children": None})
        set_props("feed-note", {"children": f"{file.name} is uploaded. Import reads it again."})
        set_props(SCENARIO, {"data": scenario})
        set_props("screens", {"value": screen})

    stations = {station for trip in day.trips for station in trip.stations}
    hours = f"{clock(day.trips[0].departure)} to {clock(max(trip.arrival for trip in day.trips))}"
    return Outcome(f"{counted(len(day.trips), 'trip')} at {len(stations)} stations, from {hours}", use, said)


def _opened(key: str, kept: store.KeptImport) -> list[Any]:
    """The screen and the scenario: it shows as Today or Improved, or in format 1 beside the plan."""
    set_props(import_notes.IMPORTED, {"data": key})
    if kept.scenario.has_zone:
        set_props(SAVED, {"data": offered()})
        for side, choice in zip(SIDES, (USUAL_CHOICES[0], imported_choice(key)), strict=True):
            set_props(side, {"value": choice})
        return ["compare", no_update]
    # Read and checked once here, and not by each of the requests that follow at the same moment.
    today_of(kept.scenario)
    if ctx.triggered_id == "feed-improve":
        set_props(SHOWN, {"data": IMPROVED})
        return ["compare", kept.scenario.to_dict()]
    set_props(SHOWN, {"data": OPENING})
    set_props(OPENED_DAY, {"data": kept.scenario.to_dict()})
    return ["plan", kept.scenario.to_dict()]


def _note(name: str, routes: list[RouteListing]) -> str:
    count = f"{len(routes):,} route{'s' * (len(routes) > 1)}"
    return (
        f"{name} has {count}. The date starts as the route's busiest, and routes that belong to its line are "
        f"chosen with it. {REPLACES}"
    )


def _options(routes: list[RouteListing]) -> list[Any]:
    return [
        {"group": title, "items": items}
        for is_rail, title in KINDS.items()
        if (items := [_option(route) for route in routes if route.is_rail == is_rail])
    ]


def _option(route: RouteListing) -> dict[str, str]:
    return {"value": route.id, "label": f"{_name(route)} · {route.first_date} to {route.last_date}"}


def _name(route: RouteListing) -> str:
    return (
        route.name if route.name.casefold().startswith(route.id.casefold()) else f"{route.id}: {route.name}"
    )


def _fault(outcome: str, error: InputError) -> list[Component]:
    causes = [html.P(fault.replace("The feed: is ", "It is ")) for fault in error.faults]
    return [html.B(f"{outcome} Your work is as it was."), *causes]


TABLE = TableKind("timetable", "Import a timetable", "Import this timetable", _read_table)
TAB = Panel("import", "Import", _layout, _register)
