"""Advice on where to turn, from having no demand to adopting an option."""

from playwright.sync_api import expect

from tests.lines import five_stations

# Nearly everyone stays between Cedar and Elm, the other end of the line from the scenario's zone.
DEMAND = b"hour,origin,destination,passengers\n6,Cedar,Elm,2000\n6,Elm,Cedar,2000\n6,Alder,Elm,20\n"


def test_advice_is_run_adopted_undone_and_outdated(visit, serve):
    board = visit(serve(five_stations(train={"capacity": 100})))
    page = board.page
    board.show("Passengers").show("Advice")
    expect(page.locator("#advice-no-demand")).to_be_visible()
    expect(page.locator("#advice-run")).to_be_disabled()

    board.upload("demand-upload", "counts.csv", DEMAND)
    board.use_table()
    board.press("Advise where to turn")
    best = page.locator(".options tbody tr").first
    expect(best.get_by_role("rowheader")).to_have_text("Cedar – Elm")
    expect(page.locator("#zone-grid")).to_contain_text("Estimated fleet")

    adopt, headways = best.get_by_role("button"), page.locator(".section-headways")
    adopt.press("Enter")
    expect(adopt).to_have_text("In use")
    expect(headways).to_contain_text("Cedar to Elm")
    expect(page.locator("#advice-stale")).to_be_hidden()
    page.keyboard.press("Control+z")
    expect(headways).to_contain_text("Alder to Cedar")

    board.drag("Growth", 2)
    expect(page.locator("#advice-stale")).to_be_visible()
    expect(adopt).to_be_disabled()


def test_a_design_opens_in_compare_and_an_impossible_one_is_refused(visit, serve, tmp_path):
    (counts := tmp_path / "counts.csv").write_bytes(DEMAND)
    board = visit(serve(five_stations(train={"capacity": 100}, passengers={"demand": str(counts)})))
    page = board.page
    board.show("Passengers").show("Advice")
    board.field("Most trains").fill("1")
    board.press("Design from demand")
    expect(page.locator("#design-status")).to_contain_text("The nearest found has")

    board.field("Most trains").fill("4")
    board.press("Design from demand")
    expect(page.get_by_role("tab", name="Compare", exact=True)).to_have_attribute("aria-selected", "true")
    expect(page.locator("#compare-left")).to_have_value("Designed for 4 trains and 56 train-km")
    expect(page.locator("#differences")).to_contain_text("Designed")
