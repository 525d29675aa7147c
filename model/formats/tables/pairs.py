"""Two stations in one cell, such as "Alder - Birch" or "Alder → Birch"."""

import re
from collections.abc import Mapping
from dataclasses import replace

from model.formats.tables.cells import Cell
from model.formats.tables.table import Row, Sheet

Pair = tuple[str, str]

_BETWEEN = re.compile(r" ?(?:[-–—=]+>|[-–—~〜>→⇒➔]) ?| to ")
_MAX_LETTERS, _MAX_WAYS = 250, 6


def pairs_in(cell: Cell) -> list[Pair]:
    """Each way to part it, since a name may have a hyphen of its own. Those at a spaced sign come first."""
    if not isinstance(cell, str) or len(cell) > _MAX_LETTERS:
        return []
    signs = sorted(_BETWEEN.finditer(cell), key=lambda sign: sign[0] == "-")[:_MAX_WAYS]
    return [pair for sign in signs if all(pair := (cell[: sign.start()], cell[sign.end() :]))]


def with_pairs_parted(sheet: Sheet, place: int, pairs: Mapping[Cell, Pair]) -> Sheet:
    """The second of each pair goes to a new last column, so that the others keep their letters."""
    width, rows = max(len(row.cells) for row in sheet.rows), []
    for row in sheet.rows:
        cells = [*map(row.at, range(width + 1))]
        cells[place], cells[width] = pairs.get(cells[place], (cells[place], ""))
        rows.append(Row(row.number, cells))
    return replace(sheet, rows=rows)
