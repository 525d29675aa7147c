from playwright.sync_api import expect

from tests.lines import five_stations


def step(board, key, title):
    board.page.keyboard.press(key)
    expect(board.page.locator(".slide h1:visible")).to_contain_text(title)
    board.settled()
    return board.page.locator(".slide:visible")


def present(board):
    board.page.get_by_role("button", name="Present").press("Enter")
    return step(board, "Home", "The line")


def test_a_presenter_steps_through_the_comparison_and_changes_a_headway(serve, visit):
    board = visit(serve(five_stations(objective={"deviation_weight": 1})))
    page, headway = board.page, board.slider("Area 2 headway")
    expect(present(board)).to_contain_text("turn back at Alder and Cedar, and serve 3 of the 5 stations")
    page.wait_for_function("document.fullscreenElement")
    expect(headway).to_be_hidden()
    step(board, "ArrowLeft", "The line")

    # Full-length trains every 5:00 miss area 1's target by 300 s, eight times each way. The short-turn
    # plan is that of tests/lines.py.
    expect(step(board, "ArrowRight", "Full-length")).to_contain_text("6 trains for 18 services, with 4,800 s")
    board.expect_graph("slide-right", services=18, chains=6)
    slide = step(board, "ArrowRight", "Short-turn")
    expect(slide).to_contain_text("6 trains for 18 services, 8 of them short, with 0 s")
    assert slide.locator(".ytick text").first.bounding_box()["height"] >= 17

    expect(step(board, "PageDown", "worth it")).to_contain_text("saves nothing: it needs 6 trains")
    expect(slide.get_by_role("row", name="Train-km").locator("td")).to_have_text(["56", "72", "−16"])

    # A train every 10:00 makes five full-length services each way, and two pull out at each end.
    page.keyboard.press("s")
    headway.press("ArrowRight")
    expect(headway).to_have_attribute("aria-valuenow", "310")
    expect(slide).to_contain_text("worth it")
    board.drag("Area 2 headway", 600)
    expect(slide.get_by_role("row", name="Fleet").locator("td")).to_have_text(["4", "4", "0"])
    page.keyboard.press("s")

    expect(step(board, "ArrowRight", "How full")).to_contain_text("no passenger demand")
    step(board, "ArrowRight", "each train saved")
    rings = "document.querySelector('#slide-trade-off .js-plotly-plot')?.data?.slice(2)"
    page.wait_for_function(f"{rings}?.map((ring) => [ring.x, ring.y]).join() === '4,0,4,0'")
    step(board, "ArrowRight", "each train saved")

    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Present")).to_be_focused()
    page.wait_for_function("!document.fullscreenElement")
    expect(board.figure("fleet")).to_have_text("4 trains")


def test_the_slides_say_when_there_is_no_plan(serve, visit):
    board = visit(serve(five_stations(limits={"max_fleet": 1})))
    expect(present(board)).to_contain_text("Five stations")
    expect(step(board, "ArrowRight", "Full-length")).to_contain_text("No full-length plan for these")
    expect(step(board, "End", "each train saved")).to_contain_text("no trade-off to show")
    step(board, "ArrowLeft", "How full")
    expect(step(board, "ArrowLeft", "worth it")).to_contain_text("nothing to compare")
