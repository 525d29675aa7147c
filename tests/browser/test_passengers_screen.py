"""The Passengers screen, and the train graph coloured by load."""

from playwright.sync_api import expect

from model.formats.plan_file import dump_plan
from tests.fork import fork, fork_day
from tests.lines import five_stations


def test_every_load_view_is_drawn_and_labels_the_estimate(visit, bundled_url):
    board = visit(bundled_url)
    page = board.page
    page.locator("#colour-by-load").click()
    expect(page.locator("#train-graph")).to_contain_text("Load factor (estimated demand):")

    board.show("Passengers")
    expect(page.locator("#station-load-chart-1")).to_contain_text("Estimated demand")
    expect(page.locator("#passenger-totals tbody tr")).to_have_count(5)
    expect(page.locator("#totals-note")).to_contain_text("Estimated demand")
    for tab, graph, kind in (
        ("Along the line", "#load-profile", "bar"),
        ("Heat map", "#load-map", "heatmap"),
    ):
        board.show(tab)
        expect(page.locator(f"{graph} .{kind}layer > *").first).to_be_attached()
        expect(page.locator(graph)).to_contain_text("Estimated demand")

    board.drag("Crush load", 0.5)
    board.show("Totals")
    peak = page.locator("#passenger-totals tbody tr").last.locator("td").nth(2)
    expect(peak.locator("div")).to_have_text(["0.50", "0.50"])


def test_demand_is_asked_for_then_uploaded_and_a_bad_file_loses_nothing(visit, serve):
    board = visit(serve(five_stations()))
    page = board.page
    page.locator("#colour-by-load").click()
    expect(page.locator("#train-graph-hint")).to_contain_text("first upload demand")
    expect(page.locator("#train-graph")).to_be_visible()
    board.show("Passengers")
    expect(board.slider("Growth")).to_have_attribute("aria-valuenow", "1")
    expect(board.view("station-loads")).to_contain_text("upload")

    board.upload("demand-upload", "counts.csv", b"hour,origin,destination,passengers\n6,Alder,Elm,480\n")
    board.use_table()
    # The last train leaves at 06:40, so a third of the hour is outside the hours of service.
    expect(page.locator("#totals-note")).to_contain_text("Demand: 320 passengers, leaving out 160")
    board.upload("demand-upload", "counts.csv", b"colour,shape\nred,round\n")
    expect(page.locator("#table-preview")).to_contain_text("counts.csv")
    expect(page.locator("#table-preview .use")).to_be_disabled()
    board.press("Cancel")
    board.drag("Growth", 2)
    expect(page.locator("#totals-note")).to_contain_text("Demand: 640 passengers, leaving out 320")
    page.locator("#show-spread").click()
    expect(page.locator("#station-load-chart-1 .js-fill").first).to_be_attached()
    expect(page.locator("#station-load-chart-1 .dots").first).to_be_attached()


def test_a_forked_day_shows_its_areas_and_says_what_needs_a_zone(visit, serve, tmp_path):
    plan, counts = tmp_path / "day.json", tmp_path / "counts.csv"
    plan.write_text(dump_plan(fork_day()))
    counts.write_text(
        "start,end,origin,destination,passengers\n6:00,6:10,Birch,Fir,50\n6:00,6:10,Dogwood,Fir,7\n"
    )
    board = visit(serve(fork(timetable=str(plan), passengers={"demand": str(counts)})))
    page = board.page
    board.show("Passengers")
    expect(page.locator("#station-load-title-1")).to_have_text("Leaving Birch to Dogwood or Fir · area Trunk")
    expect(page.locator("#passenger-totals tbody tr")).to_have_count(7)
    expect(page.locator("#passenger-totals thead th").last).to_have_text("No train goes there")
    expect(page.locator("#passenger-totals tbody tr").first.locator("td").last).to_have_text("7")
    board.show("Heat map")
    expect(page.locator("#load-map")).to_contain_text("Branch: Fir")
    page.get_by_role("tab", name="Headways").click()
    expect(board.view("demand-headways")).to_contain_text("only on a line with one short-turn zone")
    expect(board.slider("Target load factor")).to_be_visible()
    board.show("Advice")
    expect(page.locator("#advice-run")).to_be_enabled()
