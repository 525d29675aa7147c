"""A timetable with conflicts is measured and exported, and says so. Its locks go with it."""

import json
import zipfile

import pytest

import turnback as api
from model.formats.plan_file import dump_plan
from model.formats.scenario_file import scenario_to_toml
from model.formats.tables.workbook import workbook_cells
from tests.shuttle import shuttle, shuttle_day

STATEMENT = "has 1 conflict, and cannot be run as it stands."
CONFLICT = "U1 is 1:00 behind U0 at West; the least headway is 2:00"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """Today's U1 leaves at 06:05. In edited.json it is locked at 06:01, and the file's claims are false."""
    monkeypatch.chdir(tmp_path)
    claims = {"name": "Edited", "status": "optimal", "objective": 1, "bound": 1, "fleet": 9}
    edited = shuttle_day([0, 1], [12, 17], locked=["U1", "D1"]).model_copy(update=claims)
    (tmp_path / "edited.json").write_text(dump_plan(edited))
    (tmp_path / "today.json").write_text(dump_plan(shuttle_day([0, 5], [12, 17]), ["not to be believed"]))
    (tmp_path / "line.toml").write_text(scenario_to_toml(shuttle(timetable="today.json")))


@pytest.fixture
def export(turnback, tmp_path):
    def made(name, *options):
        status, _, errors = turnback(
            "export", "line.toml", "--plan", "edited.json", "--output", name, *options
        )
        assert (status, f"edited.json {STATEMENT}" in errors, CONFLICT in errors) == (0, True, True)
        return tmp_path / name

    return made


def test_every_sheet_of_the_workbook_says_so_and_its_locks_come_back(export):
    path = export("out.xlsx")
    sheets = workbook_cells(path.read_bytes(), path.name)
    assert {rows[2][0] for rows in sheets.values()} == {f"This timetable {STATEMENT}"}
    assert sheets["Conflicts"][4][1:] == ["West", "U0, U1", CONFLICT]
    assert "best" not in sheets["Summary"][1][0]
    assert [row[3] for row in sheets["Timetable up"][3:]] == ["Locked", "", "Yes"]
    assert [(row[0], row[3], row[6]) for row in sheets["Changes"][4:]] == [("U1", "Moved", -240)]
    again = api.import_timetable(path)
    assert [each.id for each in again.plan.services if each.locked] == ["U1", "D1"]
    assert any("had conflicts" in doubt for doubt in again.doubts)


def test_the_plan_file_lists_conflicts_and_claims_nothing(export):
    written = json.loads(export("out.json").read_text())
    assert [each["id"] for each in written.pop("services") if each.get("locked")] == ["U1", "D1"]
    conflicts = {"count": 1, "first": [f"headway: {CONFLICT}"]}
    assert written == {"format": 2, "name": "Edited", "fleet": 2, "conflicts": conflicts}


def test_the_csv_file_stays_a_plain_table(export):
    lines = export("out.csv").read_text(encoding="utf-8-sig").splitlines()
    assert (lines[0], len(lines)) == ("service,direction,chain,train,stop,station,arrival,departure", 9)


def test_the_feed_says_so_of_its_route(export, tmp_path):
    (tmp_path / "where.csv").write_text("name,lat,lon\nWest,48,2\nEast,48,2.1\n")
    flags = ["--operator", "Metro", "--operator-url", "https://example.org", "--timezone", "Europe/Paris"]
    feed = export("out.zip", *flags, "--coordinates", "where.csv")
    assert STATEMENT in zipfile.Path(feed, "routes.txt").read_text()


def test_the_report_lists_conflicts_and_locks(export):
    report = export("out.html").read_text(encoding="utf-8")
    assert [text for text in (STATEMENT, CONFLICT, "Locked: U1, D1") if text not in report] == []
    assert "Proven the best" not in report


def test_loads_and_compare_measure_it_and_say_so(turnback, tmp_path):
    (tmp_path / "trips.csv").write_text("origin,destination,time,count\nWest,East,06:00,10\n")
    loads = ("loads", "line.toml", "--plan", "edited.json", "--demand", "trips.csv")
    assert STATEMENT in turnback(*loads).output
    assert json.loads(turnback(*loads, "--json").output)["conflicts"] == [f"headway: {CONFLICT}"]
    status, output, _ = turnback("compare", "line.toml", "--plans", "edited.json", "today.json", "--json")
    assert (status, json.loads(output)["verdict"].count(STATEMENT)) == (0, 1)


def test_a_sound_timetable_says_nothing_whatever_its_file_says(turnback, tmp_path):
    assert turnback("export", "line.toml", "--output", "out.json").errors == ""
    assert "conflicts" not in (tmp_path / "out.json").read_text()


def test_the_workbook_lists_the_changes_from_any_other_timetable(turnback, tmp_path):
    assert (
        turnback("export", "line.toml", "--plans", "today.json", "edited.json", "--output", "out.xlsx").status
        == 0
    )
    sheets = workbook_cells((tmp_path / "out.xlsx").read_bytes(), "out.xlsx")
    assert ("Conflicts" in sheets, sheets["Changes"][4][6]) == (False, 240)


def test_a_timetable_that_does_not_fit_the_track_is_still_refused(turnback, tmp_path):
    (tmp_path / "far.json").write_text((tmp_path / "today.json").read_text().replace("East", "North"))
    status, _, errors = turnback("export", "line.toml", "--plan", "far.json", "--output", "out.csv")
    assert (status, '"North", which is not a station' in errors) == (1, True)
