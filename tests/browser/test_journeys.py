"""A planner's and a manager's work from start to end. The presenter's is in test_presentation.py."""

from playwright.sync_api import expect

from tests.browser.test_downloads import NAMES, TITLE, chinese_line, download
from tests.lines import five_stations, interval

EXACT = {"deviation_weight": 1}
VERDICT = (
    "Short turning saves nothing: it needs 6 trains, as does full-length operation "
    "with as good a zone service, "
    "and it brings fewer peak trains outside the zone (6 an hour instead of 12)."
)


def expect_plan(board, *, trains, deviation, services=14):
    expect(board.figure("fleet")).to_have_text(f"{trains} trains")
    expect(board.note("deviation")).to_have_text(f"Deviation: {deviation} s")
    board.expect_graph("train-graph", services=services, chains=trains)


def test_a_planner_tightens_the_peak_hits_the_cap_picks_a_point_saves_and_reloads(serve, visit):
    # A train can leave again 690 s after it left. At 8:30 apart that is too late for the next departure,
    # so two pull out at each end.
    peak = interval(end="06:34", area2=510, area1=510)
    board = visit(serve(five_stations(objective=EXACT, interval=[peak], limits={"max_fleet": 5})))
    page, curve = board.page, board.slider("Plan on the trade-off curve")
    expect_plan(board, trains=4, deviation=0, services=10)

    # At 5:40 apart it is 10 s too late for the second departure on, so exact headways take three at each
    # end. Two are enough at Alder if U2 leaves 10 s later and D4 10 s earlier. Each move bends two headways
    # in two areas: 80 s in all.
    for area in (2, 1):
        board.drag(f"Area {area} headway", 340)
    expect_plan(board, trains=5, deviation=80)
    page.get_by_role("heading", name="Limits").click()
    board.enter("Fleet cap", "1")
    expect(board.view("train-graph")).to_contain_text("No short-turn plan for these settings")
    expect(board.view("train-graph")).to_contain_text("for a fleet of 1. ")
    board.enter("Fleet cap", "6")
    expect_plan(board, trains=6, deviation=0)

    board.proven()
    curve.press("ArrowLeft")
    expect(curve).to_have_attribute("aria-valuetext", "5 trains, 80 s of deviation")
    expect(page.locator("#status")).to_contain_text("picked")
    expect_plan(board, trains=5, deviation=80)

    # The weight takes over again as soon as it moves.
    board.slider("Weight on headways").press("ArrowLeft")
    expect_plan(board, trains=6, deviation=0)
    expect(curve).to_have_attribute("aria-valuenow", "6")
    five_trains = curve.locator(".trace").first.locator(".point").nth(1).bounding_box()
    page.mouse.click(five_trains["x"], five_trains["y"])
    expect_plan(board, trains=5, deviation=80)

    board.save("Five trains")
    page.reload()
    board.expect_fields(".slider-row", ["5:40", "5:40"])
    expect(page.locator("#limits-summary")).to_contain_text("fleet cap 6")
    expect_plan(board, trains=5, deviation=80)
    board.press("Variants")
    board.press("Open Five trains")
    expect(page.locator("#status")).to_have_text("As saved in “Five trains”")
    expect_plan(board, trains=5, deviation=80)


def test_a_manager_compares_and_downloads_the_report(serve, visit, browser, tmp_path):
    board = visit(serve(chinese_line(objective=EXACT))).proven()
    page = board.page
    expect(board.view("right-graph")).not_to_be_attached()

    # Full-length trains every 5:00 miss area 1's target by 300 s, eight times each way. Three pull out
    # at each end before the first arrival is ready. The short-turn plan is that of tests/lines.py.
    board.show("Compare")
    expect(page.locator("#verdict")).to_contain_text(VERDICT)
    expect(board.row(NAMES[2])).to_have_text(["1", "0", "+1"])
    expect(board.row(NAMES[4])).to_have_text(["2", "3", "−1"])
    expect(board.row("Train-km")).to_have_text(["56", "72", "−16"])
    expect(board.row("Area 1")).to_have_text(["0 s", "4,800 s", "−4,800 s"])
    board.expect_graph("right-graph", services=18, chains=6)

    board.press("Download")
    download(page, "Comparison report").save_as(tmp_path / "report.html")
    page.keyboard.press("Escape")
    with browser.new_context(offline=True) as context:
        read_report(context.new_page(), tmp_path / "report.html")

    board.drag("Area 2 headway", 600)
    expect(board.row("Fleet")).to_have_text(["4", "4", "0"])
    board.show("Plan").expect_graph("train-graph", services=10, chains=4)


def read_report(page, path):
    faults = []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.goto(path.as_uri())
    expect(page.locator("h1")).to_have_text(TITLE)
    expect(page.locator("body")).to_contain_text(VERDICT)
    expect(page.get_by_role("row", name="Fleet").locator("td")).to_have_text(["6", "6", "0"])
    expect(page.get_by_role("row", name="Train-km").locator("td")).to_have_text(["56", "72", "−16"])
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    pull_out = page.locator('.graph-traces [data-name="Pull-out"] .point').first
    pull_out.hover(force=True)
    expect(page.locator(".graph-tip").first).to_contain_text("Pull-out from the depot")
    pull_out.click(force=True)
    expect(page.locator(".has-selection .graph-caption")).to_contain_text("Chain")
    assert faults == []
