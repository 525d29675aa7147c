"""The layouts of a demand table, each read into the same records."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from model.formats.tables.cells import Cell, is_remarks, is_total, key_of, period, text_of
from model.formats.tables.table import TITLE_ROWS, Headings, Row, Sheet, Table
from model.validation.errors import Faults, InputError

Period = tuple[int, int]

TIMES: Headings = {
    "hour": ("time", "period", "hourofday"),
    "start": ("starttime",),
    "end": ("endtime",),
}
_WHEN: Headings = {**TIMES, "date": ("businessdate", "servicedate")}
_TRIPS: Headings = {
    **_WHEN,
    "origin": ("originstation", "fromstation", "entrystation", "from"),
    "destination": ("destinationstation", "tostation", "exitstation", "to"),
    "passengers": ("trips", "ridership", "riders", "count", "pax"),
}
_COUNTS: Headings = {
    **_WHEN,
    "station": ("stationname", "name"),
    "entries": ("entry", "boardings", "in"),
    "exits": ("exit", "alightings", "out"),
}
_DESTINATIONS_DOWN = re.compile(r"(exit|destination|to)(stations?)?((entry|origin|from)(stations?)?)?s?")


class Named(NamedTuple):
    """A station as the file names it, and where it first does."""

    name: str
    where: str


class Record(NamedTuple):
    """Passengers of one period, or of the whole day. A station's count has only one of the two ends."""

    period: Period | None
    origin: Named | None
    destination: Named | None
    passengers: float


@dataclass
class Layout:
    records: list[Record]
    are_counts: bool = False
    days: int = 1
    notes: list[str] = field(default_factory=list)
    faults: Faults = field(default_factory=Faults)


def layout_of(sheet: Sheet) -> Layout | None:
    """The demand on a sheet, or None if it holds none."""
    if table := sheet.table(_TRIPS, "origin", "destination"):
        return _finished(_decided(table, _TRIPS), _trips(table))
    if table := sheet.table(_COUNTS, "station", "entries") or sheet.table(_COUNTS, "station", "exits"):
        return _finished(_decided(table, _COUNTS), _counts(table), are_counts=True)
    if (table := sheet.table(_COUNTS, "station")) and len(_hour_columns(table)) > 1:
        return _finished(table, _counts_by_hour(table), are_counts=True)
    return _matrix(sheet)


def period_reader(table: Table) -> Callable[[Row], Period | None]:
    """Reads a row's period; gives None if the table has no times, or after recording a fault."""
    columns, known = table.columns, cache(period)
    if "start" in columns and "end" in columns:
        start, end = columns.index("start"), columns.index("end")
        return lambda row: (
            table.read(row, start, known) and table.read(row, end, lambda cell: known(row.at(start), cell))
        )
    if "hour" in columns:
        return lambda row: table.read(row, columns.index("hour"), known)
    if "start" in columns or "end" in columns:
        raise InputError(f"{table.where(table.header)}: needs both a start and an end column, or an hour")
    return lambda row: None


def _decided(table: Table, headings: Headings) -> Table:
    for place, column in enumerate(list(table.columns)):
        if table.header.at(place) != "":
            table.decide_column(place, {name: name.capitalize() for name in headings}, column)
    return table


def _finished(table: Table, records: Iterator[Record], *, are_counts: bool = False) -> Layout:
    table.show()
    layout = Layout(list(records), are_counts, faults=table.faults)
    if "date" in table.columns and not table.faults:
        layout.days = len({row.at(table.columns.index("date")) for row in table.rows()} - {""}) or 1
    return layout


def _name_reader(table: Table, place: int) -> Callable[[Row], Named]:
    known: dict[Cell, Named] = {}

    def read(row: Row) -> Named:
        cell = row.at(place)
        if cell == "":
            table.fault(row, place, "is empty")
        if cell not in known:
            known[cell] = Named(text_of(cell), table.where(row, place))
        return known[cell]

    return read


def _trips(table: Table) -> Iterator[Record]:
    if "passengers" not in table.columns:
        raise InputError(f"{table.where(table.header)}: needs a passengers column")
    place = table.columns.index("passengers")
    when, count = period_reader(table), table.counter(place)
    origin, destination = (_name_reader(table, table.columns.index(end)) for end in ("origin", "destination"))
    for row in table.rows():
        _require_count(table, row, [place])
        yield Record(when(row), origin(row), destination(row), table.read(row, place, count) or 0)


def _counts(table: Table) -> Iterator[Record]:
    places = [at for at, column in enumerate(table.columns) if column in ("entries", "exits")]
    when, count = period_reader(table), table.counter(*places)
    station = _name_reader(table, table.columns.index("station"))
    for row in table.rows():
        band, named = when(row), station(row)
        _require_count(table, row, places)
        for at in places:
            yield _count(band, named, table.read(row, at, count), exits=table.columns[at] == "exits")


def _require_count(table: Table, row: Row, places: list[int]) -> None:
    """In a matrix an empty cell is nobody. A row that lists no count at all has more likely lost it."""
    if all(row.at(place) == "" for place in places):
        table.fault(row, places[0], "is empty; write 0 if nobody travels")


def _counts_by_hour(table: Table) -> Iterator[Record]:
    """A column for each hour. The sheet's name says whether it holds the exits."""
    hours, exits = _hour_columns(table), "exit" in key_of(table.sheet.name)
    count, station = table.counter(*hours), _name_reader(table, table.columns.index("station"))
    for row in table.rows():
        named = station(row)
        for at, band in hours.items():
            yield _count(band, named, table.read(row, at, count), exits=exits)


def _count(band: Period | None, station: Named, passengers: float | None, *, exits: bool) -> Record:
    return Record(band, None if exits else station, station if exits else None, passengers or 0)


def _hour_columns(table: Table) -> dict[int, Period]:
    hours = {}
    for place, cell in enumerate(table.header.cells):
        with suppress(ValueError):
            hours[place] = period(cell)
    return hours


def _matrix(sheet: Sheet) -> Layout | None:
    """A matrix shows itself by naming the same stations along a row and down a column."""
    labels = [{key_of(row.at(side)) for row in sheet.rows[:1000]} - {""} for side in range(3)]
    for at, header in enumerate(sheet.rows[:TITLE_ROWS]):
        for side, down in enumerate(labels):
            across = {key_of(cell) for cell in header.cells[side + 1 :]} - {""}
            if len(across & down) >= max(2, len(across) / 2):
                table = Table(sheet, header, [""] * len(header.cells), sheet.rows[at + 1 :])
                flipped = any(
                    _DESTINATIONS_DOWN.fullmatch(key_of(row.at(side))) for row in sheet.rows[: at + 1]
                )
                layout = _finished(table, _matrix_records(table, side, flipped=flipped))
                rows, columns = ("destinations", "origins") if flipped else ("origins", "destinations")
                layout.notes.append(f"The matrix's rows were read as {rows} and its columns as {columns}.")
                return layout
    return None


def _matrix_records(table: Table, side: int, *, flipped: bool) -> Iterator[Record]:
    across = {
        at: Named(text_of(cell), table.where(table.header, at))
        for at, cell in enumerate(table.header.cells)
        if at > side and cell != "" and not (_is_margin(cell) or is_remarks(cell))
    }
    count, station = table.counter(*across), _name_reader(table, side)
    for row in table.rows():
        if not _is_margin(row.at(side)):
            down = station(row)
            for at, other in across.items():
                origin, destination = (other, down) if flipped else (down, other)
                yield Record(None, origin, destination, table.read(row, at, count) or 0)


def _is_margin(cell: Cell) -> bool:
    return is_total(cell) or key_of(cell) in ("entries", "exits", "all")
