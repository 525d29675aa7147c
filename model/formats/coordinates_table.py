"""Where the stations are, as a table: name, lat and lon."""

from functools import partial

from model.core.scenario import Scenario
from model.formats.station_names import StationNames
from model.formats.tables.account import Account
from model.formats.tables.cells import Cell, number, text_of
from model.formats.tables.table import Headings, Table, read_sheets
from model.validation.errors import InputError

_HEADINGS: Headings = {
    "name": ("station", "stationname", "stopname"),
    "lat": ("latitude", "stoplat"),
    "lon": ("longitude", "lng", "long", "stoplon"),
}
_MAX_DEGREES = {"lat": 90, "lon": 180}


def with_coordinates(scenario: Scenario, data: bytes, name: str, account: Account | None = None) -> Scenario:
    """The scenario with the coordinates in a CSV file or workbook. Other lines' stations are passed over."""
    tables = [
        table
        for sheet in read_sheets(data, name, account=account)
        if (table := sheet.table(_HEADINGS, *_HEADINGS))
    ]
    if not tables:
        raise InputError(f"{name}: no header row found; the columns are name, lat and lon")
    names = scenario.track.names
    points = {names[at]: point for at, point in _points(tables[0], names).items()}
    changed = scenario.to_dict()
    for path in (changed["line"], *changed.get("branch", ())):
        path["stations"] = [each | points.get(each["name"], {}) for each in path["stations"]]
    if len(points) == len(names):
        changed["line"]["coordinates_credit"] = None
    return Scenario.from_dict(changed)


def _points(table: Table, names: tuple[str, ...]) -> dict[int, dict[str, float | None]]:
    stations = StationNames(names, {})
    places = {column: table.columns.index(column) for column in _HEADINGS}
    points: dict[int, dict[str, float | None]] = {}
    for row in table.rows():
        at = stations.place(text_of(row.at(places["name"])), table.where(row))
        if at is not None and any(row.at(places[key]) != "" for key in _MAX_DEGREES):
            point = {
                key: table.read(row, places[key], partial(_degrees, most=most))
                for key, most in _MAX_DEGREES.items()
            }
            if points.setdefault(at, point) != point:
                table.fault(row, None, f'"{names[at]}" is listed again, in another place; keep one row')
    table.faults += stations.misspelt()
    table.refuse_faults()
    return points


def _degrees(cell: Cell, most: int) -> float:
    # Degrees never run into thousands, so a comma is a decimal one.
    degrees = number(cell, "," if "," in str(cell) else ".")
    if abs(degrees) > most:
        raise ValueError(f"must be from -{most} to {most} degrees, not {degrees:g}")
    return degrees
