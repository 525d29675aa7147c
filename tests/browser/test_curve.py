"""The figures are derived in test_plan_screen.py: six trains keep exact headways, and five cost 80 s."""

from playwright.sync_api import expect

from tests.lines import five_stations, interval

HOURS = interval(end="06:34", area2=340, area1=340)


def test_a_picked_point_overrules_the_weight_until_the_weight_moves(serve, visit):
    board = visit(serve(five_stations(objective={"deviation_weight": 1}, interval=[HOURS]), time_limit=10))
    curve, status = board.slider("Plan on the trade-off curve"), board.page.locator("#status")
    expect(status).to_have_text("Proven the best plan")
    expect(curve).to_have_attribute("aria-valuetext", "6 trains, 0 s of deviation")

    curve.press("ArrowLeft")
    expect(curve).to_have_attribute("aria-valuetext", "5 trains, 80 s of deviation")
    expect(board.figure("fleet")).to_have_text("5 trains")
    expect(status).to_contain_text("picked")
    board.expect_graph("train-graph", services=14, chains=5)

    board.slider("Weight on headways").press("ArrowLeft")
    expect(curve).to_have_attribute("aria-valuenow", "6")
    board.expect_graph("train-graph", services=14, chains=6)

    five_trains = curve.locator(".trace").first.locator(".point").nth(1).bounding_box()
    board.page.mouse.click(five_trains["x"], five_trains["y"])
    expect(board.figure("deviation")).to_have_text("80 s")
    board.expect_graph("train-graph", services=14, chains=5)
