"""The Passengers screen, and the train graph coloured by load."""

from playwright.sync_api import expect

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

    def upload(content):
        file = {"name": "counts.csv", "mimeType": "text/csv", "buffer": content}
        page.locator("#demand-upload input").set_input_files(file)

    upload(b"hour,origin,destination,passengers\n6,Alder,Elm,480\n")
    expect(page.locator("#totals-note")).to_contain_text("Demand: 480 passengers")
    upload(b"colour,shape\nred,round\n")
    expect(page.locator("#demand-error")).to_contain_text("counts.csv")
    board.drag("Growth", 2)
    expect(page.locator("#totals-note")).to_contain_text("Demand: 960 passengers")
