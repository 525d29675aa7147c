"""Cells that show an error, in the kinds of workbook whose library gives them as empty."""

import io
import zipfile

import pytest
import xlwt

from model.formats.tables.table import read_sheets
from model.validation.errors import InputError
from tests.stop_times import refusal
from tests.tables import read_stations

ROWS = [["name", "run", "dwell"], ["Alder", "", ""], ["Birch", "90", "#N/A"], ["Cedar", "#REF!", "#REF!"]]
SPACES = " ".join(f'xmlns:{each}="urn:{each}"' for each in ("office", "table", "text", "calcext"))


def old_excel():
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Line")
    for down, row in enumerate(ROWS):
        for across, cell in enumerate(row):
            if cell.startswith("#"):
                sheet.row(down).set_cell_error(across, {"#N/A": 0x2A, "#REF!": 0x17}[cell])
            else:
                sheet.write(down, across, cell)
    book.save(content)
    return content.getvalue()


def open_document():
    """As LibreOffice saves it: an error is an empty string, with its text only on show."""

    def cell(text):
        error = ' office:string-value="" calcext:value-type="error"' * text.startswith("#")
        return (
            f'<table:table-cell office:value-type="string"{error}><text:p>{text}</text:p></table:table-cell>'
        )

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        table = f'<table:table table:name="Line">{rows}</table:table>'
        archive.writestr("content.xml", f"<office:document {SPACES}>{table}</office:document>")
    return content.getvalue()


@pytest.mark.parametrize("book", [old_excel, open_document])
def test_an_error_keeps_its_place_and_is_refused(book):
    assert [row.cells for row in read_sheets(book(), "line")[0].rows] == ROWS
    with pytest.raises(InputError, match='row 3, column "dwell": shows the error #N/A'):
        read_stations(book(), "line")


@pytest.mark.parametrize(("name", "what"), [("Birch", "station"), ("X", "block")])
def test_an_error_is_no_name_in_a_timetable(name, what):
    text = "trip,station,time,block\n1,Alder,7:00,X\n1,Birch,7:03,X\n1,Cedar,7:09,X\n"
    said = refusal(text.replace(name, "#N/A"))
    assert f"a {what} of the trip that leaves Alder at 07:00 shows the error #N/A" in said
