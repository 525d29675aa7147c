"""The plans that a tab holds for other weights. Their figures are derived in test_journeys.py."""

import pytest
from playwright.sync_api import expect

from model.formats.bundled import ASSETS
from tests.lines import five_stations, interval

WEIGHT = "Weight on headways"


@pytest.fixture
def board(serve, visit):
    hours = interval(end="06:34", area2=340, area1=340)
    board = visit(serve(five_stations(objective={"deviation_weight": 1}, interval=[hours]))).proven()
    with board.all_held():
        board.enter(WEIGHT, "0.99")
    return board.settled()


def test_the_graph_and_the_headlines_follow_a_drag_without_the_server(board):
    page = board.page
    board.silence_answers()
    board.slider(WEIGHT).hover()
    page.mouse.down()
    for weight, trains in ((0.8, 5), (1, 6), (0.8, 5)):
        page.mouse.move(*board.spot_on(WEIGHT, weight))
        expect(board.figure("fleet")).to_have_text(f"{trains} trains")
        board.expect_graph("train-graph", services=14, chains=trains)
        expect(page.locator('#train-graph [data-name="Pull-out"] .point')).to_have_count(trains)
    page.mouse.up()
    for name, state in (("train-graph", "view"), ("headlines", "view"), ("loads", "view stale")):
        expect(board.view(name)).to_have_class(state)

    page.keyboard.press("Control+z")
    expect(board.field(WEIGHT)).to_have_value("0.99")
    expect(board.figure("fleet")).to_have_text("6 trains")


def test_a_held_plan_reaches_the_other_views_is_held_anew_in_colour_and_ends_with_its_settings(board):
    page = board.page
    with board.all_held():
        board.drag(WEIGHT, 0.8)
    expect(page.locator("#curve-points")).to_have_attribute("aria-valuenow", "5")
    expect(board.proven().figure("fleet")).to_have_text("5 trains")

    with board.all_held():
        page.get_by_role("switch", name="Colour by load").click()
    board.silence_answers()
    board.drag(WEIGHT, 1)
    board.expect_graph("train-graph", services=14, chains=6)
    expect(page.locator("#train-graph-hint")).to_contain_text("first upload demand")

    board.drag("Area 2 headway", 400)
    board.drag(WEIGHT, 0.8)
    expect(board.field(WEIGHT)).to_have_value("0.80")
    expect(board.view("headlines")).to_have_class("view stale")
    expect(board.figure("fleet")).to_have_text("6 trains")


def test_the_furthest_plans_make_room_and_other_searches_drop_all(context):
    # Each weight has a plan of its own, of five million characters, so four fit.
    page = context.new_page()
    page.add_script_tag(path=ASSETS / "js/shell/held-plans.js")
    held = page.evaluate(
        """async () => {
            const { fill, find, keepFor } = turnback.heldPlans, leads = [{ name: "view", options: [] }];
            const at = (deviation_weight) => ({ scenario: { objective: { deviation_weight } } });
            const all = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
            const held = () => all.filter((each) => find(at(each), leads));
            window.fetch = async (_, { body }) => {
                const { scenario, weights } = JSON.parse(body), now = scenario.objective.deviation_weight;
                const lacking = all.filter((each) => !weights.includes(each));
                const [next] = lacking.sort((one, other) => Math.abs(one - now) - Math.abs(other - now));
                return Response.json({ weights: [next], searches: "these", ahead: ["x".repeat(5e6)] });
            };
            const seen = [];
            keepFor("these");
            for (const weight of [0, 9]) {
                await fill(at(weight), leads, new AbortController().signal);
                seen.push(held());
            }
            keepFor("others");
            return [...seen, held()];
        }"""
    )
    page.close()
    assert held == [[0, 1, 2, 3], [6, 7, 8, 9], []]
