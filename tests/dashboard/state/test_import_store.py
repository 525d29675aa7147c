"""The imports that outlast a reload."""

from dashboard.state.imports import store
from dashboard.state.imports.reading import imported_day, imported_plan
from model.formats.plan_file import plan_bytes

GRID = b"Station,101,103\nQuay,7:00,7:10\nMuseum,7:02,7:12\nHeath,7:05,7:15\n"


def test_a_days_own_plan_file_is_kept_beside_the_day_and_its_notes(monkeypatch, tmp_path):
    monkeypatch.setenv("TURNBACK_HOME", str(tmp_path))
    key, day = store.keep(imported_day(GRID, "grid.csv", [], None, None))
    store.keep(imported_plan(plan_bytes(day.plan), "copy.json", day.scenario), "copy.json")

    assert {kept.name for kept in store.listing().values()} == {"grid", "copy.json"}
    assert "no block" in store.load(key).doubts[0]
