"""Where the stations are, as a table: name, lat and lon."""

from statistics import median

from model.core.scenario import Scenario
from model.formats.station_columns.column import each_of
from model.formats.station_columns.degrees import MAX_DEGREES, degrees_reader
from model.formats.station_columns.header import hints_of, table_in
from model.formats.station_columns.meanings import MEANINGS, Guesses, guess_coordinates, guess_names
from model.formats.station_columns.rows import columns_of
from model.formats.station_names import StationNames
from model.formats.tables.account import Account
from model.formats.tables.cells import key_of, text_of
from model.formats.tables.table import Row, Table, read_sheets
from model.validation.errors import InputError
from model.validation.phrases import some

_ROWS_SAMPLED = 500
_FAR_OFF = 5  # degrees from the middle of the line


def with_coordinates(scenario: Scenario, data: bytes, name: str, account: Account | None = None) -> Scenario:
    """The scenario with the coordinates in a CSV file or workbook. Other lines' stations are passed over."""
    table = table_in(read_sheets(data, name, account=account), "lat")
    names = scenario.track.names
    points = {names[at]: point for at, point in _points(table, names).items()}
    changed = scenario.to_dict()
    for path in (changed["line"], *changed.get("branch", ())):
        path["stations"] = [each | points.get(each["name"], {}) for each in path["stations"]]
    if len(points) == len(names):
        changed["line"]["coordinates_credit"] = None
    return Scenario.from_dict(changed)


def _points(table: Table, names: tuple[str, ...]) -> dict[int, dict[str, float | None]]:
    hints = hints_of(table)
    table.show()
    rows, account = list(table.rows(totals_too=True)), table.sheet.account
    guesses = Guesses(table, columns_of(rows[:_ROWS_SAMPLED], hints))
    _guess_columns(guesses, rows, names)
    place = table.columns.index("name")
    columns = {axis: guesses.columns[table.columns.index(axis)] for axis in MAX_DEGREES}
    readers = {axis: degrees_reader(table, column, axis) for axis, column in columns.items()}
    stations, others = StationNames(names, {}), []
    own: list[tuple[int, Row]] = []
    for row in rows:
        label = table.read(row, place, text_of) or ""
        if (at := stations.place(label, table.where(row))) is None:
            others.append(f'"{label}"')
        elif any(row.at(column.place) != "" for column in columns.values()):
            own.append((at, row))
    if others:
        account.leave_out(some(others), "not among the line's stations")
    middle = {
        axis: median([*filter(None, each_of(readers[axis], [row.at(column.place) for _, row in own]))] or [0])
        for axis, column in columns.items()
    }
    points: dict[int, dict[str, float | None]] = {}
    for at, row in own:
        point = {axis: table.read(row, column.place, readers[axis]) for axis, column in columns.items()}
        gaps = (abs(value - middle[axis]) for axis, value in point.items() if value is not None)
        doubt = f'Row {row.number} puts "{names[at]}" far from the other stations.'
        if (
            len(own) > 2
            and any(_FAR_OFF < gap < 360 - _FAR_OFF for gap in gaps)
            and (not table.keeps(row, "far from the other stations", doubt))
        ):
            continue
        if points.setdefault(at, point) != point:
            table.fault(row, None, f'"{names[at]}" is listed again, in another place; keep one row')
    account.close(table.sheet.file)
    table.faults += stations.misspelt()
    table.refuse_faults()
    return points


def _guess_columns(guesses: Guesses, rows: list[Row], names: tuple[str, ...]) -> None:
    """The names are in the column that has most of the line's stations."""
    table, known = guesses.table, set(map(key_of, names))
    counts = {
        each.place: len(known & {key_of(row.at(each.place)) for row in rows}) for each in guesses.free()
    }
    if any(counts.values()) and not guesses.having("name"):
        guesses.give(max(guesses.free(), key=lambda each: (counts[each.place], each.hint.rank)), "name")
    if rows:
        guess_names(guesses)
        guess_coordinates(guesses)
    guesses.decide({column: MEANINGS[column] for column in ("name", *MAX_DEGREES)})
    if not {"name", *MAX_DEGREES} <= set(table.columns):
        raise InputError(f"{table.sheet.source}: needs columns for the name, lat and lon, in degrees")
