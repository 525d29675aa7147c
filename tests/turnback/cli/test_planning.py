import json
from unittest.mock import Mock

import pytest

from model.validation.errors import InfeasibleError
from tests.lines import five_station_plan, interval


def test_short_turning_saves_a_fifth_of_the_trains_on_line_4(turnback):
    status, output, _ = turnback("compare", "line4-b", "--weight", 1, "--json")
    plans = json.loads(output)
    short, full = plans["short_turn"], plans["full_length"]
    assert status == 0
    assert (short["deviation"], full["deviation"]) == (0, 57_600)
    assert short["fleet"] <= short["pull_outs"] <= 68
    assert full["fleet"] <= full["pull_outs"] <= 86


def test_the_method_option_reaches_the_papers_milp(turnback):
    status, _, errors = turnback("solve", "line4-a", "--method", "paper", "--max-fleet", 40)
    assert status == 2
    assert "paper's method has no cap" in errors


def test_a_comparison_ends_with_the_saving(turnback, scenario_file):
    # Both need 6 trains (tests/lines.py). Beyond the zone, full-length runs every 5:00 and short-turn 10:00.
    output = turnback("compare", scenario_file(), "--weight", 1, "--time-limit", 1).output
    assert (
        "Short turning saves nothing: it needs 6 trains, as does full-length operation "
        "with as good a zone service, "
        "and it brings fewer peak trains outside the zone (6 an hour instead of 12)."
    ) in " ".join(output.split())


def test_the_footing_chooses_the_full_length_plan(turnback, scenario_file):
    def compared(*options):
        options += ("--weight", 1, "--time-limit", 1, "--json")
        return json.loads(turnback("compare", scenario_file(), *options).output)

    assert list(compared().items())[2:] == [("footing", "like-for-like"), ("basis", "like-for-like")]
    same = compared("--footing", "fleet")
    assert (same["basis"], same["short_turn"]["fleet"], same["full_length"]["fleet"]) == ("fleet", 6, 6)
    refused = turnback("compare", scenario_file(), "--footing", "fleet", "--plans", "a.json", "b.json")
    assert (refused.status, "--footing" in refused.errors) == (2, True)


def test_a_solved_plan_has_the_options_given_and_passes_the_checker(turnback, scenario_file, tmp_path):
    options = "--full-length --weight 0.5 --scales 100 10 --time-limit 1 --json"
    output = turnback("solve", scenario_file(), *options.split()).output
    plan = json.loads(output)
    assert (plan["strategy"], plan["deviation_weight"], plan["scales"]) == ("full-length", 0.5, [100, 10])
    (tmp_path / "plan.json").write_text(output)
    assert turnback("check", scenario_file(), tmp_path / "plan.json").status == 0


def test_the_fleet_cap_and_time_limit_reach_the_optimiser(turnback, scenario_file, monkeypatch):
    monkeypatch.setattr("model.optimise.planning.solve", solve := Mock(return_value=five_station_plan()))
    turnback("solve", scenario_file(limits={"max_fleet": 9}), "--max-fleet", 6, "--time-limit", 3)
    assert (solve.call_args.args[0].limits.max_fleet, solve.call_args.kwargs["time_limit"]) == (6, 3)


def test_the_front_starts_at_the_least_deviation(turnback, scenario_file):
    plans = json.loads(turnback("front", scenario_file(), "--time-limit", 2, "--json").output)["plans"]
    pull_outs = [plan["pull_outs"] for plan in plans]
    assert plans[0]["deviation"] == 0
    assert pull_outs == sorted(set(pull_outs), reverse=True)


@pytest.mark.parametrize("command", ["solve", "front"])
def test_an_infeasible_scenario_is_explained(turnback, scenario_file, command):
    status, output, errors = turnback(command, scenario_file(interval=[interval(services=40)]), "--json")
    assert (status, output) == (1, "")
    assert "40 services" in errors


def test_a_comparison_shows_the_one_strategy_that_has_a_plan(turnback, scenario_file, monkeypatch):
    plan, refusal = five_station_plan(), InfeasibleError("too few trains")
    monkeypatch.setattr("model.optimise.planning.search_front", Mock(side_effect=refusal))
    monkeypatch.setattr("model.optimise.planning.solve", Mock(return_value=plan))
    status, output, errors = turnback("compare", scenario_file(), "--json")
    found = json.loads(output)
    assert (status, found["short_turn"], found["full_length"]) == (1, plan.to_dict(), None)
    assert "No full-length plan: too few trains" in errors


@pytest.mark.parametrize("stated_format", [1, 2])
def test_solve_keeps_what_a_plan_file_locks(turnback, scenario_file, tmp_path, stated_format):
    given = five_station_plan().to_dict() | {"format": stated_format}
    kept = next(each for each in given["services"] if each["id"] == "U4")
    kept |= {"locked": True, "departure": kept["departure"] + 37, "arrival": kept["arrival"] + 37}
    (path := tmp_path / "given.json").write_text(json.dumps(given))
    status, output, _ = turnback("solve", scenario_file(), "--plan", path, "--time-limit", 0.2, "--json")
    [found] = (each for each in json.loads(output)["services"] if each.get("locked"))
    assert (status, found | {"chain": 0}) == (0, kept | {"chain": 0})
    path.write_text(output)
    assert turnback("check", scenario_file(), path).status == 0
    assert "not proven best" in turnback("solve", scenario_file(), "--plan", path, "--time-limit", 0.1).output


def test_solve_names_locks_that_clash(turnback, scenario_file, tmp_path):
    given = five_station_plan().to_dict()
    original = next(each for each in given["services"] if each["id"] == "U4")
    original["locked"] = True
    given["services"].append(original | {"id": "School", "chain": 9})
    (path := tmp_path / "given.json").write_text(json.dumps(given))
    status, output, errors = turnback("solve", scenario_file(), "--plan", path)
    assert (status, output) == (1, "")
    assert "These locks cannot all hold: U4, School." in errors
