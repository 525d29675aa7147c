"""The workbook, the stop times and the GTFS feed from the Download menu."""

import zipfile

import gtfs_guru
from playwright.sync_api import expect

from model.formats.plan_file import dump_plan
from model.formats.tables.workbook import workbook_cells
from tests.browser.test_downloads import download, svg_texts
from tests.lines import NAMES, five_stations
from tests.shuttle import shuttle, shuttle_day


def test_a_planner_downloads_the_timetable_and_is_asked_for_what_gtfs_needs(serve, visit, tmp_path):
    page = visit(serve(five_stations())).page
    expect(page.locator("#status")).to_have_class("status done")
    menu = page.get_by_role("button", name="Download", exact=True)
    menu.click()
    assert "Chains" in workbook_cells(download(page, "Timetable workbook").path().read_bytes(), "download")
    assert download(page, "Stop times").suggested_filename == "Five-stations-short-turn.csv"

    page.get_by_role("button", name="GTFS feed").click()
    dialog = page.get_by_role("dialog", name="GTFS feed")
    dialog.get_by_label("Operator", exact=True).fill("Metro")
    dialog.get_by_role("button", name="Download the feed").click()
    expect(dialog).to_contain_text("No coordinates for Alder, Birch")
    expect(dialog).to_contain_text("web address is missing")

    dialog.get_by_role("button", name="Close").click()
    expect(dialog).to_be_hidden()
    menu.click()
    page.get_by_role("button", name="GTFS feed").click()
    expect(dialog.get_by_label("Operator", exact=True)).to_have_value("Metro")

    dialog.get_by_label("web address").fill("https://example.org")
    dialog.get_by_placeholder("Type a city").fill("paris")
    page.get_by_role("option", name="Europe/Paris").click()
    pasted = ["name\tlat\tlon", *(f"{name}\t48,0{at}\t2,5" for at, name in enumerate(NAMES))]
    dialog.get_by_label("Station coordinates").fill("\n".join(pasted))
    dialog.get_by_label("Last day").fill("2099-01-31")
    feed = tmp_path / "feed.zip"
    download(page, "Download the feed").save_as(feed)
    expect(dialog).to_be_hidden()
    assert gtfs_guru.validate(str(feed)).errors() == []
    assert "Metro,https://example.org,Europe/Paris" in zipfile.Path(feed, "agency.txt").read_text()
    assert "20990131" in zipfile.Path(feed, "calendar.txt").read_text()


def test_a_timetable_with_conflicts_says_so_as_it_leaves_the_page(serve, visit, tmp_path):
    statement = "This timetable has 1 conflict, and cannot be run as it stands."
    (tmp_path / "today.json").write_text(dump_plan(shuttle_day([0, 1], [12, 17])))
    board = visit(serve(shuttle(timetable=str(tmp_path / "today.json"))))
    page = board.page
    board.press("Download")
    assert download(page, "Stop times").suggested_filename == "Shuttle-timetable-with-conflicts.csv"
    expect(page.locator("#download-notice")).to_have_text(statement)
    assert any(
        statement in text for text in svg_texts(download(page, "Train graph drawing").path().read_bytes())
    )
    page.get_by_role("button", name="GTFS feed").click()
    expect(page.locator("#feed-notice")).to_have_text(statement)
