"""An operator's own day in the page, from its import to its slides and downloads."""

from playwright.sync_api import expect

from model.formats.plan_file import dump_plan
from tests.feeds import DAY, every_ten_minutes, feed_files, zipped
from tests.fork import fork, fork_day, timetable
from tests.lines import five_station_plan, five_stations

DEMAND = b"start,end,origin,destination,passengers\n06:00,06:15,Alder,Fir,300\n"


def upload(board, name, content):
    for tab in ("Line", "Import"):
        board.page.get_by_role("tab", name=tab, exact=True).click()
    board.upload("feed-upload", name, content)


def bring_in(board, name, content):
    upload(board, name, content)
    expect(board.page.locator("#feed-note")).to_contain_text(name)
    board.press("Import")


def show(board, timetable):
    board.page.locator("#shown-choice").get_by_text(timetable).click()


def today_on_a_fork(tmp_path, **tables):
    (tmp_path / "today.json").write_text(dump_plan(fork_day()))
    return fork(timetable=str(tmp_path / "today.json"), **tables)


def test_a_feed_opens_as_today_and_is_compared_with_a_plan(serve, visit):
    board = visit(serve(five_stations()))
    page = board.page
    upload(board, "feed.zip", zipped(feed_files(stops=None)))
    expect(page.locator("#feed-fault")).to_contain_text("stops.txt")
    expect(page.locator("#undo")).to_be_disabled()

    upload(board, "feed.zip", zipped(feed_files(every_ten_minutes("ABCDE"))))
    expect(page.locator("#feed-date")).to_have_value("2026-03-02")
    page.locator("#feed-date").fill(DAY)
    page.keyboard.press("Tab")
    board.press("Import")

    # A train arrives 30 s before a departure, so it takes the next: four trains run the twelve trips.
    board.expect_graph("train-graph", services=12, chains=4)
    expect(page.locator("#train-graph-hint")).to_contain_text("Today.")
    page.reload()
    expect(board.note("fleet")).to_have_text("Estimate, from inferred chains")
    expect(board.figure("fleet")).to_have_text("4 trains")
    expect(board.figure("saving")).to_be_hidden()
    for tab in ("Line", "Import"):
        page.get_by_role("tab", name=tab, exact=True).click()
    expect(page.locator("#imported-title")).to_contain_text(DAY)
    expect(page.locator("#imported-counts dd")).to_have_text(["12", "5", "1", "None", "4"])

    show(board, "Planned")
    expect(board.note("fleet")).to_have_text("Today: 4 est.")
    expect(board.note("saving")).to_have_text("No short pattern")
    board.show("Compare")
    expect(page.locator("#differences thead th")).to_have_text(["Plan on screen", "Today", "Difference"])
    expect(page.locator("#footing-choice input").first).to_be_disabled()
    # The reload comes before Dash has heard of the choice.
    page.locator("#compare-right").click()
    with page.expect_event("load"):
        option = page.get_by_role("option", name="Full-length")
        option.evaluate("(option) => { window.setTimeout = () => 0; option.click(); location.reload(); }")
    board.settled().show("Compare")
    expect(page.locator("#verdict")).to_contain_text("no short pattern, so there is no saving")
    show(board, "Today")
    expect(board.figure("most-out")).to_be_visible()
    expect(page.locator("#compare-left")).to_have_value("Today")
    # A plan that is chosen as a side is searched for.
    board.choose("compare-right", "Full-length")
    expect(page.locator("#differences thead th")).to_have_text(["Today", "Full-length", "Difference"])


def test_every_tab_takes_a_day_on_a_fork(serve, visit, tmp_path):
    (tmp_path / "trips.csv").write_bytes(DEMAND)
    board = visit(serve(today_on_a_fork(tmp_path, passengers={"demand": str(tmp_path / "trips.csv")})))
    page = board.page
    expect(page.locator("#status")).to_have_text("The timetable keeps every operating rule")
    board.expect_graph("train-graph", services=8, chains=4)
    # In the smallest window, no tab's own choices may cover the next tab.
    page.set_viewport_size({"width": 1100, "height": 700})
    expect(page.locator("#status")).to_be_in_viewport(ratio=1)
    for tab in (
        "Headways",
        "Train diagram",
        "Trains in service",
        "Timetable",
        "Playback",
        "Passengers",
        "Along the line",
        "Heat map",
        "Line",
        "Terminals and depots",
    ):
        board.show(tab)
        expect(page.locator(".view-notice:visible:not(:empty)")).to_have_count(0)

    # M1 turns in 5:00 at Dogwood. A limit that the day breaks is said, and the day stays on show.
    board.enter("Least turnaround at Dogwood", "6:00")
    expect(page.locator("#status")).to_have_text("The timetable breaks 1 rule")
    expect(page.locator(".today-card .breaches li")).to_have_text(
        [("in chain 1, the turnaround from M1 to M3 is 5:00; the limits at Dogwood are 6:00 to 12:00")]
    )
    expect(board.figure("fleet")).to_have_text("4 trains")

    # Only a plan can answer a new weight.
    board.slider("Weight on headways").press("ArrowRight")
    expect(board.note("fleet")).to_have_text("Today: 4")
    expect(page.locator(".today-card")).to_be_hidden()


def test_today_is_saved_presented_and_downloaded(serve, visit, tmp_path):
    board = visit(serve(today_on_a_fork(tmp_path)))
    page = board.page
    board.save("As run")
    board.show("Compare")
    expect(page.locator("#verdict")).to_contain_text("Choose Planned")

    first, *others = (each for each in fork_day().to_dict()["services"] if each["chain"] != 4)
    three = timetable(first | {"closed": ["Birch"]}, *others)
    bring_in(board, "three.json", dump_plan(three).encode())
    board.expect_graph("train-graph", services=6, chains=3)
    # The variant took a copy.
    (tmp_path / "today.json").unlink()
    board.show("Compare").choose("compare-right", "As run")
    expect(board.row("Fleet")).to_have_text(["3", "4", "−1"])
    expect(page.locator("#differences thead th")).to_have_text(["Today", "As run", "Difference"])

    board.press("Download")
    with page.expect_download() as download:
        page.get_by_role("button", name="Stop times").click()
    assert download.value.path().read_text(encoding="utf-8-sig").count("\nA1,") == 5
    expect(page.locator("#download-notice")).to_contain_text("lists 1 of its calls like any other")
    page.keyboard.press("Escape")

    board.press("Present")
    expect(page.locator("#deck [role=tab]")).to_have_text(["Line", "As run", "Today", "Verdict", "Loads"])
    page.keyboard.press("ArrowRight")
    board.expect_graph("slide-right", services=8, chains=4)


def test_a_table_opens_as_today_and_a_plan_file_beside_the_plan(serve, visit):
    board = visit(serve(five_stations()))
    bring_in(board, "other.json", dump_plan(fork_day()).encode())
    expect(board.page.locator("#feed-fault")).to_contain_text("other.json does not fit this line")
    bring_in(board, "mine.json", dump_plan(five_station_plan()).encode())
    board.expect_graph("right-graph", services=18, chains=6)

    grid = "Station,101,103\nQuay,7:00,7:10\nMuseum,7:02,7:12\nHeath,7:05,7:15\n"
    upload(board, "grid.csv", grid.encode())
    board.use_table()
    board.expect_graph("train-graph", services=2, chains=2)
