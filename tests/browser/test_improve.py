"""Improving today's timetable in the page."""

from playwright.sync_api import expect

from model.formats.plan_file import dump_plan
from model.formats.tables.workbook import workbook_cells
from tests.shuttle import shuttle, shuttle_day


def test_improve_opens_in_compare_and_follows_its_settings(serve, visit, tmp_path):
    # D1 leaves 2:00 before U0's train is ready for it, and so takes a third train.
    (tmp_path / "today.json").write_text(dump_plan(shuttle_day([0, 12, 24], [0, 10, 24])))
    board = visit(serve(shuttle(timetable=str(tmp_path / "today.json"))))
    page, verdict = board.page, board.page.locator("#verdict")
    board.press("Improve")
    expect(verdict).to_contain_text("saves 1 train, 2 against 3 for today's timetable")
    expect(page.locator('#left-graph [data-name="Earlier"]')).to_be_attached()
    expect(board.row("Punctual (simulated)").first).to_contain_text("%")
    board.show("Changes")
    expect(page.locator("#changes-table td")).to_have_text(
        ["East", "West", "Moved", "06:10:00", "06:12:00", "+2:00"]
    )
    board.press("Download")
    with page.expect_download() as download:
        page.get_by_role("button", name="Timetable workbook").click()
    assert "Changes" in workbook_cells(download.value.path().read_bytes(), "improved.xlsx")
    with page.expect_download() as download:
        page.get_by_role("button", name="Stop times").click()
    assert "D1,down,2,1,1,East,06:12:00" in download.value.path().read_text(encoding="utf-8-sig")
    page.keyboard.press("Escape")

    # A move of 0:30 is less than one step of the timetable's whole minutes.
    page.get_by_text("Settings for Improve").click()
    board.choose("improve-shift", "0:30")
    expect(verdict).to_contain_text("nothing was found")
    page.reload()
    expect(page.locator("#status")).to_have_text("Today's timetable stays as it is")
