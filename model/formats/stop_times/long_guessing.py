"""Tell the trip, station and time columns by their cells, where the headings are in unknown words."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, pairwise
from statistics import median

from model.core.clock import DAY
from model.formats.stop_times.times import Times
from model.formats.tables.cells import Cell, text_of
from model.formats.tables.table import Row

_SAMPLE = 2000
_DIGIT = re.compile(r"\d")
_LONGEST_DWELL = 120  # for most calls; two times further apart are at two stations


def guessed_places(rows: Sequence[Row], width: int, known: dict[str, int]) -> dict[str, int]:
    """The `known` places with any trip, station and times that they lack; or as they were, if in doubt."""
    # Not a row of units, a caption or a repeat of the header.
    rows = [row for row in rows[:_SAMPLE] if any(_DIGIT.search(text_of(cell)) for cell in row.cells)]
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
    found = ((at, times) for at, cells in columns.items() if 4 * len(times := _seconds(cells)) > len(cells))
    # With a third, it is a grid.
    timed = dict(islice(found, 3))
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
    """Nearly each value has its rows together, and no station twice. An empty cell continues the trip."""
    runs: list[tuple[Cell, list[Cell]]] = []
    for row in rows:
        if not runs or row.at(at) not in ("", runs[-1][0]):
            runs.append((row.at(at), []))
        runs[-1][1].append(row.at(station))
    sound = {name for name, calls in runs if 1 < len(calls) == len(set(calls))}
    return len(sound) > 1 and 3 * len(sound) >= 2 * len(runs)
