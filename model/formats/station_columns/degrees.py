"""Latitudes and longitudes: `-0.12`, `0.12°W` or `0°07'12"W`."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial

from model.formats.station_columns.column import Column, each_of, typical
from model.formats.tables.cells import Cell, number, text_of
from model.formats.tables.table import Table

MAX_DEGREES = {"lat": 90, "lon": 180}

_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"""([NSEW]?) ?([-−+]?){_PART} ?"""
    rf"""(?:[°O] ?(?:{_PART} ?['′’] ?(?:{_PART} ?(?:["”]|['′’]{{2}})?)?)?)? ?([NSEW]?)"""
)
_SIDES = {"lat": "NS", "lon": "EW"}
_SIDE_WORDS = {
    "lat": ({"n", "north"}, {"s", "south", "南纬"}),
    "lon": ({"e", "east"}, {"w", "west", "西经"}),
}
_SIGNS = {"signed": "Degrees north or east", "reversed": "Degrees south or west"}


def degrees(cell: Cell, axis: str = "", sign: int = 1) -> float:
    """`axis` is "lat" or "lon", if that is known. `sign` is for a cell that names no side."""
    side, found = "", _angle(cell)
    if found:
        side = found[1] + found[6]
        parts = [float(part.replace(",", ".")) for part in found.group(3, 4, 5) if part]
        if len(side) > 1 or (side and found[2]) or max(parts[1:], default=0) >= 60:
            raise ValueError(f'"{cell}" is not an angle; write it like 51.5 or 51°30\'N')
        value = sum(part / 60**at for at, part in enumerate(parts)) * (-1 if found[2] in ("-", "−") else 1)
    else:
        # Degrees never run into thousands, so a comma is a decimal one.
        value = number(cell, "," if "," in str(cell) else ".")
    if side not in _SIDES.get(axis, "NSEW"):
        raise ValueError(f'"{cell}" is not a {"latitude" if axis == "lat" else "longitude"}')
    if abs(value) > (most := MAX_DEGREES.get(axis, 180)):
        raise ValueError(f"must be from -{most} to {most} degrees, not {value:g}")
    return value * (sign if not side else -1 if side in "SW" else 1)


def degrees_reader(table: Table, column: Column, axis: str) -> Callable[[Cell], float]:
    """Under a heading such as "Longitude (W)", a positive number is west."""
    words, (ahead, behind) = set(column.hint.words.split()), _SIDE_WORDS[axis]
    is_reversed = (
        words & behind and not words & ahead and not any(each < 0 for each in filter(None, column.numbers))
    )
    unit = table.decide_unit(column.place, _SIGNS, "reversed" if is_reversed else "signed")
    return partial(degrees, axis=axis, sign=-1 if unit == "reversed" else 1)


def is_degrees(column: Column) -> bool:
    """Close together, and finely given."""
    angles = [each for each in each_of(degrees, column.filled) if each is not None]
    fine = sum(abs(each - round(each, 2)) > 1e-9 for each in angles) + sum(map(is_angle, column.filled))
    middle = typical(list(angles))
    near = sum(abs(abs(each) - middle) < 1 for each in angles)
    return 2 * min(fine, near) > len(column.filled) and not column.is_time and 0 not in angles[:1]


def axis_of(column: Column) -> str:
    """ "lat" or "lon", if the cells or a heading X or Y show which."""
    sides = {found[1] + found[6] for cell in column.filled if (found := _angle(cell))}
    letters = set(column.hint.words.split())
    if sides & {"E", "W"} or typical(each_of(degrees, column.filled)) > MAX_DEGREES["lat"]:
        return "lon"
    return "lat" if sides & {"N", "S"} or "y" in letters else "lon" if "x" in letters else ""


def _angle(cell: Cell) -> re.Match[str] | None:
    return _ANGLE.fullmatch(unicodedata.normalize("NFKC", text_of(cell)).upper())


def is_angle(cell: Cell) -> bool:
    return "°" in str(cell) and bool(_angle(cell))
