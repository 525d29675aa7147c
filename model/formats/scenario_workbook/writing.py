"""Write a scenario and its demand as a workbook, to be edited and opened again."""

import io
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from typing import Any

from model.core.clock import clock, duration
from model.core.scenario import Scenario
from model.formats.demand.reading import ESTIMATE
from model.formats.demand.sources import demand_for, is_bundled
from model.formats.scenario_workbook import layout
from model.formats.scenario_workbook.layout import Key
from model.formats.station_table import CELL_COLUMNS, station_cells
from model.formats.tables.cells import Cell
from model.passengers.demand import Demand
from model.validation.errors import InputError

MAX_TRIP_ROWS = 300_000  # beyond this, the workbook could not be opened again

_DOWN = "Fill a _down column only where that direction differs."
_NOTES = {
    layout.SETTINGS: [
        "Edit the sheets, save, and open this workbook on Turnback's Line screen.",
        "Write a duration as 2:30 or 150 (seconds). An empty value takes the default.",
    ],
    layout.STATIONS: [
        "A row for each station, in the up direction. Only name and run are required.",
        f"A run is the time from the row above, so the first row has none. {_DOWN}",
        "Under can_turn, write yes where trains can turn back, or no where they cannot. Empty means all can.",
    ],
    "Terminals": [
        "Optional. A row for each station that has limits of its own when trains turn there.",
        "Berths: the most trains standing at once. An empty turnaround takes the one in Settings.",
    ],
    "Intervals": [
        "The day, back to back. Area 2 is the zone; area 1 is the rest of the line.",
        f"Empty the services columns when you change times or headways. {_DOWN}",
    ],
    layout.DEMAND: ["Optional. Passengers by the time at which they reach their origin."],
}
_MEANINGS = {
    "format": "The version of this layout; leave it",
    "name": "The title of pages and reports",
    "line > short_turn": "The two stations between which short services run",
    "line > depots": "Stations with a depot, one to a cell; empty for every terminal",
    "line > coordinates_credit": "Where lat and lon come from",
    "limits > headway": "Least and most time between trains",
    "limits > turnaround": "Least and most time for a train to turn",
    "limits > max_fleet": "The most trains that a plan may need",
    "limits > balanced": "true if each depot must end the day as it began",
    "objective > deviation_weight": "From 0 (fewest trains) to 1 (most even headways)",
    "objective > scales": "F1 and F2 of the objective; best left empty",
    "train > capacity": "Passengers on board at a load factor of 1",
    "operator > name": "For a GTFS export: who runs the line",
    "operator > url": "Its web address",
    "operator > timezone": "Such as Europe/Paris",
    "passengers > demand": "A bundled demand, used while the Demand sheet is unchanged",
    "passengers > demand_times": "entry or exit: when the Demand sheet's trips are timed",
    "passengers > crush_load": "The load factor at which nobody else can board",
    "passengers > longest_wait": "Those who would wait longer are unserved",
    "passengers > change_share": "Share who take a short service and change at its end",
    "passengers > growth": "A factor on all demand",
    "passengers > target_load_factor": "What headways set from demand aim for",
    "passengers > stations_shown": "For the load charts: a station of area 1, then of area 2",
}


def scenario_to_workbook(scenario: Scenario) -> bytes:
    import xlsxwriter

    tables, demand = _contents(scenario)
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        _add_sheet(book, layout.SETTINGS, ["setting", "meaning", "value", "second value"], _settings(tables))
        stations = map(station_cells, scenario.line.stations)
        rows = [[cells.get(column, "") for column in CELL_COLUMNS] for cells in stations]
        _add_sheet(book, layout.STATIONS, CELL_COLUMNS, rows)
        for name, (table, keys) in layout.record_sheets().items():
            header = [column for key in keys for column in key.columns]
            _add_sheet(book, name, header, [_record(each, keys) for each in tables.get(table, ())])
        header = ["start", "end", "origin", "destination", "passengers"]
        basis = [f"{ESTIMATE} {demand.label}"] if demand and demand.estimated else []
        _add_sheet(book, layout.DEMAND, header, _trips(demand, scenario) if demand else [], basis)
    return file.getvalue()


def _contents(scenario: Scenario) -> tuple[dict[str, Any], Demand | None]:
    """The Demand sheet takes the place of a demand file."""
    demand = demand_for(scenario)
    if demand is None or is_bundled(scenario):
        return scenario.to_dict(), demand
    if demand.estimated:
        return scenario.changed(passengers={"demand": None, "demand_times": "entry"}).to_dict(), demand
    # Counted trips keep the times that they came with, to be moved again when they are read.
    as_timed = demand_for(scenario.changed(passengers={"demand_times": "entry"}))
    return scenario.changed(passengers={"demand": None}).to_dict(), as_timed


def _settings(tables: dict[str, Any]) -> Iterator[list[Cell]]:
    for key in layout.setting_keys():
        value: Any = reduce(lambda table, step: table.get(step, {}), key.path, tables)
        values = (value or [layout.EMPTY_LIST]) if isinstance(value, list) else [value]
        yield [key.label, _MEANINGS.get(key.label, ""), *(_cell(each, key) for each in values)]


def _record(record: dict[str, Any], keys: list[Key]) -> list[Cell]:
    cells = []
    for key in keys:
        value = record.get(key.label)
        if isinstance(value, dict):
            value = list(value.values())
        parts = value if isinstance(value, list) else [value, None][: len(key.columns)]
        cells += [_cell(each, key) for each in parts]
    return cells


def _cell(value: Any, key: Key) -> Cell:
    if value is None or value == {}:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    return duration(value) if key.is_duration else value


def _trips(demand: Demand, scenario: Scenario) -> Iterator[list[Cell]]:
    names, filled = scenario.line.names, demand.trips.nonzero()
    if len(filled[0]) > MAX_TRIP_ROWS:
        raise InputError(f"the demand needs {len(filled[0]):,} rows, and a workbook takes {MAX_TRIP_ROWS:,}")
    times = [[clock(start), clock(end)] for start, end in demand.bands.tolist()]
    for band, origin, destination, passengers in zip(*filled, demand.trips[filled].tolist(), strict=True):
        yield [*times[band], names[origin], names[destination], passengers]


def _add_sheet(
    book: Any, name: str, header: Sequence[str], body: Iterable[list[Cell]], more_notes: Sequence[str] = ()
) -> None:
    sheet, rows = book.add_worksheet(name), list(body)
    notes = [*more_notes, *_NOTES.get(name, ())]
    top = len(notes) + 1
    # In a cell formatted as text, Excel leaves a typed 2:30 alone.
    text = book.add_format({"num_format": "@"})
    number = book.add_format({"align": "left"})
    for at, heading in enumerate(header):
        widest = max(len(cell) for cell in (heading, *_texts(rows[:500], at)))
        sheet.set_column(at, at, min(max(widest + 3, 12), 60), text)
    for at, note in enumerate(notes):
        sheet.write_string(at, 0, note, book.add_format({"font_color": "#5A6675"}))
    sheet.write_row(top, 0, header, book.add_format({"bold": True, "bg_color": "#EDF4FB", "bottom": 1}))
    sheet.freeze_panes(top + 1, 0)
    for row, cells in enumerate(rows, start=top + 1):
        for column, cell in enumerate(cells):
            if not isinstance(cell, str):
                sheet.write_number(row, column, cell, number)
            elif cell:
                sheet.write_string(row, column, cell, text)


def _texts(rows: list[list[Cell]], column: int) -> list[str]:
    return [cell for row in rows for cell in row[column : column + 1] if isinstance(cell, str)]
