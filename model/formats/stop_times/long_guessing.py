"""Tell the trip, station and time columns by their cells, where the headings are in unknown words."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby, pairwise
from statistics import median

from model.core.clock import DAY
from model.formats.stop_times.times import Times
from model.formats.tables.cells import Cell, text_of
from model.formats.tables.table import Row

_SAMPLE = 2000
_LONGEST_DWELL = 120  # for most calls; two times further apart are at two stations


def guessed_places(rows: Sequence[Row], width: int, known: dict[str, int]) -> dict[str, int]:
    """The `known` places with any trip, station and times that they lack; or as they were, if in doubt."""
    rows = rows[:_SAMPLE]
    columns = {at: [row.at(at) for row in rows] for at in range(width) if at not in known.values()}
    places = dict(known)
    if not places.keys() & {"arrival", "departure", "time"}:
        places |= _time_places(columns)
    columns = {at: cells for at, cells in columns.items() if at not in places.values()}
    stations = (
        [places["station"]] if "station" in places else [at for at in columns if _are_stations(columns[at])]
    )
    trips = [places["trip"]] if "trip" in places else list(columns)
    if not stations or not places.keys() & {"arrival", "departure", "time"}:
        return known
    # A name is longer than a code.
    station = max(stations, key=lambda at: sum(len(text_of(row.at(at))) for row in rows))
    trip = next((at for at in trips if at != station and _are_trips(rows, at, station)), None)
    return known if trip is None else places | {"trip": trip, "station": station}


def _time_places(columns: dict[int, list[Cell]]) -> dict[str, int]:
    """One column of times, or an arrival and a departure."""
    timed = {at: times for at, cells in columns.items() if 2 * len(times := _seconds(cells)) > len(cells)}
    if len(timed) != 2:
        return {"time": min(timed)} if len(timed) == 1 else {}
    for first, second in (timed, reversed(timed)):
        waits = [
            (timed[second][row] - timed[first][row]) % DAY for row in timed[first].keys() & timed[second]
        ]
        if waits and max(waits) < DAY / 2 and median(waits) <= _LONGEST_DWELL:
            return {"arrival": first, "departure": second}
    return {}


def _seconds(cells: Sequence[Cell]) -> dict[int, int]:
    """By row, the cells that are written as a clock's times. A bare number may be anything."""
    seconds: dict[int, int] = {}
    with suppress(ValueError):
        times = Times(cells, "")
        if times.notation is None:
            seconds = {row: times.seconds(cell) for row, cell in enumerate(cells) if times.is_meant(cell)}
    return seconds


def _are_stations(cells: Sequence[Cell]) -> bool:
    """Words that change from row to row, and come round again."""
    names = set(cells)
    changes = sum(before != after for before, after in pairwise(cells))
    is_worded = all(any(map(str.isalpha, text_of(name))) for name in names)
    return is_worded and 2 < len(names) < len(cells) and 2 * changes > len(cells)


def _are_trips(rows: Sequence[Row], at: int, station: int) -> bool:
    """Each value has its rows together, and no station twice."""
    runs = [[row.at(station) for row in run] for _, run in groupby(rows, lambda row: row.at(at))]
    # The sample may end in the midst of the last.
    whole = runs[:-1]
    is_each_once = len(runs) == len({row.at(at) for row in rows} - {""})
    return is_each_once and bool(whole) and all(1 < len(run) == len(set(run)) for run in whole)
