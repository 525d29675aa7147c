"""How the cells of each kind of field are read."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from model.core.clock import DAY, HOUR, clock
from model.core.interval import NO_SERVICE
from model.formats.scenario_workbook.layout import Key
from model.formats.station_columns.column import Column, typical
from model.formats.station_columns.headings import Hint
from model.formats.tables.account import Account
from model.formats.tables.cells import (
    Cell,
    decimal_mark,
    duration_reader,
    key_of,
    number,
    text_of,
    time_of_day,
)

_UNITS = {"s": "Seconds", "min": "Minutes"}
_SHORTEST_HEADWAY = 30  # seconds, for a turnaround too


class Subject(NamedTuple):
    """A column or a setting: its key in the account, its title, its heading's unit, and its own cells."""

    key: str
    title: str
    unit: str = ""
    cells: list[Cell] | None = None


def meaning_of(key: Key, cells: list[Cell], account: Account, subject: Subject) -> Callable[[Cell], Any]:
    """How to read these cells of one field."""
    if key.is_by_area:
        seconds = _durations(key, cells, account, subject)
        return lambda cell: NO_SERVICE if key_of(cell) == NO_SERVICE else seconds(cell)
    if key.is_duration:
        return _durations(key, cells, account, subject)
    if key.is_clock:
        return lambda cell: clock(time_of_day(cell))
    if int in key.types:
        return partial(_whole_number, mark=decimal_mark(cells))
    if float in key.types:
        return partial(_fraction, mark=decimal_mark(cells) or ".")
    return text_of


def _whole_number(cell: Cell, mark: str | None) -> float:
    """A lone mark, as in 1,440, can only set off thousands."""
    if _is_percent(cell):
        raise ValueError(f'"{cell}" must be a whole number, not a percentage')
    return number(cell, mark or ("." if "," in str(cell) else ","))


def _fraction(cell: Cell, mark: str) -> float:
    return round(number(cell, mark) / 100, 12) if _is_percent(cell) else number(cell, mark)


def _is_percent(cell: Cell) -> bool:
    return text_of(cell).endswith(("%", "％"))


def _durations(key: Key, cells: list[Cell], account: Account, subject: Subject) -> Callable[[Cell], float]:
    """A bare number is seconds, unless its heading says minutes, or no headway or turnaround is so short."""
    seconds, column = duration_reader(cells), Column(0, Hint(), subject.cells or cells)
    bare = [each for each in column.numbers if each and each >= HOUR / DAY]
    if not bare:
        return seconds
    is_long = key.is_by_area or any(word in key.label for word in ("headway", "turnaround", "wait"))
    short = [each for each in bare if each < _SHORTEST_HEADWAY] if is_long else []
    is_minutes = subject.unit == "min" or (bool(short) and subject.unit != "s" and max(bare) <= 60)
    doubt = ""
    if short and not is_minutes and subject.unit != "s":
        doubt = f"The {short[0]:g} in {subject.title} may be seconds or minutes."
    elif is_minutes and typical(list(bare)) > 90:
        doubt = f"The {max(bare):g} in {subject.title} may be seconds, though its heading says minutes."
    question = f"In what unit are the plain numbers in {subject.title}?"
    if account.decide(f"{subject.key}.unit", question, _UNITS, "min" if is_minutes else "s", doubt) == "s":
        return seconds
    if subject.unit != "min":
        account.remarks.append(f"The plain numbers in {subject.title} were read as minutes.")
    in_minutes = {cell: each for cell, each in zip(column.cells, column.numbers, strict=True) if each in bare}
    return lambda cell: round(60 * each) if (each := in_minutes.get(cell)) else seconds(cell)
