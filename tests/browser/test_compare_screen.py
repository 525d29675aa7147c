from playwright.sync_api import expect

from tests.lines import five_stations, interval


def test_infeasible_settings_show_their_cause_until_they_are_mended(serve, visit):
    board = visit(serve(five_stations(interval=[interval(services=40)])))
    expect(board.view("train-graph")).to_contain_text("40 services each way do not fit")
    expect(board.figure("fleet")).to_have_text("–")
    expect(board.page.locator("#status")).to_have_text("No short-turn plan")

    board.show("Compare")
    expect(board.view("verdict")).to_contain_text("nothing to compare")
    expect(board.view("right-graph")).to_contain_text("No full-length plan")
    board.drag("Area 2 headway", 600)
    expect(board.row("Services")).to_have_text(["10", "10", "0"])
    expect(board.view("left-graph")).not_to_contain_text("do not fit")
