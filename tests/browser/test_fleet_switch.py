"""The switch between trains pulled out and trains to own."""

from playwright.sync_api import expect

from tests.lines import five_stations, interval


def test_the_curve_its_pick_and_the_sentence_follow_the_switch(serve, visit):
    # A train can leave again 690 s after it left, or 10 s after the second departure on. So each end needs
    # three trains, or two for 80 s of deviation. With no time to spare at a terminal, none turns there:
    # all 14 services pull out.
    scenario = five_stations(
        objective={"deviation_weight": 1, "trains": "pull-outs"},
        interval=[interval(end="06:34", area2=340, area1=340)],
    )
    least, _ = scenario.limits.turnaround
    board = visit(serve(scenario.changed(limits={"turnaround": [least, least]})))
    page, curve = board.page, board.slider("Plan on the trade-off curve")
    expect(page.get_by_role("radio", name="pulled out")).to_be_checked()
    expect(curve).to_have_attribute("aria-valuenow", "14")

    page.get_by_text("to own", exact=True).click()
    expect(curve).to_have_attribute("aria-valuenow", "6")
    expect(curve).not_to_have_attribute("aria-valuemin", "6")
    board.settled()
    curve.press("ArrowLeft")
    expect(board.figure("fleet")).to_have_text("5 trains")
    expect(board.note("deviation")).to_have_text("Deviation: 80 s")

    board.enter("Weight on headways", "0.5")
    expect(page.locator("#weight-meaning")).to_contain_text("One train to own is worth 600 s")
    page.reload()
    expect(page.get_by_role("radio", name="to own")).to_be_checked()
