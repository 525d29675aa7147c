"""Variants on disk, and the plans that an opened one puts on screen."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path

import pytest

from dashboard.server.app import create_app
from dashboard.server.plan_requests import ROUTE
from dashboard.server.solver import Solver
from dashboard.state.result import Result
from dashboard.state.variants import store
from dashboard.state.variants.settings import Settings
from dashboard.state.variants.variant import Variant
from model.formats.demand.sources import demand_for
from model.validation.errors import InfeasibleError, InputError
from tests.lines import five_station_plan, five_stations, interval

SAMPLE = Path(__file__).parents[3] / "stored" / "format-1" / "variant.json"


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("TURNBACK_HOME", str(tmp_path / "home"))
    store.folder().mkdir(parents=True)


@pytest.fixture(scope="module")
def site():
    def no_search(*_):
        raise InfeasibleError("searched afresh")

    solver = Solver(no_search)
    yield create_app(five_stations(), solver).server
    solver.close()


def sample(name="Sample"):
    return Variant.model_validate_json(SAMPLE.read_bytes()).model_copy(update={"name": name})


def names(**where):
    return sorted(variant.name for variant in store.listing(**where).variants.values())


def on_screen(scenario):
    outcomes = {"short-turn": {"plan": five_station_plan().model_dump_json()}}
    return Result(
        {"scenario": scenario.to_dict(), "outcomes": outcomes, "curves": {"short-turn": [[6, 6, 0]]}}
    )


def test_a_variant_of_format_1_opens():
    shutil.copy(SAMPLE, store.folder())
    variant = store.load("variant")
    assert (variant.name, variant.settings.scenario) == ("Früh 早高峰", five_stations())
    assert variant.plans == {"short-turn": five_station_plan()}
    assert variant.curves == {"short-turn": ((6, 6, 0),)}


def test_a_name_is_only_text(tmp_path):
    key = store.save(sample("../../CON: <b>?"))
    assert names() == ["../../CON: <b>?"]
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [store.folder() / f"{key}.json"]


def test_a_key_finds_nothing_outside_the_folder():
    shutil.copy(SAMPLE, store.folder().parent)
    with pytest.raises(InputError, match="no longer there"):
        store.load("../variant")


def test_saves_under_one_name_replace_nothing():
    with ThreadPoolExecutor(3) as tabs:
        list(tabs.map(store.save, [sample("Peak")] * 3))
    assert names() == ["Peak", "Peak (2)", "Peak (3)"]


def test_rename_delete_and_restore():
    key = store.save(sample("Old"))
    store.rename(key, " New ")
    with pytest.raises(InputError, match="must not be empty"):
        store.rename(key, " ")
    store.delete(key)
    assert (names(), names(deleted=True)) == ([], ["New"])
    store.save(sample("New"))
    store.restore(key)
    assert (names(), names(deleted=True)) == (["New", "New (2)"], [])
    assert store.load(key).plans == sample().plans


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: text[:200], "is damaged"),
        (lambda _: "", "is empty"),
        (lambda _: "[]", "must be a table"),
        (lambda text: json.dumps(json.loads(text) | {"format": 3, "new": 1}), "update Turnback"),
        (lambda text: text.replace('"fleet":6', '"fleet":5'), "breaks a rule"),
    ],
)
def test_a_bad_file_is_reported_and_hides_nothing(damage, words):
    store.save(sample())
    (store.folder() / "bad.json").write_text(damage(SAMPLE.read_text(encoding="utf-8")), encoding="utf-8")
    (fault,) = store.listing().faults
    assert fault.startswith("bad.json: ")
    assert words in fault
    assert names() == ["Sample"]


def test_a_write_that_fails_leaves_the_old_file(monkeypatch):
    def full_disk(_file):
        raise OSError(28, "No space left on device")

    key = store.save(sample("Old"))
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        store.rename(key, "New")
    assert (names(), len(list(store.folder().iterdir()))) == (["Old"], 1)


def test_a_plan_for_earlier_settings_is_not_saved(site):
    later = Settings(scenario=five_stations(interval=[interval(area2=600)]))
    with site.app_context(), pytest.raises(InputError, match="still on its way"):
        Variant.of("Early", later, on_screen(five_stations()))


def test_a_variant_outlasts_its_demand_file(site, tmp_path):
    path = tmp_path / "counts.csv"
    path.write_text("hour,origin,destination,passengers\n6,Alder,Elm,500\n")
    settings = Settings(scenario=five_stations(passengers={"demand": str(path)}))
    with site.app_context():
        key = store.save(Variant.of("Counted", settings, on_screen(five_stations())))
    path.unlink()
    assert demand_for(store.load(key).settings.scenario).trips.sum() == 500


@pytest.mark.parametrize(
    ("changes", "holds"),
    [
        ({}, True),
        ({"footing": "fleet"}, True),
        ({"scenario": five_stations(train={"capacity": 900}).to_dict()}, True),
        ({"scenario": five_stations(objective={"deviation_weight": 0.5}).to_dict()}, False),
        ({"scenario": five_stations(limits={"max_fleet": 9}).to_dict()}, False),
        ({"pick": {"short-turn": 5}}, False),
        ({"variant": "gone"}, False),
    ],
)
def test_the_saved_plan_stands_in_for_a_search_while_its_settings_hold(site, changes, holds):
    question = {
        "tab": "test",
        "scenario": five_stations().to_dict(),
        "variant": store.save(sample()),
    } | changes
    while not (answer := site.test_client().post(ROUTE, json=question).json)["done"]:
        pass
    with site.app_context():
        result = Result(answer["result"])
        assert [solved.plan for solved in result.feasible.values()] == [five_station_plan()] * holds
    assert not holds or result.curve("short-turn") == ((6, 6, 0),)


def test_deleting_restoring_and_removing_wait_for_a_file_that_another_process_holds(monkeypatch):
    def refused_every_other_time(change):
        refusals = cycle([True, False])

        def attempt(path, *target):
            if path.suffix == ".json" and next(refusals):
                raise PermissionError(13, "in use")
            return change(path, *target)

        return attempt

    key = store.save(sample())
    for name in ("replace", "unlink"):
        monkeypatch.setattr(Path, name, refused_every_other_time(getattr(Path, name)))
    store.delete(key)
    store.restore(key)
    with pytest.raises(InputError, match="no longer there"):
        store.remove(key)
    assert (names(), names(deleted=True)) == (["Sample"], [])
    store.delete(key)
    store.remove(key)
    assert names() == names(deleted=True) == []
