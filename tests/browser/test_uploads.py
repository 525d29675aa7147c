from playwright.sync_api import expect

from dashboard.server.guards import LARGEST_REQUEST
from tests.lines import five_stations


def test_a_file_too_large_for_the_server_is_refused_in_the_page(serve, visit, tmp_path):
    film = tmp_path / "film.mp4"
    with film.open("wb") as file:
        file.truncate(LARGEST_REQUEST)
    page = visit(serve(five_stations())).page
    page.click("#variants-button")
    page.set_input_files("#scenario-upload input", film)
    expect(page.locator(".notice")).to_contain_text("film.mp4 is too large")
