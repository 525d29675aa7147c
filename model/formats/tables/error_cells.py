"""Cells that show an error, or hold a formula with no saved value, which calamine gives as empty."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from xml.etree.ElementTree import Element, fromstring, iterparse

from model.formats.tables.cells import Cell
from model.formats.tables.workbook_size import ZIP, column_number

UNCALCULATED = "#UNCALCULATED!"

# Such as #REF!, #N/A, #NAME? and #¡VALOR!: a spreadsheet writes them to CSV in its own language.
_ERROR = re.compile(r"#(?:[¡¿]?[^\W\d][\w/.]*[!?]|N/[AD]|NV|N/B|Н/Д|#{2,})|Err:\d{3}")
_SUSPECT = re.compile(rb"""\bt=["']e["']|<(?:\w+:)?f[\s>/]""")
_REFERENCE = re.compile(r"([A-Za-z]+)(\d+)")

ErrorCell = tuple[str, int, int, str]  # its sheet, its row and column from 0, and its text


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1] in ("#", "E") and bool(_ERROR.fullmatch(cell))


def error_cause(cell: Cell) -> str:
    if cell == UNCALCULATED:
        return "is a formula with no saved value; open the workbook in a spreadsheet and save it again"
    return f"shows the error {cell}; mend its formula, or type the value"


def error_cells(data: bytes) -> Iterator[ErrorCell]:
    """Of a workbook whose size has been checked."""
    if not data.startswith(ZIP):
        yield from _in_old_excel(data)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            yield from _in_ods(archive.read("content.xml"))
        elif {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
            yield from _in_excel(archive)


def _in_excel(archive: zipfile.ZipFile) -> Iterator[ErrorCell]:
    book = fromstring(archive.read("xl/workbook.xml"))
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    zeros: list[ErrorCell] = []
    calculated = not any(each.get("fullCalcOnLoad") for each in book.iterfind("{*}calcPr"))
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        name, part = sheet.get("name", ""), parts.get(_attribute(sheet, "id"))
        if part not in archive.namelist() or not _SUSPECT.search(xml := archive.read(part)):
            continue
        for row, column, cell in _excel_cells(xml):
            value = cell.findtext("{*}v")
            if cell.get("t") == "e":
                yield name, row, column, value if value and is_error(value) else "#VALUE!"
            elif cell.find("{*}f") is None:
                continue
            elif not value and cell.get("t") not in ("str", "inlineStr"):
                yield name, row, column, UNCALCULATED
            elif value == "0":
                zeros.append((name, row, column, UNCALCULATED))
            else:
                calculated = True
    # Some programs save 0 for every formula, and ask the spreadsheet to calculate on opening.
    if not calculated:
        yield from zeros


def _excel_cells(xml: bytes) -> Iterator[tuple[int, int, Element]]:
    down = 0
    for _, row in iterparse(io.BytesIO(xml)):
        if row.tag.rpartition("}")[2] == "row":
            down, across = int(row.get("r", down + 1)), 0
            for cell in row:
                found = _REFERENCE.fullmatch(cell.get("r", ""))
                across = column_number(found[1].encode()) if found else across + 1
                if len(cell):
                    yield int(found[2] if found else down) - 1, across - 1, cell
            row.clear()


def _in_ods(xml: bytes) -> Iterator[ErrorCell]:
    if b'value-type="error"' not in xml:
        return
    for sheet in fromstring(xml).iterfind(".//{*}table"):
        down = 0
        for row in sheet.iterfind(".//{*}table-row"):
            across, height = 0, int(_attribute(row, "number-rows-repeated") or 1)
            for cell in row:
                width = int(_attribute(cell, "number-columns-repeated") or 1)
                if any(key.endswith("}value-type") and kind == "error" for key, kind in cell.items()):
                    text = shown if is_error(shown := "".join(cell.itertext())) else "#VALUE!"
                    for at in range(height * width):
                        yield _attribute(sheet, "name"), down + at // width, across + at % width, text
                across += width
            down += height


def _in_old_excel(data: bytes) -> Iterator[ErrorCell]:
    import xlrd

    # xlrd is the stricter reader, so a file that only it refuses is still read.
    with suppress(Exception):
        book = xlrd.open_workbook(file_contents=data, on_demand=True, ragged_rows=True, logfile=io.StringIO())
        for sheet in book:
            for row in range(sheet.nrows):
                for column, kind in enumerate(sheet.row_types(row)):
                    if kind == xlrd.XL_CELL_ERROR:
                        yield (
                            sheet.name,
                            row,
                            column,
                            xlrd.error_text_from_code[sheet.cell_value(row, column)],
                        )


def _attribute(element: Element, name: str) -> str:
    """Whatever its namespace."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), "")
