"""Refuse a workbook that would fill the memory, before it is opened.

A small zip can unpack to any size, one far-off cell makes a sheet's whole rectangle real, and a text that is
stored once can stand in every cell.
"""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from model.formats.text import MEGABYTE
from model.validation.errors import InputError

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
LARGEST_UNPACKED = 100 * MEGABYTE
MAX_CELLS = 5_000_000

# A cell that holds something; an empty one with only a format closes its own tag.
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d{1,10})["'][^<>]*(?<!/)>""")
_UNPLACED_CELL = re.compile(rb"<(?:\w+:)?c(?![^<>]*\sr=)[\s/>]")
_ROW = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*?\sr=["'](\d{1,10}))?""")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[\s/>]")
_SHARED_USE = re.compile(rb"""\bt=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d{1,10})""")
_ODS_SHEET = re.compile(rb"<table:table[\s>]")
_ODS_ROW = re.compile(rb"<table:table-row(?=[\s/>])")
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell")
_ODS_REPEATS = re.compile(rb"""[^<>]*-repeated=["'](\d{1,18})""")


class _Size(NamedTuple):
    cells: int
    text: int = 0


def refuse_oversize_workbook(data: bytes, source: str) -> None:
    cells = text = 0
    for size in _zipped_sizes(data) if data.startswith(ZIP) else _old_excel_sizes(data):
        cells, text = cells + size.cells, text + size.text
        if cells > MAX_CELLS:
            raise InputError(
                f"{source}: spans more than {MAX_CELLS:,} cells; "
                "delete the sheets, and any stray cells far from the table, that are not needed"
            )
        if text > LARGEST_UNPACKED:
            limit = LARGEST_UNPACKED // MEGABYTE
            raise InputError(f"{source}: is too large; the limit is {limit} MB unpacked")


def _zipped_sizes(data: bytes) -> list[_Size]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if (unpacked := sum(part.file_size for part in archive.infolist())) > LARGEST_UNPACKED:
            return [_Size(0, unpacked)]
        parts = [archive.read(part) for part in archive.infolist()]
    shared = max(([*map(len, _SHARED_TEXT.split(xml)[1:])] for xml in parts), key=sum, default=[])
    sizes = [_excel_size(xml, shared) for xml in parts]
    return sizes + [_ods_size(sheet) for xml in parts for sheet in _ODS_SHEET.split(xml)[1:]]


def _old_excel_sizes(data: bytes) -> Iterator[_Size]:
    """Unlike calamine, xlrd can hold one sheet at a time, with short rows and each text once."""
    import xlrd

    lenient = {"encoding_override": "latin-1", "ignore_workbook_corruption": True, "logfile": io.StringIO()}
    # xlrd is the stricter of the two, so calamine is left to say whether a file is damaged.
    with suppress(Exception):
        book = xlrd.open_workbook(file_contents=data, on_demand=True, ragged_rows=True, **lenient)
        for at, sheet in enumerate(book):
            values = (value for row in range(sheet.nrows) for value in sheet.row_values(row))
            yield _Size(sheet.nrows * sheet.ncols, sum(len(each) for each in values if isinstance(each, str)))
            book.unload_sheet(at)


def _excel_size(xml: bytes, shared_lengths: list[int]) -> _Size:
    height, columns = 0, set()
    for found in _FILLED_CELL.finditer(xml):
        columns.add(found[1])
        height = max(height, int(found[2]))
    width = max(map(column_number, columns), default=0)
    # A cell or row that does not state its place follows the one before.
    if _UNPLACED_CELL.search(xml):
        pieces = _ROW.split(xml)
        numbers, rows = pieces[1::2], pieces[2::2]
        height += max(map(int, filter(None, numbers)), default=0) + numbers.count(None)
        width += max((len(_UNPLACED_CELL.findall(row)) for row in rows), default=0)
    uses = Counter(int(found[1]) for found in _SHARED_USE.finditer(xml))
    return _Size(height * width, sum(uses[at] * length for at, length in enumerate(shared_lengths)))


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[:-8:-1]))


def _ods_size(sheet: bytes) -> _Size:
    height = width = text = down = 0
    for row in _ODS_ROW.split(sheet)[1:]:
        across, down = 0, down + _repeats(row)
        for cell in _ODS_CELL.split(row)[1:]:
            across += _repeats(cell)
            if b"value" in cell:
                height, width = down, max(width, across)
                text += _repeats(row) * _repeats(cell) * len(cell)
    return _Size(height * width, text)


def _repeats(element: bytes) -> int:
    found = _ODS_REPEATS.match(element)
    return int(found[1]) if found else 1
