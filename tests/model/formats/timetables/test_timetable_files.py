"""The CSV file and the workbook, read back. tests/lines.py derives the figures."""

import csv
import io
import zipfile

import pytest

from model.formats.tables.workbook import workbook_cells
from model.formats.timetables.plan_workbook import plan_workbook
from model.formats.timetables.stop_times_file import stop_times_csv
from tests.odd_line import ODD_NAMES, odd_line_at_midnight


@pytest.fixture(scope="module")
def workbook():
    return plan_workbook(*odd_line_at_midnight())


@pytest.fixture(scope="module")
def sheets(workbook):
    """The header and the rows of each sheet."""
    return {name: rows[3:] for name, rows in workbook_cells(workbook, "plan.xlsx").items()}


def test_the_csv_is_marked_as_utf8_and_holds_no_formula():
    content = stop_times_csv(*odd_line_at_midnight())
    assert content.startswith(b"\xef\xbb\xbfservice,direction,chain,train,stop,station,arrival,departure\r\n")
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))[1:]
    assert len(rows) == 10 * 5 + 8 * 3
    assert [row[4:] for row in rows if row[0] == "U0"] == [
        ["1", "'=1+1", "23:55:00", "23:55:00"],
        ["2", '西直门, "West"', "23:57:00", "23:57:30"],
        ["3", "'+Cedar", "23:59:30", "24:00:00"],
        ["4", "'-Dogwood", "24:02:00", "24:02:30"],
        ["5", "'@Elm", "24:04:30", "24:04:30"],
    ]


def test_timetables_run_on_past_midnight_and_leave_a_short_service_blank_beyond_the_zone(sheets):
    header, full, short, *rest = sheets["Timetable up"]
    assert (header[4:], len(rest)) == (list(ODD_NAMES), 7)
    assert full == ["U0", 1, 1, "Full-length", "23:55:00", "23:57:30", "24:00:00", "24:02:30", "24:04:30"]
    assert short == ["U1", 2, 2, "Short", "24:00:00", "24:02:30", "24:04:30", "", ""]
    assert sheets["Timetable down"][2][3:] == ["Short", "", "", "24:05:00", "24:07:30", "24:09:30"]


def test_summary_chains_and_depots_hold_the_figures_of_the_plan(sheets):
    assert list(sheets)[:5] == ["Summary", "Timetable up", "Timetable down", "Chains", "Depots"]
    assert list(sheets)[5:] == ["Dwells up", "Dwells down", "Stations"]
    figures = {row[0]: row[1] for row in sheets["Summary"]}
    assert (figures["Fleet"], figures["Short services"], figures["Train-km"]) == (6, 8, 56)
    assert [(row[2], *row[7:]) for row in sheets["Chains"][1:4]] == [
        ("U0", "D4", 630),
        ("D4", "U7", 330),
        ("U7", "Depot", ""),
    ]
    assert sheets["Depots"][1:] == [
        ["=1+1", 3, 3, 3, 3, 3, "", 2, ""],
        ["+Cedar", 1, 1, 1, 1, 1, "", 2, ""],
        ["@Elm", 2, 2, 2, 2, 2, "", 2, ""],
        ["Total", 6, 6, 6, 6, "", "", "", ""],
    ]


def test_every_sheet_is_frozen_set_up_to_print_and_free_of_formulas(workbook):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        for number in range(1, 9):
            xml = archive.read(f"xl/worksheets/sheet{number}.xml").decode()
            assert 'state="frozen"' in xml
            assert 'orientation="landscape"' in xml
            assert "<f>" not in xml
