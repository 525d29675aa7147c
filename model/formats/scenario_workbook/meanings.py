"""How the cells of each kind of field are read."""

from collections.abc import Callable
from functools import partial
from typing import Any

from model.core.clock import clock
from model.core.interval import NO_SERVICE
from model.formats.scenario_workbook.layout import Key
from model.formats.tables.cells import (
    Cell,
    decimal_mark,
    duration_reader,
    key_of,
    number,
    text_of,
    time_of_day,
)


def meaning_of(key: Key, cells: list[Cell]) -> Callable[[Cell], Any]:
    """How to read these cells of one field."""
    if key.is_by_area:
        seconds = duration_reader(cells)
        return lambda cell: NO_SERVICE if key_of(cell) == NO_SERVICE else seconds(cell)
    if key.is_duration:
        return duration_reader(cells)
    if key.is_clock:
        return lambda cell: clock(time_of_day(cell))
    if int in key.types:
        return partial(_whole_number, mark=decimal_mark(cells))
    if float in key.types:
        return partial(number, mark=decimal_mark(cells) or ".")
    return text_of


def _whole_number(cell: Cell, mark: str | None) -> float:
    """A lone mark, as in 1,440, can only set off thousands."""
    return number(cell, mark or ("." if "," in str(cell) else ","))
