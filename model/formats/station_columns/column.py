"""A column's cells as figures, before it is known what they measure."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from statistics import median

from model.core.clock import HOUR
from model.formats.station_columns.headings import Hint
from model.formats.tables.cells import Cell, decimal_mark, duration_reader, number, text_of

KILOMETRES = {"km": 1.0, "m": 0.001, "mi": 1.609344, "ft": 0.0003048}

_NOTHING = re.compile(r"[-–—−－―ー/\\.…]*")
_NOT_APPLICABLE = re.compile(r"n[/.]?a\.?|nil|none", re.IGNORECASE)
_CHAINAGE = re.compile(r"(?:[a-z]{0,3}\.? ?)(\d{1,5}) ?\+ ?(\d{3}(?:[.,]\d+)?)", re.IGNORECASE)
_WITH_LENGTH = re.compile(r"([-\d., ]+?) ?(km|m|mi|ft)", re.IGNORECASE)
_LARGEST = 1e9

Figures = list[float | None]


@dataclass
class Column:
    place: int
    hint: Hint
    raw: list[Cell]
    _seconds: dict[int, Figures] = field(default_factory=dict)

    @cached_property
    def cells(self) -> list[Cell]:
        """A dash is an empty cell, and so is "n/a" at either end of the line."""
        ends = (0, len(self.raw) - 1)
        return [
            "" if is_nothing(cell) or (at in ends and _NOT_APPLICABLE.fullmatch(str(cell))) else cell
            for at, cell in enumerate(self.raw)
        ]

    @cached_property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @cached_property
    def length_unit(self) -> str:
        """The unit that the cells themselves state, if they are lengths."""
        texts = [_text(cell) for cell in self.filled]
        units = (found[2].lower() for text in texts if (found := _WITH_LENGTH.fullmatch(text)))
        return "km" if any(map(_CHAINAGE.fullmatch, texts)) else next(units, "")

    @cached_property
    def mark(self) -> str:
        """The decimal mark. A lone one, as in 2,073, is decimal unless the column is in small units."""
        cells = [_WITH_LENGTH.sub(r"\1", _text(cell)) for cell in self.filled if isinstance(cell, str)]
        if shown := decimal_mark(cells):
            return shown
        lone, other = ",." if any("," in cell for cell in cells) else ".,"
        whole = max((int(cell) for cell in cells if cell.isdecimal() and len(cell) < 4), default=0)
        marked = each_of(lambda cell: number(cell, lone), [cell for cell in cells if lone in cell])
        is_mixed = whole >= 100 and whole > 20 * min(filter(None, marked), default=whole)
        return other if is_mixed or (self.length_unit or self.hint.unit) in ("m", "ft") else lone

    def number(self, cell: Cell) -> float:
        """A bare number, or a length in `length_unit`."""
        if found := _CHAINAGE.fullmatch(_text(cell)):
            return round(int(found[1]) + float(found[2].replace(",", ".")) / 1000, 6)
        if found := _WITH_LENGTH.fullmatch(_text(cell)):
            return number(found[1], self.mark) * KILOMETRES[found[2].lower()] / KILOMETRES[self.length_unit]
        return number(cell, self.mark)

    @cached_property
    def numbers(self) -> Figures:
        return each_of(self.number, self.cells)

    def seconds(self, beyond_belief: int = HOUR) -> Figures:
        """Of the cells that are written as durations."""
        if beyond_belief not in self._seconds:
            pairs = zip(self.cells, self.numbers, strict=True)
            written = [cell if bare is None or self.is_day_fractions else "" for cell, bare in pairs]
            self._seconds[beyond_belief] = each_of(
                duration_reader(filter(None, written), beyond_belief), written
            )
        return self._seconds[beyond_belief]

    @cached_property
    def figures(self) -> Figures:
        """Numbers as they stand, and written durations in seconds."""
        return [
            time if value is None or (self.is_day_fractions and time is not None) else value
            for value, time in zip(self.numbers, self.seconds(), strict=True)
        ]

    @cached_property
    def is_day_fractions(self) -> bool:
        """Time cells that have lost their format."""
        return 0 < typical(self.numbers) < 0.02

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * sum(each is not None for each in self.figures) > len(self.filled)

    @cached_property
    def is_written_as_time(self) -> bool:
        return self.is_day_fractions or (any(self.figures) and not any(self.numbers))

    @property
    def is_time(self) -> bool:
        return self.is_written_as_time or self.hint.kind == "time" or self.hint.unit in ("s", "min", "m.ss")

    @property
    def empty_ends(self) -> tuple[bool, bool]:
        """Whether the first, and the last, is empty or zero."""
        first, last = (self.cells[at] == "" or self.figures[at] == 0 for at in (0, -1))
        return first, last

    @cached_property
    def is_one_way(self) -> bool:
        """Whether it only rises, or only falls, as positions do. An empty end is zero."""
        if None in self.figures[1:-1] or len(self.figures) < 2:
            return False
        steps = [(after or 0) - (before or 0) for before, after in pairwise(self.figures)]
        return all(step > 0 for step in steps) or all(step < 0 for step in steps)

    @property
    def is_serial(self) -> bool:
        steps = {(after or 0) - (before or 0) for before, after in pairwise(self.figures)}
        return steps in ({1}, {-1}) and None not in self.numbers and not self.length_unit


def is_nothing(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_NOTHING.fullmatch(cell))


def is_figure(cell: Cell) -> bool:
    return Column(0, Hint(), [cell]).figures != [None]


def each_of(meaning: Callable[[Cell], float], cells: "list[Cell] | list[str]") -> Figures:
    """None for a cell that is empty or makes no sense."""
    figures: Figures = [None] * len(cells)
    for at, cell in enumerate(cells):
        if cell != "":
            with suppress(ValueError):
                figures[at] = value if abs(value := meaning(cell)) < _LARGEST else None
    return figures


def typical(figures: Figures) -> float:
    """The median size of those that are not empty or zero; or 0."""
    return median([abs(each) for each in figures if each] or [0])


def _text(cell: Cell) -> str:
    return unicodedata.normalize("NFKC", text_of(cell))
