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
    dashboard.press("Use it, and mend the faults")
    expect(page.locator("#stations-holder .faulty")).to_have_text("soon")
    # The grid waits for its tab: asked for sooner, it would time out and stay empty.
    dashboard.show("Import")
    page.reload()
    expect(page.locator("#feed-choose")).to_be_visible()
    assert not dashboard.settled().page.evaluate("'dash_ag_grid' in window")
    dashboard.show("Stations")
    expect(page.locator("#stations-holder .faulty")).to_have_text("soon")
    expect(cell(1, "name")).to_have_text("<b>Mill</b>")
    expect(page.locator("#line-diagram")).to_contain_text("Alder to Cedar")

    cell(1, "run").click()
    page.keyboard.type("90\n")
    expect(page.locator("#line-diagram")).to_contain_text("4 stations · 5.0 km · 5:40 end to end")

    paste("20\r\n40\r\n", 1, "dwell")
    expect(page.locator("#line-diagram")).to_contain_text("6:40 end to end")

    dashboard.choose("zone-last", "Market")
    expect(page.locator("#line-diagram")).to_contain_text("Zone: <b>Mill</b> to Market")
    for _ in range(3):
        dashboard.press("Undo")
    expect(cell(4, "name")).to_have_text("Elm")


def test_a_line_is_given_a_branch_and_an_express_in_its_diagram(serve, visit):
    dashboard = visit(serve(five_stations()))
    page = dashboard.page
    page.get_by_role("tab", name="Line", exact=True).click()
    form, areas, bars = (page.locator(each) for each in ("#line-form", ".diagram-area", ".diagram-bar"))

    def station(name):
        return page.locator(f'.diagram-stop[data-name="{name}"]')

    station("Dogwood").click()
    dashboard.press("Add a branch here…")
    page.get_by_label("Its stations").fill("<b>Oak</b>, 1:00\nPine")
    dashboard.press("Add the branch")
    expect(page.locator("#line-form-fault")).to_contain_text("Line 2: write a name")
    page.get_by_label("Its stations").fill("<b>Oak</b>, 1:00\nPine, Old\t90\t1,5")
    dashboard.press("Add the branch")
    expect(form).to_contain_text("the line now has patterns and areas")
    expect(areas).to_have_text(["Alder–Cedar", "Cedar–Dogwood", "Dogwood–Elm", "Dogwood–Pine, Old"])
    expect(page.locator("#zone-first")).to_be_hidden()

    # By the keyboard alone, from the junction that was last pointed at.
    expect(form.get_by_role("heading")).to_be_focused()
    for key in ("Escape", "Home", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(form.get_by_role("heading", name="Birch")).to_be_focused()
    form.get_by_role("button", name="Add a pattern from here…").press("Enter")
    expect(form).to_contain_text("Now point at its other end")
    for key in ("End", "Enter"):
        page.keyboard.press(key)
    expect(form.get_by_role("heading", name="Pattern from Birch to Elm")).to_be_focused()
    for text in ("Flyer", "Ced"):
        page.keyboard.press("Tab")
        page.keyboard.type(text)
    expect(page.get_by_role("listbox", name="Stations skipped")).to_have_text("Cedar")
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(form.locator(".mantine-Pill-label")).to_have_text("Cedar")
    form.get_by_label("Name").press("Enter")
    expect(bars.last).to_have_attribute("aria-label", "Pattern Flyer: Birch to Elm, skips Cedar")

    # Oak is 0.5 km beyond Dogwood's 3, at the main path's 120 s a km, and Pine 1.5 km further.
    dashboard.choose("stations-path", "Branch to Pine, Old")
    last = page.locator('#stations-holder [row-index="2"]')
    expect(last.locator('[col-id="km"]')).to_have_text("5")
    last.locator('[col-id="name"]').click()
    page.keyboard.type("Yew\n")
    expect(areas.last).to_have_text("Dogwood–Yew")

    for _ in range(3):
        dashboard.press("Undo")
    expect(page.locator("#line-diagram")).to_contain_text("Zone: Alder to Cedar")
    expect(last.locator('[col-id="name"]')).to_have_text("Cedar")
    expect(form).to_be_hidden()
