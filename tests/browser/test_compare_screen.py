from playwright.sync_api import expect

from tests.lines import five_stations, interval


def test_both_strategies_are_drawn_only_once_on_show(serve, visit):
    board = visit(serve(five_stations(objective={"deviation_weight": 1})))
    expect(board.view("right-graph")).to_have_class("view empty")

    # Full-length trains every 5:00 miss area 1's target by 300 s, eight times each way. Three pull out
    # at each end before the first arrival is ready. The short-turn plan is that of tests/lines.py.
    board.show("Compare")
    expect(board.page.locator("#verdict")).to_have_text(
        "Short turning saves nothing: it needs 6 trains, as does full-length operation, "
        "and it brings fewer peak trains outside the zone (6 an hour instead of 12)."
    )
    expect(board.row("Cedar")).to_have_text(["1", "0", "+1"])
    expect(board.row("Elm")).to_have_text(["2", "3", "−1"])
    expect(board.row("Train-km")).to_have_text(["56", "72", "−16"])
    board.expect_graph("right-graph", services=18, chains=6)
    expect(board.row("Area 1")).to_have_text(["0 s", "4,800 s", "−4,800 s"])

    zoom = (
        "Plotly.relayout(document.querySelector('#left-graph .js-plotly-plot'), 'xaxis.range', [22e3, 23e3])"
    )
    board.page.evaluate(f"void {zoom}")
    board.page.wait_for_function(
        "document.querySelector('#right-graph .js-plotly-plot').layout.xaxis.range.join() === '22000,23000'"
    )

    board.drag("Area 2 headway", 600)
    expect(board.row("Fleet")).to_have_text(["4", "4", "0"])
    board.show("Plan").expect_graph("train-graph", services=10, chains=4)


def test_infeasible_settings_show_their_cause_until_they_are_mended(serve, visit):
    board = visit(serve(five_stations(interval=[interval(services=40)])))
    expect(board.view("train-graph")).to_contain_text("40 services each way do not fit")
    expect(board.figure("fleet")).to_have_text("–")
    expect(board.page.locator("#status")).to_have_text("No short-turn plan")

    board.show("Compare")
    expect(board.view("verdict")).to_contain_text("nothing to compare")
    board.drag("Area 2 headway", 600)
    expect(board.row("Services")).to_have_text(["10", "10", "0"])
    expect(board.view("left-graph")).not_to_contain_text("do not fit")
