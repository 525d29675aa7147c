"""What if…, from the form to Compare. tests/model/optimise/test_recovery.py works the closure out by hand."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from model.formats.plan_file import keep_timetable
from tests.browser.test_accessibility import findings
from tests.four_stations import at, four_stations, regular_day

MARKS = """(wanted) => wanted === String(document.querySelector('#train-graph .js-plotly-plot').layout.shapes
    .filter(({ name }) => name).map(({ name, x0, x1 }) => `${name} ${x0} ${x1}`))"""


def test_a_closure_is_marked_compared_added_to_and_undone(serve, visit):
    board = visit(serve(four_stations(timetable=keep_timetable(regular_day(), "today.json"))))
    page, message = board.page, board.page.locator("#edit-message")
    closed = f"Incident {at(32)} {at(32)},Closed {at(32)} {at(62)}"
    board.press("Edit")
    page.get_by_text("What if…").click()
    board.field("At").fill("06:32")
    board.enter("Until", "07:02")
    expect(message).to_contain_text("B to C closes until 07:02. Recovery turns 6 services short")
    page.wait_for_function(MARKS, arg=closed)
    expect(board.figure("services")).to_have_text("30")
    page.evaluate(Axe().axe_script)
    assert findings(board, "What if", ".what-if") == []

    # A refusal leaves the last recovery in place.
    board.enter("Until", "06:30")
    expect(message).to_have_text("A closure that starts at 06:32 cannot end at 06:30.")
    expect(page.locator("#edit-undo")).to_have_accessible_name("Undo what if")
    page.wait_for_function(MARKS, arg=closed)

    board.show("Compare")
    expect(page.locator("#verdict")).to_contain_text("Passengers lose an estimated")
    expect(board.row("Longest delay")).to_have_text(["0:00", "27:00", "0:00"])
    expect(page.locator("#compare-right")).to_have_value("Before the incident")
    board.choose("compare-right", "Only waiting")
    expect(page.locator("#right-graph-title h2")).to_have_text("Only waiting")

    page.get_by_label("What happens").select_option("hold")
    page.get_by_label("Add to the last incident").check()
    board.press("Recover")
    expect(message).to_contain_text("Select a service first")
    board.enter("Service", "U10")
    board.press("Recover")
    expect(page.locator("#verdict")).to_contain_text("closes until 07:02 and U10 is held for 3:00")
    expect(board.row("Longest delay").last).to_have_text("3:00")

    board.press("Undo what if")
    board.show("Plan")
    page.wait_for_function(MARKS, arg="")
    expect(board.figure("services")).to_have_text("24")
