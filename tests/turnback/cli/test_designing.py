import json

import pytest

import turnback as api
from tests.lines import five_station_plan, five_stations

pytestmark = pytest.mark.usefixtures("no_clock")


@pytest.fixture
def demand_file(tmp_path):
    path = tmp_path / "demand.csv"
    path.write_text("hour,origin,destination,passengers\n6,Alder,Elm,900\n6,Elm,Alder,900\n")
    return path


def test_the_design_is_a_sound_plan_within_the_timetables_limits(
    turnback, scenario_file, demand_file, tmp_path
):
    (today := tmp_path / "today.json").write_text(json.dumps(five_station_plan().to_dict()))
    asked = "design", scenario_file(), "--demand", demand_file, "--like", today, "--time-limit", 0.3
    outcome = turnback(*asked, "--json")
    plan = api.Plan.from_dict(json.loads(outcome.output))
    assert (outcome.status, plan.name, api.check(five_stations(), plan)) == (0, "Designed", [])
    assert "56 train-km" in outcome.errors
    assert "not proven best" in turnback(*asked).output


def test_limits_and_faults_set_the_status(turnback, scenario_file, demand_file):
    outcome = turnback("design", scenario_file(), "--demand", demand_file, "--max-fleet", 1)
    assert (outcome.status, "The nearest found" in outcome.errors) == (1, True)
    outcome = turnback("design", scenario_file())
    assert (outcome.status, "has no demand" in outcome.errors) == (2, True)


def test_python_offers_it_too(demand_file):
    assert api.design(five_stations(), demand_file, max_fleet=4, time_limit=0.3).fleet == 4
