"""Edit mode, by real pointer and key events. Two trains run the shuttle: U0 D0 U2 D2, and U1 D1 U3 D3."""

import json
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from model.formats.plan_file import keep_timetable
from tests.browser.test_accessibility import findings
from tests.lines import five_stations
from tests.shuttle import START, shuttle, shuttle_day

RANGE = "document.querySelector('#train-graph .js-plotly-plot')._fullLayout.xaxis.range"
DRAWN = """() => Object.fromEntries(
    JSON.parse(document.querySelector('#train-graph .js-plotly-plot').layout.meta.chains.lists)
        .services.map(([id, , , departure]) => [id, departure]))"""
WARNS_ON_CLOSING = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"


@pytest.fixture
def url(serve):
    today = keep_timetable(shuttle_day([0, 12, 24, 36], [12, 24, 36, 48]), "today.json")
    return serve(shuttle(timetable=today))


def editing(board):
    board.press("Edit")
    expect(board.page.locator("#edit-conflict-count")).to_have_text("No conflicts")
    return board.settled()


def expect_minutes(board, **minutes):
    """When the services on the graph leave, after 06:00. None is one that is not there."""
    board.page.wait_for_function(
        f"(wanted) => Object.entries(wanted).every(([id, time]) => (({DRAWN})()[id] ?? null) === time)",
        arg={name: None if at is None else START + 60 * at for name, at in minutes.items()},
    )
    board.settled()


def test_drag_lock_mend_and_undo_with_the_pointer(url, visit):
    board = editing(visit(url))
    page = board.page
    message, selected = page.locator("#edit-message"), board.field("Service")

    board.hold_service("U1", 300)
    page.keyboard.press("Escape")
    expect(page.locator(".edit-ghost")).to_have_count(0)
    page.mouse.up()
    # The day is on whole minutes, and so is the drop.
    board.hold_service("U1", -645)
    expect(page.locator(".edit-tip")).to_have_text("U1 leaves 06:01 (−11:00)")
    page.mouse.up()
    expect_minutes(board, U1=1)
    expect(board.figure("conflicts")).to_have_text("1")
    expect(page.locator("#status")).to_have_text("Edited: 1 conflict")
    expect(page.locator(".edit-warning")).to_have_count(1)

    board.press("Lock")
    expect(page.locator(".edit-padlock")).to_have_count(1)
    board.hold_service("U1", 300)
    page.mouse.up()
    expect(message).to_have_text("U1 is locked. Unlock it first.")

    page.get_by_role("list", name="Conflicts").get_by_text("U1 is 1:00 behind U0").click()
    expect(selected).to_have_value("U0, U1")
    zoom = page.wait_for_function(f"{RANGE}[1] - {RANGE}[0] === 2400 && {RANGE}").json_value()
    assert zoom == [START + 60 - 1200, START + 60 + 1200]
    page.evaluate(Axe().axe_script)
    assert findings(board, "Edit mode", ".section-editing") == []

    board.press("Mend")
    expect_minutes(board, U0=-1, U1=1)
    expect(board.figure("conflicts")).to_have_text("None")
    board.press("Undo mend")
    expect_minutes(board, U0=0, U1=1)
    assert page.evaluate(RANGE) == zoom

    page.locator("#train-graph .js-plotly-plot").press("Home")
    page.wait_for_function(f"{RANGE}[1] > {zoom[1]}")
    page.mouse.click(*board.spot_on_service("U2"))
    expect(selected).to_have_value("U2")
    page.keyboard.down("Shift")
    x, y = board.spot_on_service("U3")
    page.mouse.move(x - 12, y - 6)
    page.mouse.down()
    page.mouse.move(x + 12, y + 6, steps=2)
    page.mouse.up()
    page.mouse.click(*board.spot_on_service("D3"))
    page.keyboard.up("Shift")
    expect(selected).to_have_value("U2, U3, D3")
    board.hold_service("U3", 180)
    page.mouse.up()
    expect_minutes(board, U2=27, U3=39, D3=51, D2=36)


def test_the_keyboard_the_forms_and_the_table(url, visit):
    board = editing(visit(url))
    page, keys = board.page, board.page.keyboard
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "ArrowRight", "ArrowRight", "Control+z"):
        keys.press(key)
    expect_minutes(board, U1=13)
    keys.press("Enter")
    keys.type("6:12\n")
    expect_minutes(board, U1=12)
    keys.press("Control+z")
    expect_minutes(board, U1=13)
    board.enter("Shift by", "5")
    expect(page.locator("#edit-message")).to_have_text("Minutes or seconds? Type 5:00 or 0:05.")

    page.get_by_role("radio", name="Train", exact=True).press("Space")
    page.get_by_label("Forms").select_option(label="D3, 06:48: turns in 25:00")
    page.get_by_role("button", name="Link", exact=True).press("Enter")
    expect(page.locator("#edit-message")).to_have_text("Last edit: have U1 form D3.")
    keys.press("Control+z")
    page.get_by_role("radio", name="Train", exact=True).press("ArrowRight")
    board.field("Every").fill("48:00")
    board.enter("Copies", "2")
    expect_minutes(board, **{"U1-1": 61, "U1-2": 109})
    page.locator("#train-graph .js-plotly-plot").press("Delete")
    expect(board.figure("services")).to_have_text("8")

    board.show("Timetable")
    cell = page.locator('#timetable-holder [row-id="D2"] [col-id="arrives"]')
    cell.click()
    expect(board.field("Service")).to_have_value("D2")
    keys.press("Enter")
    page.locator("#timetable-holder .ag-cell-inline-editing input").fill("0648")
    keys.press("Enter")
    expect_minutes(board, D2=38)
    board.enter("Service", "u0")
    expect(page.locator('#timetable-holder [row-id="U0"]').first).to_have_attribute("aria-selected", "true")

    # U1 now has 1:00 to turn. A setting leaves the edits alone, and Ctrl+Z takes back whichever came last.
    expect(board.figure("conflicts")).to_have_text("1")
    page.locator(".section-limits summary").click()
    board.enter("Least turnaround", "1:00")
    expect(board.figure("conflicts")).to_have_text("None")
    page.locator("#train-graph .js-plotly-plot").press("Control+z")
    expect(board.figure("conflicts")).to_have_text("1")
    expect_minutes(board, D2=38)
    keys.press("Control+z")
    expect_minutes(board, D2=36)


def test_edits_of_a_plan_outlive_a_slider_a_reload_and_another_scenario(serve, visit):
    url = serve(five_stations())
    board = editing(visit(url).proven())
    page = board.page
    planned = page.evaluate(DRAWN)
    assert not page.evaluate(WARNS_ON_CLOSING)
    board.enter("Service", "U002")
    board.enter("Shift by", "0:20")
    board.press("Lock")
    moved = {"U002": (planned["U002"] + 20 - START) / 60}
    expect(board.note("conflicts")).to_have_text("1 service locked")
    assert page.evaluate(WARNS_ON_CLOSING)
    board.enter("Weight on headways", "0.5")
    board.press("Re-plan")
    expect(page.locator("#edit-message")).to_contain_text("Re-plan")
    expect(page.locator("#status")).to_have_text("Edited: no conflicts")

    board.show("Compare")
    page.reload()
    expect(page.locator("#verdict")).to_contain_text("edited timetable")
    expect_minutes(board.show("Plan"), **moved)
    board.choose("picker", "Beijing Line 4, case A")
    board.press("Stay")
    expect(page.locator("#picker")).to_have_value(f"{five_stations().name} (your file)")
    board.save("Mine")
    assert not page.evaluate(WARNS_ON_CLOSING)
    board.press("Download")
    with page.expect_download() as download:
        page.get_by_role("button", name="JSON").click()
    file = Path(download.value.path())
    assert "status" not in json.loads(file.read_bytes())

    other = visit(url)
    expect(other.figure("conflicts")).to_be_hidden()
    other.press("Variants")
    other.press("Open Mine")
    expect(other.note("conflicts")).to_have_text("1 service locked")
    expect_minutes(other, **moved)
    other.press("Edit")
    other.enter("Service", "U002")
    other.press("Unlock")
    expect(other.note("conflicts")).to_have_text("No services locked")
    expect(board.note("conflicts")).to_have_text("1 service locked")
    other.page.locator("#edit-upload input").set_input_files(file)
    expect(other.note("conflicts")).to_have_text("1 service locked")
    other.press("Discard edits")
    other.proven()
