from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from dashboard.pages.presentation.slides import SLIDES
from dashboard.pages.shell import SCREENS
from tests.lines import five_stations

LIGHT_PAGE, DARK_PAGE = "rgb(243, 245, 248)", "rgb(14, 18, 24)"
# Only contrast can differ between the themes. Every colour hangs on one attribute; the switch would also
# have React draw the page again.
SCAN = """async (within) => {
    const root = document.documentElement.dataset, found = [];
    async function scan(options) {
        const onlyFaults = { resultTypes: ["violations"], preload: false };
        const { violations } = await axe.run(within, { ...onlyFaults, ...options });
        found.push(...violations.map((fault) => [root.mantineColorScheme, fault]));
    }
    await scan({});
    root.mantineColorScheme = root.mantineColorScheme === "light" ? "dark" : "light";
    await scan({ runOnly: ["color-contrast"] });
    return found;
}"""


def findings(board, place, within="body"):
    """What axe-core holds to be serious in either theme."""
    return [
        f"{place}, {theme}: {fault['id']}: {node['html']}: {node['failureSummary']}"
        for theme, fault in board.page.evaluate(SCAN, within)
        for node in fault["nodes"]
        if node["impact"] in ("serious", "critical")
    ]


def findings_in(board, tab):
    tab.click()
    expect(tab).to_have_attribute("aria-selected", "true")
    # A grid's script comes after its view is drawn, and an empty holder would pass any scan.
    grids = board.settled().page.locator(":is(#timetable-holder, #stations-holder):visible")
    for grid in grids.all():
        expect(grid.locator(".ag-row").first).to_be_visible()
    return findings(board, tab.inner_text(), f"#{tab.get_attribute('aria-controls')}")


def test_no_screen_tab_or_slide_has_a_serious_finding(serve, visit, tmp_path):
    """`visit` also fails the test if any of them fetches from another host."""
    demand = tmp_path / "demand.csv"
    demand.write_text("hour,origin,destination,passengers\n6,Alder,Elm,480\n")
    board = visit(serve(five_stations(passengers={"demand": str(demand)})))
    page = board.page
    page.evaluate(Axe().axe_script)
    # A colour is not to be judged halfway through a fade.
    page.add_style_tag(content="* { transition: none !important; }")
    found = findings(board, "Bar and controls", {"exclude": [".stage > .panel"]})
    for screen in SCREENS:
        found += findings_in(board, page.get_by_role("banner").get_by_role("tab", name=screen.label))
        for tab in page.get_by_role("main").get_by_role("tab").all()[1:]:
            found += findings_in(board, tab)

    page.get_by_role("button", name="Present").click()
    for slide in SLIDES:
        found += findings_in(board, page.get_by_role("tab", name=slide.label))
    page.keyboard.press("s")
    found += findings(board, "Sliders")
    assert not found, "\n".join(found)


def test_the_theme_follows_the_system_until_one_is_chosen(serve, visit):
    page = visit(serve(five_stations())).page
    body = page.locator("body")
    expect(body).to_have_css("background-color", LIGHT_PAGE)
    page.emulate_media(color_scheme="dark")
    expect(body).to_have_css("background-color", DARK_PAGE)
    expect(page.locator("#train-graph .ytick text").first).to_have_css("fill", "rgb(165, 176, 191)")

    switch = page.get_by_role("button", name="light and dark themes")
    switch.press("Enter")
    expect(switch).to_have_css("outline-style", "solid")
    expect(body).to_have_css("background-color", LIGHT_PAGE)
    page.reload()
    expect(switch).to_be_visible()
    expect(body).to_have_css("background-color", LIGHT_PAGE)
