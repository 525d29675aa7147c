"""Turn a table of stations, as someone made it, into one in our own terms."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

from model.core.clock import duration
from model.formats.station_columns.clock_times import calls_in, runs_and_dwells
from model.formats.station_columns.column import Column, Figures, each_of, is_figure, typical
from model.formats.station_columns.degrees import MAX_DEGREES, degrees_reader
from model.formats.station_columns.header import hints_of
from model.formats.station_columns.meanings import MEANINGS, Guesses, guess_figures, guess_names, sentence
from model.formats.station_columns.measures import (
    ELAPSED,
    FROM_PREVIOUS,
    FROM_START,
    TO_NEXT,
    Measure,
    checked_by_speed,
    dwells_in,
    lengths_in,
    runs_in,
    speeds,
)
from model.formats.station_columns.rows import (
    candidate_rows,
    columns_of,
    join_minutes_and_seconds,
    station_rows,
    with_sections_joined,
)
from model.formats.tables.cells import Cell, text_of
from model.formats.tables.table import Row, Table
from model.validation.errors import InputError

TIME_UNITS = {
    "s": "Seconds, or 2:30",
    "min": "Minutes",
    "m.ss": "Minutes.seconds (2.30)",
    "h:mm": "Hours:minutes (0:02)",
}
_LENGTH_UNITS = {"km": "Kilometres", "m": "Metres", "mi": "Miles", "ft": "Feet"}
_ORIGINS = {
    FROM_PREVIOUS: "From the station before",
    TO_NEXT: "To the next station",
    FROM_START: "From the start",
}
_DWELL_PLACES = {"here": "At the first station of its row", "next": "At the second station of its row"}
_BECOMES = {"next": "", "arrival": "run", "departure": "dwell"}
_SLOWEST, _FASTEST = 4, 400  # km/h


class PlainTable(Table):
    """Each row is a station, with km from the start and the run from the row above, in our own units.

    A cell that could not be read is left as it was.
    """

    def rows(self, *, totals_too: bool = False) -> Iterator[Row]:
        return iter(self.body)


def plain_table(table: Table, *, is_ours: bool = False, own: tuple[int, ...] = ()) -> PlainTable:
    """Takes every decision. A table `is_ours` if it has the template's header, and so the template's layout.

    A table of branches has columns of its `own`, which are left to the caller.
    """
    hints = hints_of(table)
    rows = candidate_rows(table)
    if not rows and own:
        return PlainTable(table.sheet, table.header, table.columns, [])
    table.show("measured")
    if not rows:
        raise InputError(f"{table.sheet.source}: has no stations under its header")
    join_minutes_and_seconds(table, rows, hints)
    guesses = Guesses(table, columns_of(rows, hints), dict.fromkeys(own, ""))
    guess_names(guesses)
    if names := guesses.having("name"):
        rows = with_sections_joined(table, rows, names.place)
        guesses.columns = columns_of(rows, hints)
        rows = (
            station_rows(table, rows, guesses.columns, names.place, is_ours=is_ours or bool(own)) or rows[:1]
        )
        if (ends := guesses.having("next")) and (last := rows[-1].at(ends.place)) != "":
            rows.append(Row(rows[-1].number, [*[""] * names.place, last]))
    guesses.columns = columns_of(rows, hints)
    guess_figures(guesses)
    guesses.decide(MEANINGS, own)
    _refuse_missing(table)
    by_meaning = {name: column for name, column in zip(table.columns, guesses.columns, strict=True) if name}
    cells = [column.raw for column in guesses.columns]
    for name, converted in _converted(table, rows, by_meaning, is_ours=is_ours, is_branch=bool(own)).items():
        cells[by_meaning[name].place] = converted
    body = [Row(row.number, list(each)) for row, each in zip(rows, zip(*cells, strict=True), strict=True)]
    columns = [_BECOMES.get(name, name) for name in table.columns]
    return PlainTable(table.sheet, table.header, columns, body, table.faults, table.prefix)


def _refuse_missing(table: Table) -> None:
    named, calls = set(table.columns), {"arrival", "departure"}
    if named & calls and (not calls <= named or any(each.startswith(("run", "dwell")) for each in named)):
        raise InputError(
            f"{table.sheet.source}: needs either both arrivals and departures, or runs and dwells"
        )
    has_runs = "run" in named or {"run_up", "run_down"} <= named or calls <= named
    if "name" not in table.columns or not has_runs:
        needed = (
            "a column of the stations' names"
            if has_runs
            else "a column of running times, or one for each way"
        )
        table.sheet.account.refuse_doubts(table.sheet.file)
        raise InputError(f"{table.sheet.source}: needs {needed}", *table.faults)


def _converted(
    table: Table, rows: list[Row], columns: dict[str, Column], *, is_ours: bool, is_branch: bool
) -> dict[str, list[Cell]]:
    """The cells of each column of figures."""
    cells: dict[str, list[Cell]] = {}
    lengths, runs = _lengths_and_runs(table, columns, is_ours=is_ours, is_branch=is_branch)
    if "arrival" in columns:
        calls = _with_unit(table, calls_in(columns["arrival"], columns["departure"]))
        for name, times in zip(("arrival", "departure"), runs_and_dwells(calls), strict=True):
            for row in rows[1:] if name == "arrival" else rows[:-1]:
                if not is_figure(row.at(columns[name].place)):
                    table.read(row, columns[name].place, _refuse_time)
            cells[name] = ["" if each is None else duration(each) for each in times[: len(rows)]]
    dwells: dict[str, Figures] = {}
    for name in (each for each in columns if each.startswith("dwell") and columns[each].filled):
        measure = _with_unit(table, dwells_in(columns[name], next(iter(runs.values()), None)))
        dwells[name] = measure.values()
        cells[name] = list(map(_time_cell, dwells[name], measure.column.cells))
        if "next" in columns and _is_at_next_station(table, measure.column):
            cells[name] = ["", *cells[name][:-1]]
    for name, measure in runs.items():
        times = measure.values()
        if measure.origin == FROM_PREVIOUS and not _drops_a_figure(table, rows, measure):
            cells[name] = list(map(_time_cell, times, measure.column.cells))
            continue
        times = _sections(table, rows, measure)
        if measure.origin == ELAPSED:
            stops = dwells.get(name.replace("run", "dwell")) or next(iter(dwells.values()))
            times = [run and run - (stop or 0) for run, stop in zip(times, [0, *stops[1:-1]], strict=False)]
        cells[name] = ["", *("" if each is None else duration(each) for each in times)]
    if lengths:
        marks = lengths.values()
        if lengths.origin != FROM_START:
            _drops_a_figure(table, rows, lengths)
            marks = list(accumulate((each or 0 for each in _sections(table, rows, lengths)), initial=0.0))
        elif lengths.column.is_one_way:
            marks = [
                0.0 if cell == "" else each for each, cell in zip(marks, lengths.column.cells, strict=True)
            ]
        is_as_given = (lengths.unit, lengths.origin) == ("km", FROM_START)
        marks = [each and (each if is_as_given else round(each, 6)) for each in marks]
        cells["km"] = _or_as_it_was(marks, lengths.column)
    for axis in MAX_DEGREES:
        if (column := columns.get(axis)) and column.filled:
            cells[axis] = _or_as_it_was(each_of(degrees_reader(table, column, axis), column.cells), column)
    return {
        name: cells.get(name, column.raw if name == "name" else column.cells)
        for name, column in columns.items()
    }


def _lengths_and_runs(
    table: Table, columns: dict[str, Column], *, is_ours: bool, is_branch: bool
) -> tuple[Measure | None, dict[str, Measure]]:
    lengths = None
    if (km := columns.get("km")) and km.filled:
        lengths = lengths_in(km)
        if is_ours or is_branch:
            lengths = (
                replace(lengths, origin=FROM_START, origin_doubt="")
                if km.is_one_way or is_branch
                else lengths
            )
        lengths = _as_chosen(table, lengths)
    has_dwells = any(any(column.figures) for name, column in columns.items() if name.startswith("dwell"))
    runs = {}
    for name in (each for each in columns if each.startswith("run") and columns[each].filled):
        column = columns[name]
        # On our own sheet, a column for the way back is filled only where it differs.
        is_sparse = name != "run" and "run" in columns and "" in column.cells[1:-1]
        if is_ours and column.is_written_as_time and (column.empty_ends[0] or is_branch):
            measure = Measure(column, "s")
        else:
            measure = runs_in(column, None if is_branch else lengths, is_branch=is_branch or is_sparse)
        if measure.origin == FROM_START and has_dwells and column.hint.kind != "run":
            measure = replace(measure, origin_doubt="is times from the start, with or without the dwells")
        origins = _ORIGINS | ({ELAPSED: "From the start, with the dwells"} if has_dwells else {})
        runs[name] = _with_origin(table, _with_unit(table, measure), origins)
    if lengths:
        first = next(iter(runs.values()), None)
        if first and not (is_ours or is_branch) and not _run_is_doubted(table, first):
            lengths = _as_chosen(table, checked_by_speed(lengths, first))
            speed = typical(speeds(lengths, first))
            if speed and not _SLOWEST <= speed <= _FASTEST and not lengths.unit_doubt:
                doubt = f"gives a speed of {speed:,.1f} km/h with the runs, so a unit may be wrong"
                lengths = replace(lengths, unit_doubt=doubt)
        lengths = _with_origin(table, _with_unit(table, lengths), _ORIGINS)
    return lengths, runs


def _run_is_doubted(table: Table, runs: Measure) -> bool:
    keys = [f"{table.key(runs.column.place)}.{aspect}" for aspect in ("unit", "measured")]
    return any(table.sheet.account.decisions[key].doubt for key in keys)


def _as_chosen(table: Table, lengths: Measure) -> Measure:
    """So that the runs are judged by the distances as the user has said that they are."""
    choices, key = table.sheet.account.choices, table.key(lengths.column.place)
    unit, origin = choices.get(f"{key}.unit", ""), choices.get(f"{key}.measured", "")
    return replace(
        lengths,
        unit=unit if unit in _LENGTH_UNITS else lengths.unit,
        origin=origin if origin in _ORIGINS else lengths.origin,
    )


def _with_unit(table: Table, measure: Measure) -> Measure:
    column, units = measure.column, _LENGTH_UNITS if measure.is_length else TIME_UNITS
    doubt = measure.unit_doubt and sentence(table, column.place, measure.unit_doubt)
    unit = table.decide_unit(column.place, units, measure.unit, doubt)
    if not doubt and unit == measure.unit and unit not in ("s", "km", column.hint.unit, column.length_unit):
        table.sheet.account.remarks.append(
            sentence(table, column.place, f"was read as {units[unit].lower()}")
        )
    return replace(measure, unit=unit)


def _with_origin(table: Table, measure: Measure, origins: dict[str, str]) -> Measure:
    place, account = measure.column.place, table.sheet.account
    doubt = measure.origin_doubt and sentence(table, place, measure.origin_doubt)
    question = f"How is {table.column_title(place)} measured?"
    origin = account.decide(f"{table.key(place)}.measured", question, origins, measure.origin, doubt)
    if not doubt and origin == measure.origin != (FROM_START if measure.is_length else FROM_PREVIOUS):
        account.remarks.append(sentence(table, place, f"was read as measured {origins[origin].lower()}"))
    return replace(measure, origin=origin)


def _is_at_next_station(table: Table, dwells: Column) -> bool:
    """In a table with a row for each section, whose last row here is the one added for the terminus."""
    first, last = (not dwells.figures[at] for at in (0, -2))
    doubt = sentence(table, dwells.place, "may be for either station of its row") if first == last else ""
    question, key = (
        f"Where is {table.column_title(dwells.place)} spent?",
        f"{table.key(dwells.place)}.measured",
    )
    return (
        table.sheet.account.decide(key, question, _DWELL_PLACES, "here" if first else "next", doubt) == "next"
    )


def _drops_a_figure(table: Table, rows: list[Row], measure: Measure) -> bool:
    """Whether the user's choice leaves a figure over, beyond an end of the line."""
    at, key = 0 if measure.origin == FROM_PREVIOUS else -1, f"{table.key(measure.column.place)}.measured"
    if is_over := bool(measure.column.figures[at]) and key in table.sheet.account.choices:
        what = f"row {rows[at].number} of {table.column_title(measure.column.place)}"
        table.sheet.account.leave_out(what, "beyond the end of the line", key)
    return is_over


def _sections(table: Table, rows: list[Row], measure: Measure) -> Figures:
    """These cells are moved or added up, so a faulty one is named now, while its row is known."""
    column, values = measure.column, measure.values()
    if measure.origin == TO_NEXT and not measure.is_length:
        _drops_a_figure(table, rows, measure)
    for at, (row, cell, value) in enumerate(zip(rows, column.cells, values, strict=True)):
        is_needed = measure.is_length and at != (0 if measure.origin == FROM_PREVIOUS else len(rows) - 1)
        if (value is None and (cell != "" or is_needed)) or (measure.is_length and (value or 0) < 0):
            table.read(row, column.place, _refuse_length if measure.is_length else _refuse_time)
    return measure.sections()


def _refuse_length(cell: Cell) -> None:
    raise ValueError(f'"{text_of(cell)}" is not a distance')


def _refuse_time(cell: Cell) -> None:
    raise ValueError(f'"{text_of(cell)}" is not a duration')


def _time_cell(seconds: float | None, cell: Cell) -> Cell:
    return cell if seconds is None or seconds < 0 else duration(seconds)


def _or_as_it_was(figures: Figures, column: Column) -> list[Cell]:
    return [cell if value is None else value for value, cell in zip(figures, column.cells, strict=True)]
