import json

import pytest

# Two a second, so that a train for 1,440 is half full after 360 s.
DEMAND = "start,end,origin,destination,passengers\n6:00,6:40,Alder,Elm,4800\n"


@pytest.fixture
def demand_file(tmp_path):
    path = tmp_path / "demand.csv"
    path.write_text(DEMAND)
    return path


def test_json_stands_alone_and_meets_the_target(turnback, scenario_file, demand_file):
    outcome = turnback("advise", scenario_file(), "--demand", demand_file, "--target", 0.5, "--json")
    (option,) = json.loads(outcome.output)["options"]
    assert (outcome.status, option["short_turn"], option["meets_target"]) == (0, None, True)
    assert 0.45 < option["peak_load_factor"] <= 0.500001
    assert option["intervals"][0]["area2_headway"] <= 360
    assert "Screening zones" in outcome.errors
    (listed,) = json.loads(outcome.output)["sets"]
    assert (listed["turning_stations"], listed["scenario"]["interval"]) == ([], option["intervals"])


def test_the_table_says_that_a_target_is_missed(turnback, scenario_file, demand_file):
    outcome = turnback("advise", scenario_file(), "--demand", demand_file, "--target", 0.1)
    assert "None: all full-length" in outcome.output
    assert "missed" in outcome.output
    assert "No option meets the target" in outcome.errors


@pytest.mark.parametrize(("flags", "cause"), [((), "has no demand"), (("--target", 0), "--target")])
def test_bad_input_is_named(turnback, scenario_file, flags, cause):
    outcome = turnback("advise", scenario_file(), *flags)
    assert outcome.status == 2
    assert cause in outcome.errors
