from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.test_accessibility import findings
from tests.lines import five_stations

CALLS = b"""<b>Fahrt</b>,station,time,day,Wagen
1,<img src=x>,7:00,Mo,A
1,Mill,7:03,Mo,A
1,Quay,7:06,Mo,A
2,Quay,8:00,Su,A
2,Mill,8:03,Su,A
2,<img src=x>,8:07,Su,A
"""


def test_a_doubt_is_answered_by_keyboard_and_the_choices_are_remembered_until_forgotten(serve, visit):
    board = visit(serve(five_stations()))
    page = board.page
    page.set_viewport_size({"width": 1100, "height": 700})
    page.evaluate(Axe().axe_script)
    for tab in ("Line", "Import"):
        page.get_by_role("tab", name=tab, exact=True).click()
    dialog = page.get_by_role("dialog", name="Import a timetable")
    use, result = dialog.get_by_role("button", name="Import this"), dialog.get_by_role("status")
    cars = dialog.get_by_role("table").get_by_label('What is column E ("Wagen")?')

    board.upload("feed-upload", "calls.csv", CALLS)
    expect(dialog.get_by_role("radio", name="Mo", exact=True)).to_be_focused()
    expect(use).to_be_disabled()
    expect(dialog.get_by_role("columnheader").first).to_have_text("A<b>Fahrt</b>")
    expect(dialog.get_by_role("cell", name="<img src=x>")).to_have_count(2)
    page.keyboard.press("ArrowDown")
    expect(result).to_have_text("1 trip at 3 stations, from 08:00 to 08:07")
    expect(dialog.get_by_role("radio", name="Su", exact=True)).to_be_focused()
    omitted = dialog.get_by_role("listitem").filter(has_text='Column "Wagen"')
    omitted.get_by_role("combobox").select_option("block")
    expect(omitted).to_contain_text("brought back")
    expect(cars).to_have_value("block")
    assert findings(board, "Preview", "#table-preview") == []
    assert dialog.locator(".table-body").evaluate("body => body.scrollWidth <= body.clientWidth")
    use.press("Enter")
    board.expect_graph("train-graph", services=1, chains=1)

    board.upload("feed-upload", "next.csv", CALLS.replace(b"8:07", b"8:09"))
    expect(result).to_contain_text("08:00 to 08:09")
    expect(use).to_be_focused()
    board.press("Forget them")
    expect(use).to_be_disabled()
    expect(cars).to_have_value("leave-out")
    page.keyboard.press("Escape")
    expect(dialog).to_have_count(0)
    board.upload("feed-upload", "third.csv", CALLS)
    expect(result).to_have_text("Answer the question above to go on.")
    board.press("Cancel")
    expect(page.locator("#feed-note")).to_contain_text("calls.csv")
