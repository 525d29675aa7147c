"""The page in a browser that lacks something."""

from playwright.sync_api import expect

from tests.browser.driver import Dashboard
from tests.lines import five_stations


def test_an_old_browser_is_told_so(serve, context):
    with context.new_page() as page:
        page.add_init_script("delete Promise.withResolvers")
        page.goto(serve(five_stations()))
        expect(page.get_by_role("alert").filter(has_text="too old")).to_be_in_viewport()


def test_the_link_is_copied_where_there_is_no_clipboard_api(serve, context):
    with context.new_page() as page:
        page.add_init_script("delete Navigator.prototype.clipboard")
        page.goto(serve(five_stations()))
        board = Dashboard(page).settled()
        expect(page.locator(".old-browser")).to_have_count(0)
        board.press("Variants")
        link = board.field("Link to these settings")
        expect(link).not_to_have_value("")
        board.press("Copy")
        page.evaluate("document.getElementById('link').after(document.createElement('textarea'))")
        pasted = page.locator("#link + textarea")
        pasted.press("ControlOrMeta+v")
        expect(pasted).to_have_value(link.input_value())
