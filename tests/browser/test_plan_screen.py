"""Figures for the five-station line are derived in tests/lines.py, or beside the test."""

import re

from playwright.sync_api import expect

from tests.lines import five_stations, interval

AREA_2 = "Area 2 headway"
WEIGHT = "Weight on headways"
EXACT = {"deviation_weight": 1}


def test_a_headway_slider_replans_and_drops_the_stated_count(serve, visit):
    url = serve(five_stations(objective=EXACT, interval=[interval(services=9)]))
    board = visit(url)
    expect(board.page.locator("#picker")).to_have_value("Five stations (your file)")
    expect(board.figure("fleet")).to_have_text("6 trains")
    board.expect_graph("train-graph", services=18, chains=6)
    expect(board.view("loads")).to_contain_text("no passenger demand")

    # Every 10:00, five services run each way. A train arrives after 570 s, too late for the next
    # departure, so the first two at each end pull out.
    board.drag(AREA_2, 600)
    expect(board.figure("fleet")).to_have_text("4 trains")
    expect(board.figure("deviation")).to_have_text("0 s")
    expect(board.note("services")).to_have_text("0 of them short")
    board.expect_graph("train-graph", services=10, chains=4)
    board.expect_fields(".slider-row", ["10:00", "10:00"])

    other_tab = visit(url)
    other_tab.expect_fields(".slider-row", ["5:00", "10:00"])
    expect(other_tab.figure("fleet")).to_have_text("6 trains")
    expect(board.figure("fleet")).to_have_text("4 trains")


def test_the_weight_trades_deviation_for_trains(serve, visit):
    # The figures are derived in the planner's journey, in test_journeys.py.
    hours = interval(end="06:34", area2=340, area1=340)
    board = visit(serve(five_stations(objective=EXACT, interval=[hours])))
    expect(board.figure("fleet")).to_have_text("6 trains")
    expect(board.figure("deviation")).to_have_text("0 s")

    board.drag(WEIGHT, 0.8)
    expect(board.page.locator("#weight-meaning")).to_have_text("One train is worth 150 s of deviation.")
    expect(board.figure("fleet")).to_have_text("5 trains")
    expect(board.note("deviation")).to_have_text("Deviation: 80 s")
    board.expect_graph("train-graph", services=14, chains=5)

    board.slider(WEIGHT).press("End")
    expect(board.figure("fleet")).to_have_text("6 trains")
    board.expect_graph("train-graph", services=14, chains=6)


def test_an_old_picture_is_dimmed_and_a_late_answer_is_never_shown(serve, visit):
    board = visit(serve(five_stations(objective=EXACT)))
    held = []
    board.page.route("**/_answer", lambda route: held.append(route))
    with board.page.expect_request("**/_answer"):
        board.drag(AREA_2, 600)
    expect(board.view("train-graph")).to_have_class("view stale")
    expect(board.page.locator("#status")).to_have_text("Planning…")
    board.expect_graph("train-graph", services=18, chains=6)

    with board.page.expect_event("requestfailed") as dropped:
        board.drag(AREA_2, 480)
    assert dropped.value.post_data_json["scenario"]["interval"][0]["area2_headway"] == 600
    board.page.unroute("**/_answer")
    # 40 minutes hold five headways of 8:00, so six services each way.
    expect(board.settled().figure("services")).to_have_text("12")


def test_each_direction_has_a_slider_where_their_targets_differ(serve, visit):
    board = visit(serve(five_stations(interval=[interval(area2={"up": 300, "down": 600})])))
    expect(board.figure("services")).to_have_text("14")
    board.drag("Area 2 to Elm headway", 600)
    expect(board.figure("services")).to_have_text("10")
    board.expect_fields(".stacked", ["10:00", "10:00"])


def test_line_4_opens_with_its_loads_and_fits_the_window(bundled_url, visit):
    board = visit(bundled_url)
    page = board.page
    expect(page.locator("#weight-meaning")).to_have_text("One train is worth 67 s of deviation.")
    expect(board.figure("services")).to_have_text("290")
    expect(page.locator("#load-title-2")).to_contain_text("Caishikou to Anheqiao North")
    expect(page.locator("#load-chart-1 .legendtext")).to_have_text(["Short-turn", "Full-length"])
    expect(page.locator("#load-chart-1")).to_contain_text("Estimated demand")

    board.press("Paper's stations")
    expect(page.locator("#load-title-1")).to_contain_text("Qingyuan Road")
    expect(page.locator("#load-title-2")).to_contain_text("East Gate of Peking University")
    expect(page.locator("#load-title-2")).to_contain_text("the 07:00 peak service arrives")
    board.choose("load-station-2", "Xidan")
    expect(page.locator("#load-title-2")).to_contain_text("Xidan")
    board.choose("load-direction", "to Tiangongyuan")
    expect(page.locator("#load-title-2")).to_contain_text("Area 2: leaving Xidan to Tiangongyuan")

    board.choose("picker", "Beijing Line 4, whole day")
    expect(board.slider(re.compile("headway, "))).to_have_count(12)
    expect(board.slider(f"{AREA_2}, 17:00")).to_have_attribute("aria-valuenow", "150")
    expect(page.locator("#curve-points")).to_be_hidden()
    for part in (*page.get_by_role("slider").all(), board.view("headlines"), board.view("train-graph")):
        expect(part).to_be_in_viewport(ratio=1)
