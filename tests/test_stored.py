"""Files as the first release wrote them, which every later one must open. Add samples; never change one.

The variant and the link are opened in tests/dashboard/variants.
"""

import json
import shutil
from pathlib import Path

import pytest

from dashboard.state.imports import store
from dashboard.state.imports.format_1 import ImportOfFormat1
from model import check, load_scenario
from model.evaluate.measure import measure
from model.formats.demand.sources import demand_for
from model.formats.plan_file import load_plan

STORED = Path(__file__).parent / "stored" / "format-1"

TABLES = {
    "format": 1,
    "name": "Hafenbahn 港线",
    "operator": {"name": "Métro", "url": "https://example.org", "timezone": "Europe/Paris"},
    "limits": {"headway": [90, 690], "turnaround": [100, 800], "max_fleet": 12, "balanced": True},
    "terminal": [{"name": "Cedar", "turnaround": [110, 750], "berths": 2, "depot_capacity": 4}],
    "objective": {"deviation_weight": 0.8, "scales": [5000, 20]},
    "train": {"capacity": 300},
    "passengers": {
        "demand_times": "exit",
        "stations_shown": ["Dogwood", "Birch"],
        "crush_load": 1.4,
        "longest_wait": 1200,
        "change_share": 0.25,
        "growth": 1.1,
        "target_load_factor": 0.9,
    },
    "line": {
        "short_turn": ["Alder", "Cedar"],
        "depots": ["Alder", "Cedar", "Elm"],
        "coordinates_credit": "Made up for this sample",
        "stations": [
            {"name": "Alder", "km": 0, "lat": 48, "lon": -2.5},
            {"name": "Birch", "km": 1, "run": 120, "dwell": 30, "lat": 48.009, "can_turn": False},
            {"name": "Cedar", "km": 2, "run": 120, "dwell": 30, "lat": 48.018},
            {"name": "Dogwood", "run": {"up": 110, "down": 130}, "dwell": {"up": 40, "down": 20}},
            {"name": "Elm", "km": 4, "run": 120, "lat": 48.036},
        ],
    },
    "interval": [
        {"start": "06:00", "end": "06:20", "area2_headway": 300, "area1_headway": 600, "services": 4},
        {
            "end": "06:40",
            "area2_headway": {"up": 300, "down": 290},
            "area1_headway": {"up": 600, "down": 580},
        },
    ],
}


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """The samples' folders are those of Turnback's data folder."""
    monkeypatch.setenv("TURNBACK_HOME", str(shutil.copytree(STORED, tmp_path / "home")))


def cut_to(found, wanted):
    """`found`, less any keys that `wanted` lacks, such as those of a later release."""
    if isinstance(wanted, dict):
        return {key: cut_to(found[key], value) for key, value in wanted.items()}
    if isinstance(wanted, list):
        return [cut_to(*pair) for pair in zip(found, wanted, strict=True)]
    return found


@pytest.mark.parametrize("name", ["scenario.toml", "scenario.xlsx"])
def test_a_scenario_keeps_every_setting_and_its_demand(name):
    scenario = load_scenario(STORED / name)
    assert cut_to(scenario.to_dict(), TABLES) == TABLES
    # The TOML file names the stored upload. Its 120 + 80 passengers are also in the workbook.
    assert demand_for(scenario).trips.sum() == pytest.approx(200)


def test_a_plan_opens_whole_and_keeps_the_rules():
    plan, written = load_plan(STORED / "plan.json"), json.loads((STORED / "plan.json").read_bytes())
    assert cut_to(plan.to_dict(), written) == written
    assert check(load_scenario(STORED / "scenario.toml"), plan) == []


def test_an_import_opens_whole():
    (path,) = (STORED / "imports").iterdir()
    kept, written = store.listing()[path.stem], json.loads(path.read_bytes())
    assert cut_to(kept.stored.model_dump(mode="json", by_alias=True), written) == written
    assert_same_trips(kept.plan, written["published"]["trips"])
    assert (measure(kept.scenario, kept.plan).fleet, kept.plan.chains_inferred) == (
        written["published"]["fleet"],
        True,
    )
    assert check(kept.scenario, kept.plan) == []


def assert_same_trips(plan, trips):
    found = {each["id"]: each for each in plan.to_dict()["services"]}
    keys = ("id", "origin", "destination", "departure", "arrival")
    assert [[found[trip["id"]][key] for key in keys] for trip in trips] == [
        [trip[key] for key in keys] for trip in trips
    ]
    assert all(call in found[trip["id"]]["calls"] for trip in trips for call in trip["calls"])
    pairs = {(trip["chain"], found[trip["id"]]["chain"]) for trip in trips}
    assert len(pairs) == len({old for old, _ in pairs}) == len({new for _, new in pairs})


def import_with(change):
    """The stored import, with its last trip as the release would have kept another kind."""
    (path,) = (STORED / "imports").iterdir()
    written = json.loads(path.read_bytes())
    change(written["published"]["trips"][-1])
    return ImportOfFormat1(written), written["published"]["trips"]


def test_an_imports_trip_onto_a_branch_keeps_its_own_end():
    kept, trips = import_with(lambda trip: trip.update(destination="X", calls=trip["calls"][:3]))
    assert_same_trips(kept.plan, trips)
    assert [branch.junction for branch in kept.scenario.branches] == ["C"]


def test_an_imports_trip_out_and_back_is_shown_as_two_with_a_doubt():
    def back_again(trip):
        back = [trip["calls"][-2][0], trip["arrival"] + 200, trip["arrival"] + 200]
        trip.update(destination=back[0], arrival=back[1], calls=[*trip["calls"], back])

    kept, _ = import_with(back_again)
    assert len(kept.plan.services) == 13
    assert "Its 12 trips, which needed 4 trains, are shown as their 13 runs" in kept.doubts[0]
