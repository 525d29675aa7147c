"""What `export` does without a browser. tests/browser/test_downloads.py has the rest."""

import zipfile

import gtfs_guru
import pytest

from dashboard.reporting.exports import browser
from model.formats.plan_file import dump_plan
from model.formats.tables.workbook import workbook_cells
from tests.lines import NAMES, five_station_plan


@pytest.fixture
def plan_file(tmp_path):
    path = tmp_path / "plan.json"
    path.write_text(dump_plan(five_station_plan()))
    return path


@pytest.fixture
def no_browser(monkeypatch):
    monkeypatch.delenv(browser.VARIABLE, raising=False)
    monkeypatch.setattr(browser.shutil, "which", lambda _name: None)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("graph.docx", "must end in one of .pdf"),
        ("absent/report.html", "there is no folder"),
        ("folder.html", "is a folder"),
        ("x" * 300 + ".html", "cannot be written"),
        ("graph.pdf", "Install Google Chrome, Microsoft Edge or Chromium"),
    ],
)
def test_a_file_that_cannot_be_made_is_refused_before_the_search(turnback, tmp_path, no_browser, name, cause):
    (tmp_path / "folder.html").mkdir()
    outcome = turnback("export", "line4-a", "--output", tmp_path / name)
    assert outcome.status == 2
    assert cause in outcome.errors
    assert "Searching" not in outcome.errors
    assert [each.name for each in tmp_path.iterdir()] == ["folder.html"]


def test_the_report_shows_a_given_plan_and_needs_no_browser(
    turnback, scenario_file, plan_file, tmp_path, no_browser
):
    report = tmp_path / "report.html"
    scenario = scenario_file(name="<b>Five</b> & 五")
    outcome = turnback("export", scenario, "--output", report, "--plan", plan_file, "--time-limit", 1)
    text = report.read_text(encoding="utf-8")
    assert outcome.status == 0
    assert "<h1>&lt;b&gt;Five&lt;/b&gt; &amp; 五</h1>" in text
    assert '<th scope="row">Fleet</th><td>6</td>' in text
    assert "full-length operation with as good a zone service" in text
    assert "How full the trains are" not in text


def test_a_report_labels_estimated_loads(turnback, tmp_path):
    report = tmp_path / "report.html"
    assert turnback("export", "line4-a", "--output", report, "--time-limit", 1).status == 0
    assert "How full the trains are (estimated demand)" in report.read_text(encoding="utf-8")


def test_a_plan_that_breaks_a_rule_is_not_drawn(turnback, scenario_file, plan_file, tmp_path):
    report = tmp_path / "report.html"
    scenario = scenario_file(limits={"max_fleet": 5})
    outcome = turnback("export", scenario, "--output", report, "--plan", plan_file)
    assert (outcome.status, report.exists()) == (1, False)
    assert "max-fleet" in outcome.errors


def test_a_report_names_the_strategy_that_has_no_plan(turnback, scenario_file, tmp_path):
    outcome = turnback("export", scenario_file(limits={"max_fleet": 1}), "--output", tmp_path / "report.html")
    assert outcome.status == 1
    assert "No full-length plan" in outcome.errors


def test_all_that_a_feed_lacks_is_asked_for_at_once_and_before_the_search(turnback, scenario_file, tmp_path):
    outcome = turnback("export", scenario_file(), "--output", tmp_path / "feed.zip", "--end-date", "soon")
    flags = ("--operator NAME", "--operator-url", "--timezone", "--coordinates", '"soon" is not a date')
    assert outcome.status == 2
    assert [flag for flag in flags if flag not in outcome.errors] == []
    assert "Searching" not in outcome.errors


def test_flags_supply_what_a_feed_lacks(turnback, scenario_file, plan_file, tmp_path):
    where, feed = tmp_path / "where.csv", tmp_path / "feed.zip"
    where.write_text("name,lat,lon\n" + "".join(f"{name},48.0{at},2\n" for at, name in enumerate(NAMES)))
    flags = ["--operator", "Metro", "--operator-url", "https://example.org", "--timezone", "Europe/Paris"]
    flags += ["--coordinates", where, "--start-date", "2027-01-01", "--plan", plan_file]
    outcome = turnback("export", scenario_file(), "--output", feed, *flags)
    assert "every day from 2027-01-01 to 2027-12-31" in outcome.errors
    assert "5,Elm,48.040000,2.000000" in zipfile.Path(feed, "stops.txt").read_text()


def test_line_4_needs_no_flags_for_a_valid_feed_that_credits_its_coordinates(turnback, tmp_path):
    feed = tmp_path / "feed.zip"
    assert turnback("export", "line4-a", "--output", feed, "--time-limit", 1).status == 0
    assert gtfs_guru.validate(str(feed)).errors() == []
    assert "OpenStreetMap" in zipfile.Path(feed, "attributions.txt").read_text(encoding="utf-8")


def test_a_workbook_labels_estimated_loads(turnback, tmp_path):
    book = tmp_path / "plan.xlsx"
    assert turnback("export", "line4-a", "--output", book, "--time-limit", 1).status == 0
    sheets = workbook_cells(book.read_bytes(), book.name)
    assert sheets["Loads (estimate)"][1][0].startswith("Estimated demand")
    assert ["Passengers (estimate)", 1_240_000] in [row[:2] for row in sheets["Summary"]]
