"""The GTFS dialog's field for coordinates, which are typed, pasted or uploaded."""

import csv
import io
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, State, dcc, set_props
from dash.development.base_component import Component

from dashboard.components import table_preview
from dashboard.components.table_preview import TableFile, TableKind
from dashboard.state.stores import SCENARIO
from dashboard.state.tables.trial import Outcome
from model.core.line import Station
from model.core.scenario import Scenario
from model.formats.coordinates_table import with_coordinates
from model.formats.tables.account import Account
from model.formats.timetables.feed_details import is_placed
from model.validation.errors import InputError
from model.validation.phrases import some

TYPED = "The table"

# assets/js/tables/pasted-coordinates.js fills the store.
_FIELD, _UPLOAD, _PASTED = "feed-coordinates", "coordinates-upload", "coordinates-pasted"


def layout() -> list[Component]:
    field = dmc.Textarea(
        id=_FIELD,
        label="Station coordinates",
        description="Add degrees to each name (48.853, 2.349), or paste a table of names and degrees.",
        autosize=True,
        maxRows=7,
        spellCheck=False,
    )
    button = dmc.Button("Upload coordinates…", variant="light", size="xs", mt=6)
    return [field, dcc.Upload(button, id=_UPLOAD), dcc.Store(_PASTED)]


def register(app: Dash) -> None:
    table_preview.show_uploads(app, _UPLOAD, TABLE, State(_FIELD, "value"))

    @app.callback(
        Input(_PASTED, "data"), State(_FIELD, "value"), State(SCENARIO, "data"), prevent_initial_call=True
    )
    def paste(pasted: dict[str, Any], typed: str | None, data: Any) -> None:
        text = str(pasted["text"]).encode(errors="replace")
        table_preview.show(TABLE, TableFile(text, table_preview.PASTED, typed or "", data))


def table_to_fill(scenario: Scenario) -> str:
    """A line for each station that has no coordinates; empty if all have them."""
    return _text(each for each in scenario.track.stations if not is_placed(each))


def _read(file: TableFile, account: Account) -> Outcome:
    """The table adds to what was typed in the field, which is the file's `setting`."""
    before = typed = file.scenario
    with suppress(InputError):
        typed = with_coordinates(before, file.setting.encode(errors="replace"), TYPED)
    stations = with_coordinates(typed, file.data, file.name, account).track.stations
    lacking = [each.name for each in stations if not is_placed(each)]
    text = _text(
        new
        for new, old in zip(stations, before.track.stations, strict=True)
        if new != old or not is_placed(new)
    )
    return Outcome(
        f"{len(stations) - len(lacking)} of {len(stations)} stations have coordinates",
        lambda: set_props(_FIELD, {"value": text, "error": None}),
        [f"Still without: {some(lacking)}."] if lacking else [],
    )


def _text(stations: Iterable[Station]) -> str:
    rows = [(each.name, each.lat, each.lon) if is_placed(each) else (each.name, "") for each in stations]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([("name", "lat", "lon"), *rows] if rows else [])
    return text.getvalue().rstrip()


TABLE = TableKind("coordinates", "Coordinates from a table", "Use these coordinates", _read)
