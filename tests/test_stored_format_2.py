"""Files of format 2 as first written, which every later release must open. Never change a sample."""

import json
import shutil
import tomllib
from pathlib import Path

import pytest

from dashboard.state.editing.edit_log import EditLog
from dashboard.state.imports import store as imports
from dashboard.state.variants import store as variants
from dashboard.state.variants.settings import from_link
from model import check, load_scenario
from model.formats.plan_file import load_plan, timetable_for
from tests.test_stored import cut_to

STORED = Path(__file__).parent / "stored" / "format-2"
TABLES = tomllib.loads((STORED / "scenario.toml").read_text(encoding="utf-8"))
del TABLES["timetable"]
PLAN = json.loads((STORED / "plan.json").read_bytes())


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """The samples' folders are those of Turnback's data folder."""
    monkeypatch.setenv("TURNBACK_HOME", str(shutil.copytree(STORED, tmp_path / "home")))


def assert_whole(scenario):
    plan = timetable_for(scenario)
    assert cut_to(scenario.to_dict(), TABLES) == TABLES
    assert cut_to(plan.to_dict(), PLAN) == PLAN
    assert check(scenario, plan) == []


@pytest.mark.parametrize("name", ["scenario.toml", "scenario.xlsx"])
def test_a_scenario_keeps_every_setting_and_its_timetable(name):
    assert_whole(load_scenario(STORED / name))


def test_a_plan_keeps_each_key_of_its_services():
    first, second, third, *_, empty, _ = load_plan(STORED / "plan.json").services
    assert (first.block, first.locked, second.closed, third.calls, empty.empty) == (
        "B-1",
        True,
        ("Elm",),
        None,
        True,
    )


def test_a_link_opens_whole():
    assert_whole(from_link((STORED / "link.txt").read_text().strip()).scenario)


def test_a_variant_opens_whole():
    variant = variants.load("sample")
    assert (variant.name, variant.lead.measures.fleet) == ("As run", 4)
    assert_whole(variant.settings.scenario)


def test_a_planned_variant_and_its_link_open_whole():
    stored = json.loads((STORED / "variants" / "planned.json").read_bytes())
    variant = variants.load("planned")
    assert cut_to(variant.model_dump(mode="json", by_alias=True), stored) == stored
    assert variant.lead.plan.strategy == "short-turn"
    assert from_link((STORED / "planned-link.txt").read_text().strip()) == variant.settings


def test_an_edited_variant_its_link_and_a_tabs_log_give_one_timetable_with_its_lock_and_conflict():
    variant = variants.load("edited")
    times = {each.id: each.departure for each in variant.lead.plan.services}
    assert (times["U1"] - times["U0"], variant.lead.locked, len(variant.lead.conflicts)) == (60, ["U1"], 1)
    assert from_link((STORED / "edited-link.txt").read_text().strip()) == variant.settings
    log = EditLog.model_validate_json((STORED / "edit-log.json").read_bytes())
    assert (len(log.changes), log.plan.services) == (2, variant.lead.plan.services)


def test_an_import_opens_whole():
    (kept,) = imports.listing().values()
    assert (kept.name, kept.doubts, kept.assumptions, kept.blocks) == (
        "Gabel 叉",
        ("A doubt.",),
        ("An assumption.",),
        1,
    )
    assert kept.plan == load_plan(STORED / "plan.json")
    assert_whole(kept.scenario)
