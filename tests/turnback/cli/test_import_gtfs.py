import json

import pytest

from model import load_scenario
from model.formats.gtfs import import_feed
from tests.feeds import DAY, feed_files, zipped


@pytest.fixture
def feed(tmp_path):
    path = tmp_path / "feed.zip"
    path.write_bytes(zipped(feed_files()))
    return path


def test_a_feed_alone_lists_its_routes(turnback, feed):
    status, output, _ = turnback("import-gtfs", feed)
    assert status == 0
    assert all(words in output for words in ("01", "Forêt Line", "2026-03-02", "2026-03-31"))
    assert (
        json.loads(turnback("import-gtfs", feed, "--json").output)["routes"][0]["last_date"] == "2026-03-31"
    )


def test_the_scenario_is_saved_with_its_assumptions(turnback, feed, tmp_path):
    path = tmp_path / "line.toml"
    status, output, errors = turnback(
        "import-gtfs", feed, "--route", "m1", "--date", DAY, "--output", path, "--json"
    )
    assert (status, json.loads(output)) == (0, {"trips": 12, "stations": 5, "blocks": 0})
    assert load_scenario(path) == import_feed(feed, "01", DAY).scenario
    assert "- The line is the main path from A to E" in errors
    assert "# - The line is the main path from A to E" in path.read_text(encoding="utf-8")


def test_without_a_date_the_busiest_is_used(turnback, feed):
    assert "busiest is used: Monday 2026-03-02" in turnback("import-gtfs", feed, "--route", "01").output


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [("--date", "11/03/2026", "not a date"), ("--route", "Z", "no route"), ("--output", "x.zip", ".toml")],
)
def test_a_wrong_option_is_bad_input(turnback, feed, option, value, cause):
    status, _, errors = turnback("import-gtfs", feed, option, value)
    assert status == 2
    assert cause in errors
