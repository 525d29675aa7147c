"""Small files that would fill the memory are refused before they are opened."""

import io
import zipfile

import pytest
import xlwt

from model.core.plan import Plan
from model.formats.gtfs import list_routes
from model.formats.tables.table import read_sheets
from model.validation.errors import InputError
from tests.feeds import feed_files, zipped


def archive(*parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as file:
        for number, part in enumerate(parts):
            file.writestr(f"{number}.xml", part)
    return content.getvalue()


def ods(rows, filled):
    return (
        f'<table:table><table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="1000" {filled}/>'
    )


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        (['<c r="XFD9999"><v>1</v></c>'], "5,000,000 cells"),
        (['<row r="999999">' + "<c><v>1</v></c>" * 6], "5,000,000 cells"),
        ([f"<si><t>{'x' * 30_000}</t></si>", '<c t="s"><v>0</v></c>' * 4000], "100 MB unpacked"),
        ([ods(5001, 'office:value="1"')], "5,000,000 cells"),
        ([ods(4, f'office:string-value="{"x" * 30_000}"')], "100 MB unpacked"),
        # Empty cells cost nothing, so this gets as far as being opened.
        ([ods(1_000_000, "")], "cannot be opened"),
    ],
)
def test_a_workbook_is_sized_by_what_it_would_become(parts, cause):
    with pytest.raises(InputError, match=cause):
        read_sheets(archive(*parts), "big.xlsx")


def old_excel(cells):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Line")
    for cell in cells:
        sheet.write(*cell)
    book.save(content)
    return content.getvalue()


def test_an_old_excel_workbook_is_sized_too():
    (sheet,) = read_sheets(old_excel([(0, 0, "西苑"), (2, 1, 120)]), "small.xls")
    assert sheet.rows == [(1, ["西苑", ""]), (3, ["", 120])]
    with pytest.raises(InputError, match="5,000,000 cells"):
        read_sheets(old_excel([(0, 0, 1), (65_535, 255, 1)]), "far.xls")
    with pytest.raises(InputError, match="100 MB unpacked"):
        read_sheets(old_excel((row, 0, "x" * 30_000) for row in range(4000)), "wordy.xls")


def test_a_feed_that_unpacks_hugely_is_refused():
    with pytest.raises(InputError, match=r"stop_times\.txt unpacks to 51 MB, over 200 times"):
        list_routes(zipped(feed_files(stop_times="\n" * 51 * 2**20)))


@pytest.mark.parametrize(
    ("services", "fault"),
    [
        ([{}] * 20_001, "services: must have at most 20000 entries"),
        ([{"calls": [0] * 401}], "services 1 > calls: must have at most 400 entries"),
    ],
)
def test_a_list_that_is_too_long_is_refused_before_its_entries_are_read(services, fault):
    with pytest.raises(InputError) as raised:
        Plan.from_dict({"format": 2, "services": services})
    assert list(raised.value.faults) == [fault]
