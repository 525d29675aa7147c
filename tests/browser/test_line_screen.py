from playwright.sync_api import expect

from tests.lines import five_stations

TABLE = "Station\tkm\tRun\r\nQuay\t0\t\r\n<b>Mill</b>\t1,5\tsoon\r\nMarket\t3\t2:30\r\nHeath\t5\t100\r\n"


def test_a_pasted_table_is_mended_in_the_grid_and_becomes_the_line(serve, visit):
    dashboard = visit(serve(five_stations()))
    page = dashboard.page
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("tab", name="Line", exact=True).click()

    def cell(row, column):
        return page.locator(f'#stations-holder [row-index="{row}"] [col-id="{column}"]')

    def paste(text, row, column):
        page.evaluate("text => navigator.clipboard.writeText(text)", text)
        cell(row, column).click()
        page.keyboard.press("Control+V")

    paste(TABLE, 2, "km")
    expect(page.locator("#stations-holder .faulty")).to_have_text("soon")
    page.reload()
    page.get_by_role("tab", name="Line", exact=True).click()
    expect(page.locator("#stations-holder .faulty")).to_have_text("soon")
    expect(cell(1, "name")).to_have_text("<b>Mill</b>")
    expect(page.locator("#line-sketch")).to_contain_text("Alder to Cedar")

    cell(1, "run").click()
    page.keyboard.type("90\n")
    expect(page.locator("#line-sketch")).to_contain_text("4 stations · 5.0 km · 5:40 end to end")

    paste("20\r\n40\r\n", 1, "dwell")
    expect(page.locator("#line-sketch")).to_contain_text("6:40 end to end")

    dashboard.choose("zone-last", "Market")
    expect(page.locator("#line-sketch")).to_contain_text("Zone: <b>Mill</b> to Market")
    for _ in range(3):
        dashboard.press("Undo")
    expect(cell(4, "name")).to_have_text("Elm")
