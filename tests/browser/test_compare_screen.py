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


def test_both_graphs_open_on_the_peak_and_go_to_the_whole_day_together(serve, visit):
    day = [
        interval("06:00", "08:00", 600, 600),
        interval("08:00", "09:30", 300, 300),
        interval("09:30", "10:00", 600, 600),
    ]
    board = visit(serve(five_stations(interval=day))).show("Compare")
    for button, count in (("whole day", 0), ("peak", 1), ("whole day", 0)):
        for side in ("left", "right"):
            expect(board.view(f"{side}-graph").locator(".graph-peak")).to_have_text(f"Show the {button}")
            expect(board.view(f"{side}-graph").locator(".xtick", has_text="06:00")).to_have_count(count)
        board.view("left-graph").locator(".graph-peak").click()
    # The button does not stop a graph from following its box.
    board.page.set_viewport_size({"width": 1440, "height": 840})
    board.page.wait_for_function(
        """() => {
            const box = document.querySelector('[data-view="left-graph"] .graph');
            return Math.abs(box.querySelector(".main-svg").clientHeight - box.clientHeight) < 2;
        }"""
    )
