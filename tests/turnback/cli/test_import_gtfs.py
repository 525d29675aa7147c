import json

import pytest

from model import load_scenario
from model.formats.plan_file import load_plan
from tests.feeds import DAY, every_ten_minutes, feed_files, zipped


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
    assert (status, json.loads(output)) == (0, {"trips": 12, "stations": 5, "blocks": 0, "fleet": 4})
    assert (load_scenario(path).format, load_scenario(path).line.names) == (1, tuple("ABCDE"))
    assert "To keep the day exactly, add --plan" in errors
    assert "- The line is the main path from A to E" in errors
    assert "# - The line is the main path from A to E" in path.read_text(encoding="utf-8")


def test_without_a_date_the_busiest_is_used(turnback, feed):
    assert "busiest is used: Monday 2026-03-02" in turnback("import-gtfs", feed, "--route", "01").output


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [
        ("--date", "11/03/2026", "could be 2026-03-11 or 2026-11-03"),
        ("--date", "soon", "not a date"),
        ("--route", "Z", "no route"),
        ("--output", "x.zip", ".toml"),
        ("--plan", "x.toml", ".json"),
        ("--turnaround", "soon", "--turnaround"),
        ("--format", "3", "--format"),
    ],
)
def test_a_wrong_option_is_bad_input(turnback, feed, option, value, cause):
    status, _, errors = turnback("import-gtfs", feed, option, value)
    assert status == 2
    assert cause in errors


@pytest.fixture
def imported(turnback, tmp_path, monkeypatch):
    """A line that forks at C, imported into files in two folders."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plans").mkdir()
    runs = [*every_ten_minutes("ABCDE"), *every_ten_minutes("ABCXY", minute=5)]
    (tmp_path / "fork.zip").write_bytes(zipped(feed_files(runs)))
    outcome = turnback(
        "import-gtfs",
        "fork.zip",
        "--date",
        DAY,
        "--output",
        "fork.toml",
        "--plan",
        "plans/today.json",
        "--json",
    )
    assert outcome.status == 0
    return json.loads(outcome.output)


def test_a_day_is_imported_checked_boarded_and_exported_with_the_same_times(turnback, imported, tmp_path):
    assert imported.items() >= {"trips": 24, "stations": 7, "blocks": 0}.items()
    assert imported["fleet"] == load_plan("plans/today.json").fleet
    for plan in (["plans/today.json"], ["--plan", "plans/today.json"], []):
        assert turnback("check", "fork.toml", *plan).status == 0

    (tmp_path / "trips.csv").write_text("start,end,origin,destination,passengers\n06:05,06:55,A,Y,500\n")
    loads = json.loads(
        turnback("loads", "fork.toml", "--plan", "plans/today.json", "--demand", "trips.csv", "--json").output
    )
    assert (loads["carried"], loads["mean_wait"]) == (pytest.approx(500), pytest.approx(300))

    # The scenario names its timetable, so --plan may be left out.
    assert turnback("export", "fork.toml", "--output", "stops.csv").status == 0
    rows = [line.split(",") for line in (tmp_path / "stops.csv").read_text(encoding="utf-8-sig").splitlines()]
    assert len(rows) == 1 + 24 * 5
    assert [row[5:] for row in rows if row[0] == "T12"][3] == ["X", "06:12:00", "06:12:30"]

    again = turnback(
        "import-timetable", "stops.csv", "--output", "again.toml", "--plan", "again.json", "--json"
    )
    assert json.loads(again.output)["fleet"] == imported["fleet"]
    calls = [
        {each.id: each.calls for each in load_plan(name).services}
        for name in ("plans/today.json", "again.json")
    ]
    assert calls[0] == calls[1]


def test_any_two_timetables_are_compared(turnback, imported, tmp_path):
    plan = load_plan("plans/today.json").to_dict()
    fewer = [each for each in plan["services"] if each["chain"] != 1]
    (tmp_path / "fewer.json").write_text(json.dumps({"format": 2, "services": fewer}))
    status, output, _ = turnback(
        "compare", "fork.toml", "--plans", "plans/today.json", "fewer.json", "--json"
    )
    found = json.loads(output)
    assert (status, found["left"]["label"], found["right"]["label"]) == (0, "Today", "fewer.json")
    assert (found["left"]["services"], found["right"]["services"]) == (24, len(fewer))
    assert "–" not in {row[side] for row in found["differences"] for side in ("left", "right", "change")}
    assert (
        found["verdict"]
        in turnback("compare", "fork.toml", "--plans", "plans/today.json", "fewer.json").output
    )

    for plans in (["--plans", "plans/today.json", "fewer.json"], []):
        assert turnback("export", "fork.toml", *plans, "--output", "report.html").status == 0
        assert "Train graph: Today" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_timetable_of_another_line_is_not_compared(turnback, imported):
    status, _, errors = turnback("compare", "line4-a", "--plans", "plans/today.json", "plans/today.json")
    assert (status, "plans/today.json does not fit this line" in errors) == (2, True)


def test_an_imported_line_is_planned_afresh(turnback, imported, tmp_path):
    status, output, _ = turnback("solve", "fork.toml", "--json", "--time-limit", "0.5")
    (tmp_path / "new.json").write_text(output)
    assert (status, json.loads(output)["format"]) == (0, 2)
    assert turnback("check", "fork.toml", "new.json").status == 0


@pytest.mark.parametrize("command", ["front", "compare"])
def test_an_imported_line_has_a_curve_and_a_baseline(turnback, imported, command):
    status, output, _ = turnback(command, "fork.toml", "--time-limit", "0.5")
    assert (status, "2 patterns in 3 areas" in output, "Fleet" in output) == (0, True, True)


def test_the_turnaround_is_the_least_at_every_terminal(turnback, feed, tmp_path):
    # A train arrives 9:30 after it leaves. With 12:00 to turn, it misses two departures: three trains an end.
    path = tmp_path / "line.toml"
    outcome = turnback(
        "import-gtfs", feed, "--format", 2, "--turnaround", "12:00", "--output", path, "--json"
    )
    scenario = load_scenario(path)
    assert (scenario.format, json.loads(outcome.output)["fleet"]) == (2, 6)
    assert {scenario.turnaround_at(name)[0] for name in scenario.track.terminals} == {720}


def test_one_of_a_thing_is_counted_in_the_singular(turnback, tmp_path):
    path = tmp_path / "day.csv"
    path.write_text("trip,block,station,time\nT,7,Alder,06:00\nT,7,Birch,06:03\n")
    output = turnback("import-timetable", path).output
    assert "1 trip, 2 stations, 1 block." in output
    assert "for 1 pull-out," in output
    path.write_text("trip,station,time\nT,Alder,06:00\nT,Birch,06:03\n")
    assert "1 of 1 trip has no block" in turnback("import-timetable", path).output
