from playwright.sync_api import expect

from tests.feeds import DAY, feed_files, zipped
from tests.lines import five_stations


def test_a_feed_is_imported_drawn_and_compared(serve, visit):
    dashboard = visit(serve(five_stations()))
    page = dashboard.page

    def open_tab():
        for name in ("Line", "GTFS feed"):
            page.get_by_role("tab", name=name, exact=True).click()

    def upload(content):
        file = {"name": "feed.zip", "mimeType": "application/zip", "buffer": content}
        page.locator("#feed-upload input").set_input_files(file)

    open_tab()
    upload(zipped(feed_files(stops=None)))
    expect(page.locator("#feed-fault")).to_contain_text("stops.txt")
    expect(page.locator("#undo")).to_be_disabled()

    upload(zipped(feed_files()))
    expect(page.locator("#feed-date")).to_have_value("2026-03-02")
    page.locator("#feed-date").fill(DAY)
    page.keyboard.press("Tab")
    dashboard.press("Import")
    expect(page.locator("#published-title")).to_contain_text(DAY)
    expect(page.locator("#undo")).to_be_enabled()

    # A train arrives 30 s before a departure, so it takes the next: four trains run the twelve trips.
    page.reload()
    open_tab()
    expect(page.locator("#published-counts dd")).to_have_text(["12", "5", "None", "4"])
    dashboard.expect_graph("published-graph", services=12, chains=4)

    dashboard.press("Compare with the plan")
    expect(page.locator("#verdict")).to_contain_text("Today an estimated 4 trains; this plan ")
    expect(dashboard.row("Services")).to_have_text(["12", "12", "0"])
    expect(page.locator("#footing-choice input").first).to_be_disabled()
