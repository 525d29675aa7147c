"""The `improve` and `delays` commands, and their functions."""

import json

import pytest

import turnback as api
from model.formats.demand import sources
from model.formats.plan_file import dump_plan
from model.formats.scenario_file import scenario_to_toml
from tests.model.optimise.test_improving import WASTEFUL
from tests.shuttle import shuttle, shuttle_day


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "line.toml").write_text(scenario_to_toml(shuttle()))
    (tmp_path / "today.json").write_text(dump_plan(WASTEFUL))
    (tmp_path / "even.json").write_text(dump_plan(shuttle_day([0, 12], [0, 12])))


def test_the_improved_timetable_is_a_plan_file_that_passes_the_check(turnback, tmp_path):
    status, output, _ = turnback("improve", "line.toml", "--plan", "today.json", "--shift", "2:00", "--json")
    (tmp_path / "new.json").write_text(output)
    assert (status, json.loads(output)["fleet"]) == (0, 2)
    assert turnback("check", "line.toml", "new.json").status == 0
    assert api.improve(shuttle(), WASTEFUL, shift=120) == api.load_plan("new.json")


def test_the_report_has_the_comparison_and_the_curve(turnback):
    output = " ".join(turnback("improve", "line.toml", "--plan", "today.json").output.split())
    assert "Fleet 2 3 −1" in output
    assert "Mean wait (est.)" in output
    assert "* Moved 2 " in output


def test_with_nothing_better_the_timetable_comes_back_as_it_was(turnback, tmp_path):
    status, output, errors = turnback("improve", "line.toml", "--plan", "even.json", "--json")
    assert (status, output) == (0, (tmp_path / "even.json").read_text())
    assert "stays as it is" in errors


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["improve"], 2, "--plan: is missing"),
        (["improve", "--plan", "today.json", "--shift", "soon"], 2, '--shift: "soon" is not a duration'),
        (["improve", "--plan", "today.json", "--grid", "0"], 2, "--grid: must be at least 1"),
        (["improve", "--plan", "today.json", "--max-fleet", "0"], 2, "--max-fleet: must be above 0"),
        (["improve", "--plan", "today.json", "--max-fleet", "1"], 1, "The fewest found is 2"),
        (["delays", "--plan", "today.json", "--chance", "2"], 2, "--chance: must be at most 1"),
    ],
)
def test_a_refusal_names_its_cause(turnback, arguments, status, cause):
    found = turnback(arguments[0], "line.toml", *arguments[1:])
    assert (found.status, cause in found.errors) == (status, True)


def test_the_delay_test_is_labelled_and_states_its_distribution(turnback):
    arguments = "delays", "line.toml", "--plan", "even.json", "--days", "20", "--chance", "0"
    assert "A simulation of 20 days: at each stop a train has a 0% chance" in turnback(*arguments).output
    found = json.loads(turnback(*arguments, "--json").output)
    assert (found["simulated"], found["punctuality"]) == (True, 1)
    assert found == api.delays(shuttle(), api.load_plan("even.json"), days=20, chance=0)


@pytest.mark.parametrize("given", [None, "entry", "exit"])
def test_the_scenarios_demand_times_are_not_those_of_another_file(turnback, tmp_path, monkeypatch, given):
    (tmp_path / "trips.csv").write_text("origin,destination,time,count\nWest,East,06:20,10\n")
    scenario, read_as = shuttle(passengers={"demand_times": "exit"}), []
    (tmp_path / "line.toml").write_text(scenario_to_toml(scenario))

    def read(_data, _name, _track, *, times, account):
        read_as.append(times)
        raise api.InputError("far enough")

    monkeypatch.setattr(sources, "read_demand", read)
    turnback("improve", "line.toml", "--demand", "trips.csv", *(["--demand-times", given] if given else []))
    with pytest.raises(api.InputError):
        api.improve(scenario, WASTEFUL, demand="trips.csv", demand_times=given)
    with pytest.raises(api.InputError):
        api.design(scenario, "trips.csv", demand_times=given)
    assert read_as == [given or "entry"] * 3
