"""A line of format 2 with no timetable: it is planned at once, and its targets are set in a picture."""

from playwright.sync_api import expect

from tests.fork import fork_with_a_shuttle

DEMAND = b"start,end,origin,destination,passengers\n06:10,06:40,Alder,Fir,300\n"


def intervals(board):
    return board.page.evaluate("turnback.settings.current().interval")


def test_targets_are_set_in_the_picture_and_undone(serve, visit, tmp_path):
    (tmp_path / "trips.csv").write_bytes(DEMAND)
    board = visit(serve(fork_with_a_shuttle(passengers={"demand": str(tmp_path / "trips.csv")})))
    page, opening = board.page, intervals(board)
    expect(page.locator("#shown-choice")).to_be_hidden()
    expect(page.get_by_role("radio", name="to own")).to_be_checked()
    expect(page.locator(".area-loads tbody th")).to_have_text(["Trunk", "North", "Spur"])
    # Nobody travels to Dogwood.
    expect(page.locator(".area-loads tr", has_text="North").locator("td")).to_have_text(["0.00", "0.00"])

    expect(board.slider("Trunk headway")).to_have_count(0)
    page.get_by_role("option", name="06:00–07:00").click()
    board.press("Split interval 1")
    page.get_by_role("option", name="06:00–06:30").press("ArrowRight")
    board.slider("Trunk headway, 06:30–07:00").press("ArrowRight")
    board.press("Unlink directions in interval 2")
    board.enter("Spur to Fir headway of interval 2", "None")
    board.press("Running times and patterns of interval 2")
    board.enter("Running time factor of interval 2", "1.1")
    page.get_by_role("checkbox", name="Shuttle").uncheck()
    assert intervals(board)[1] == {
        "start": "06:30",
        "end": "07:00",
        "headways": {
            "Trunk": {"up": 160, "down": 160},
            "North": {"up": 600, "down": 600},
            "Spur": {"up": "none", "down": 600},
        },
        "running": 1.1,
        "patterns": ["Main", "Airport"],
    }
    board.press("Remove interval 2")
    assert intervals(board) == opening
    board.press("Undo")
    expect(page.get_by_role("option", name="06:30–07:00")).to_be_visible()
    board.settled()
    expect(page.locator(".view-notice:visible:not(:empty)")).to_have_count(0)
