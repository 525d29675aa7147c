from playwright.sync_api import expect

from dashboard.server.guards import LARGEST_REQUEST
from dashboard.state.variants import store
from model import load_scenario
from tests.lines import five_stations

NAME = "Every <b>5</b>/min"


def test_a_variant_is_kept_compared_renamed_deleted_and_restored(serve, visit):
    url = serve(five_stations(objective={"deviation_weight": 1}))
    board = visit(url)
    expect(board.proven().figure("fleet")).to_have_text("6 trains")
    board.save(NAME)

    # At every 10:00, two trains start from each end.
    other = visit(url)
    other.drag("Area 2 headway", 600)
    other.show("Compare").choose("compare-right", NAME)
    expect(other.page.locator("#verdict")).to_contain_text(
        f"The plan on screen saves 2 trains (33.3%), 4 against 6 for “{NAME}”, but only by thinning the peak"
    )
    expect(board.figure("fleet")).to_have_text("6 trains")

    other.press("Variants")
    other.press(f"Rename {NAME}")
    other.enter("New name", "Base")
    expect(other.page.locator("#verdict")).to_contain_text("6 for “Base”")
    other.press("Delete Base")
    expect(other.page.locator("#compare-right")).to_have_value("Full-length")
    other.page.get_by_text("Deleted (1)").click()
    other.press("Restore Base")
    other.press("Open Base")
    expect(other.page.locator("#status")).to_have_text("As saved in “Base”")
    other.expect_graph("left-graph", services=18, chains=6)

    other.choose("compare-right", "Base")
    expect(other.page.locator("#verdict")).to_contain_text("“Base”")
    board.press("Variants")
    board.press("Delete Base")
    expect(board.page.get_by_text("Deleted (1)")).to_be_visible()
    other.page.reload()
    expect(other.show("Compare").page.locator("#compare-right")).to_have_value("Full-length")

    board.page.get_by_text("Deleted (1)").click()
    for button in ("Remove", "Keep", "Remove"):
        board.press(f"{button} Base")
    assert len(store.listing(deleted=True).variants) == 1
    board.press("Remove for good Base")
    expect(board.page.get_by_text("Deleted (1)")).to_have_count(0)
    assert list(store.folder().rglob("*.json")) == []


def test_settings_travel_by_link_and_by_file(serve, visit, tmp_path):
    url = serve(five_stations(objective={"deviation_weight": 1}))
    board = visit(url)
    board.drag("Area 2 headway", 600)
    board.show("Compare").page.get_by_text("Same fleet", exact=True).click()
    board.press("Variants")
    with board.page.expect_download() as download:
        board.press("Download scenario")
    path = tmp_path / download.value.suggested_filename
    download.value.save_as(path)
    assert load_scenario(path).intervals[0].area2_headway["up"] == 600
    link = board.field("Link to these settings").input_value()

    board.page.evaluate("sessionStorage.clear()")
    board.page.goto("about:blank")
    board.page.goto(link)
    expect(board.figure("services")).to_have_text("10")
    expect(board.show("Compare").page.locator("#footing-choice input[value=fleet]")).to_be_checked()

    board.page.goto(link[:-20])
    expect(board.page.get_by_text("The link is damaged")).to_be_visible()
    expect(board.figure("services")).to_have_text("10")
    board.drag("Area 2 headway", 300)
    expect(board.figure("services")).to_have_text("18")
    assert "#" not in board.page.url

    board.press("Variants")
    upload = board.page.locator("#scenario-upload input")
    upload.set_input_files({"name": "bad.toml", "mimeType": "text/plain", "buffer": b"name = "})
    expect(board.page.get_by_text("bad.toml: cannot be read")).to_be_visible()
    with (film := tmp_path / "film.mp4").open("wb") as file:
        file.truncate(LARGEST_REQUEST)
    upload.set_input_files(film)
    expect(board.page.locator(".notice", has_text="film.mp4 is too large")).to_be_visible()
    upload.set_input_files(path)
    expect(board.figure("services")).to_have_text("10")
