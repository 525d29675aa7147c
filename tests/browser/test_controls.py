"""On the five-station line, 06:00 to 06:40, a direction has one service a headway and a closing one."""

from playwright.sync_api import expect

from tests.lines import five_stations, interval

AREA_2 = "Area 2 headway of interval 1"


def test_typed_values_and_limits(serve, visit):
    board = visit(serve(five_stations()))
    page = board.page
    for text, seconds, shown in (("150", "150", "2:30"), ("8:00", "480", "8:00")):
        board.enter(AREA_2, text)
        expect(board.slider("Area 2 headway")).to_have_attribute("aria-valuenow", seconds)
        expect(board.field(AREA_2)).to_have_value(shown)
    for text, message in (
        ("soon", "Type 2:30, or seconds"),
        ("8", "Minutes or seconds? Type 8:00 or 0:08."),
        ("7,5", "Type 7:30."),
        ("45", "0:45 is outside the headway"),
    ):
        board.enter(AREA_2, text)
        expect(page.locator(".interval")).to_contain_text(message)
    expect(board.figure("services")).to_have_text("12")
    board.field(AREA_2).press("Escape")
    expect(board.field(AREA_2)).to_have_value("8:00")

    board.enter("Weight on headways", "0.8")
    expect(page.locator("#weight-meaning")).to_have_text("One train is worth 150 s of deviation.")

    # 40 minutes round down to four headways of 9:00, which fall short of the end.
    page.get_by_role("heading", name="Limits").click()
    board.enter("Longest headway", "60")
    expect(page.locator("#limits-section")).to_contain_text("would be above the longest, 1:00")
    board.enter("Longest headway", "9:00")
    board.enter(AREA_2, "9:00")
    expect(board.view("train-graph")).to_contain_text("raise the longest headway to 10:00")
    board.enter("Longest headway", "10:00")
    expect(board.figure("services")).to_have_text("10")

    board.field("Fleet cap").press_sequentially("12")
    expect(page.locator("#limits-summary")).to_have_text("2:00–10:00 · no fleet cap")
    board.field("Fleet cap").press("Tab")
    expect(page.locator("#limits-summary")).to_have_text("2:00–10:00 · fleet cap 12")
    page.locator("#balanced").check()
    board.press("Undo")
    expect(page.locator("#balanced")).not_to_be_checked()
    board.press("Undo")
    expect(board.field("Fleet cap")).to_have_value("")


def test_intervals_stay_back_to_back_past_midnight(serve, visit):
    board = visit(serve(five_stations(interval=[interval("23:00", "23:40", services=7)])))
    board.press("Unlink directions in interval 1")
    board.expect_fields(".slider-row", ["5:00", "5:00", "10:00", "10:00"])
    expect(board.settled().figure("services")).to_have_text("14")
    board.enter("Area 2 to Elm headway of interval 1", "8:00")
    expect(board.figure("services")).to_have_text("15")
    board.press("Unlink directions in interval 1")
    board.expect_fields(".slider-row", ["5:00", "10:00"])

    board.enter("End of interval 1", "0:20")
    board.press("Split interval 1")
    board.expect_fields(".interval-head", ["23:00", "23:30", "23:30", "24:20"])
    board.enter("Start of interval 2", "1:00")
    expect(board.page.locator("#headways-section")).to_contain_text("after 23:00 and before 24:20")
    board.enter("Start of interval 2", "2350")
    board.press("Add interval")
    board.expect_fields(".interval-head", ["23:00", "23:50", "23:50", "24:20", "24:20", "25:20"])
    board.press("Remove interval 2")
    board.expect_fields(".interval-head", ["23:00", "24:20", "24:20", "25:20"])
    expect(board.figure("services")).to_have_text("58")


def test_a_drag_keeps_its_scale_and_is_one_step_that_survives_a_reload(serve, visit):
    board = visit(serve(five_stations(interval=[interval(area2=900)])))
    page, thumb = board.page, board.slider("Area 2 headway")
    track = page.locator(".area-2 .mantine-Slider-trackContainer").bounding_box()
    thumb.hover()
    page.mouse.down()
    for seconds, shown in ((720, "12:00"), (480, "8:00")):
        page.mouse.move(track["x"] + track["width"] * (seconds - 120) / (900 - 120), track["y"] + 4)
        expect(board.field(AREA_2)).to_have_value(shown)
    page.mouse.up()
    expect(thumb).to_have_attribute("aria-valuemax", "900")
    page.keyboard.press("Control+z")
    expect(board.field(AREA_2)).to_have_value("15:00")
    expect(page.locator("#undo")).to_be_disabled()
    page.keyboard.press("Control+y")
    expect(thumb).to_have_attribute("aria-valuenow", "480")
    expect(board.figure("services")).to_have_text("12")

    # While no answer comes, a slider's change is held back from Dash. Undo and a reload still see it.
    board.silence_answers()
    thumb.press("ArrowRight")
    expect(board.field(AREA_2)).to_have_value("8:10")
    page.locator("#undo").dispatch_event("click")
    expect(thumb).to_have_attribute("aria-valuenow", "480")
    thumb.press("ArrowLeft")
    expect(board.field(AREA_2)).to_have_value("7:50")
    page.reload()
    expect(thumb).to_have_attribute("aria-valuenow", "470")
    board.press("Undo")
    board.field("Weight on headways").press("Control+z")

    board.choose("picker", "Beijing Line 4, case A")
    expect(page.locator(".interval")).to_have_count(2)
    page.reload()
    expect(page.locator("#picker")).to_have_value("Beijing Line 4, case A")
    expect(page.locator(".interval")).to_have_count(2)
    board.press("Undo")
    expect(page.locator("#picker")).to_have_value("Five stations (your file)")
    board.expect_fields(".slider-row", ["8:00", "10:00"])
    board.press("Reset")
    expect(board.field(AREA_2)).to_have_value("15:00")
    board.press("Undo")
    expect(board.figure("services")).to_have_text("12")
