"""The names, flags, JSON keys and routes of every release. Add to these lists; never take from one."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import pytest

import model
from dashboard.server.app import create_app
from model.formats.plan_file import dump_plan
from model.formats.scenario_file import scenario_to_toml
from tests.feeds import DAY, feed_files, zipped
from tests.lines import five_station_plan, five_stations
from turnback.cli import main

FUNCTIONS = {
    "load_scenario": {"source": inspect.Parameter.empty},
    "solve": {
        "scenario": inspect.Parameter.empty,
        "strategy": "short-turn",
        "time_limit": 10.0,
        "method": "fast",
    },
    "trade_off": {"scenario": inspect.Parameter.empty, "strategy": "short-turn", "time_limit": 10.0},
    "check": {"scenario": inspect.Parameter.empty, "plan": inspect.Parameter.empty},
}
FLAGS = {
    "serve": "--port --host --allow-host --no-browser --time-limit",
    "solve": "--full-length --weight --scales --max-fleet --time-limit --method --json",
    "front": "--full-length --time-limit --json",
    "compare": "--weight --time-limit --json",
    "check": "SCENARIO PLAN.json",
    "loads": "--demand --demand-times --plan --full-length --time-limit --json",
    "advise": "--demand --demand-times --target --json",
    "import-gtfs": "--route --date --output --json",
    "export": "--output --full-length --weight --time-limit --plan --operator --operator-url --timezone "
    "--coordinates --start-date --end-date",
}
PLAN = "format strategy status deviation pull_outs fleet objective bound deviation_weight scales services"
SERVICE = "id direction origin destination departure arrival chain"
SCENARIO = "format name line limits terminals objective train operator passengers intervals"
LOAD = "service station boarding alighting on_board load_factor"
OPTION = "short_turn fleet train_km peak_load_factor mean_wait meets_target intervals"


def has(found, keys):
    return set(keys.split()) <= set(found)


@pytest.fixture
def command(capfd, tmp_path, monkeypatch):
    """Runs a command in a folder of small files, and gives its standard output."""
    monkeypatch.chdir(tmp_path)
    Path("five.toml").write_text(scenario_to_toml(five_stations()), encoding="utf-8")
    Path("plan.json").write_text(dump_plan(five_station_plan()))
    Path("trips.csv").write_text("start,end,origin,destination,passengers\n06:00,06:30,Alder,Elm,900\n")
    Path("feed.zip").write_bytes(zipped(feed_files()))

    def run(arguments):
        with pytest.raises(SystemExit) as ending:
            main(arguments.split())
        assert ending.value.code == 0
        return capfd.readouterr().out

    return run


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_keeps_its_arguments_and_their_defaults(name):
    parameters = inspect.signature(getattr(model, name)).parameters
    kept, added = list(parameters.values())[: len(FUNCTIONS[name])], list(parameters)[len(FUNCTIONS[name]) :]
    assert [(each.name, each.default) for each in kept] == list(FUNCTIONS[name].items())
    assert all(parameters[each].default is not inspect.Parameter.empty for each in added)


def test_the_classes_keep_their_attributes():
    scenario, plan = five_stations(), five_station_plan()
    assert all(hasattr(scenario, name) for name in SCENARIO.split())
    assert all(hasattr(plan, name) for name in PLAN.split())
    assert model.Scenario.from_dict(scenario.to_dict()) == scenario
    assert model.Plan.from_dict(plan.to_dict()) == plan
    assert plan.services[0] == model.Service(**plan.to_dict()["services"][0])
    (violation,) = model.check(scenario.changed(limits={"max_fleet": 5}), plan)
    assert isinstance(violation, model.Violation)
    assert (violation.rule, "6 trains" in violation.message) == ("max-fleet", True)


def test_the_errors_keep_their_base_and_their_faults():
    assert issubclass(model.InfeasibleError, model.TurnbackError)
    assert issubclass(model.InputError, model.TurnbackError)
    assert model.InputError("one", "two").faults == ("one", "two")


@pytest.mark.parametrize("name", FLAGS)
def test_a_command_keeps_its_flags(command, name):
    assert has(command(f"{name} --help").split(), FLAGS[name])


def test_plans_keep_their_keys_and_gain_none(command):
    plan = json.loads(command("solve five.toml --weight 1 --time-limit 1 --json"))
    assert (set(plan), set(plan["services"][0])) == (set(PLAN.split()), set(SERVICE.split()))
    assert plan["format"] == 1
    assert has(json.loads(command("front five.toml --time-limit 1 --json"))["plans"][0], PLAN)
    both = json.loads(command("compare five.toml --weight 1 --time-limit 1 --json"))
    assert has(both["short_turn"], PLAN) and has(both["full_length"], PLAN)


def test_loads_and_advice_keep_their_keys(command):
    loads = json.loads(command("loads five.toml --demand trips.csv --plan plan.json --json"))
    assert has(loads, "passengers carried unserved mean_wait estimated notes loads")
    assert has(loads["loads"][0], LOAD)
    advice = json.loads(command("advise five.toml --demand trips.csv --json"))
    assert has(advice, "options target_load_factor estimated notes")
    assert has(advice["options"][0], OPTION)


def test_an_import_keeps_its_keys_and_its_format(command):
    (route,) = json.loads(command("import-gtfs feed.zip --json"))["routes"]
    assert has(route, "id name is_rail first_date last_date busiest_date")
    counts = json.loads(command(f"import-gtfs feed.zip --route 01 --date {DAY} --output out.toml --json"))
    assert counts.items() >= {"trips": 12, "stations": 5, "blocks": 0}.items()
    assert model.load_scenario("out.toml").format == 1


def test_the_csv_export_keeps_its_columns(command):
    command("export five.toml --plan plan.json --output stops.csv")
    header = Path("stops.csv").read_text(encoding="utf-8-sig").splitlines()[0]
    assert header == "service,direction,chain,train,stop,station,arrival,departure"


def test_the_server_keeps_its_routes():
    site = create_app(five_stations()).server
    client = site.test_client()
    try:
        for route in ("/", "/_dash-layout", "/assets/icon.svg"):
            assert client.get(route).status_code == 200
        answer = client.post("/_answer", json={"tab": "a", "scenario": five_stations().to_dict()})
        assert has(answer.json, "done pending status keys")
    finally:
        site.config["SOLVER"].close()


def test_the_dashboard_package_still_runs_the_commands():
    arguments = [sys.executable, "-m", "dashboard", "--help"]
    shown = subprocess.run(
        arguments, cwd=Path(__file__).parents[1], capture_output=True, text=True, check=True
    )
    assert has(shown.stdout.split(), " ".join(FLAGS))
