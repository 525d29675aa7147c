"""Choices about a demand file, as a scenario carries them."""

import pytest

from model.core.scenario import Scenario
from model.formats.demand.sources import demand_for, keep_demand, load_demand, with_demand_times
from model.formats.scenario_file import scenario_from_bytes, scenario_from_text, scenario_to_toml
from model.formats.scenario_workbook.writing import scenario_to_workbook
from model.validation.errors import InputError
from tests.lines import five_stations

TRIPS = b"hour,origin,destination,passengers\n7,Alder,Elm,12\n"
SWAPPED = {"B": "destination", "C": "origin"}


def swapped():
    return five_stations().changed(
        passengers={"demand": keep_demand(TRIPS, "d.csv"), "demand_choices": SWAPPED}
    )


def test_files_of_a_scenario_carry_its_choices():
    scenario = swapped()
    assert scenario.to_dict()["passengers"]["demand_choices"] == SWAPPED
    assert hash(Scenario.from_dict(scenario.to_dict())) == hash(scenario)
    assert scenario_from_text(scenario_to_toml(scenario)) == scenario
    for each in (scenario, scenario_from_bytes(scenario_to_workbook(scenario))):
        assert demand_for(each).trips[0, 4, 0] == 12


def test_no_choices_leave_no_key():
    assert (
        "demand_choices" not in swapped().changed(passengers={"demand_choices": {}}).to_dict()["passengers"]
    )


def test_the_choices_belong_to_the_scenarios_own_file(tmp_path):
    (other := tmp_path / "other.csv").write_bytes(TRIPS)
    assert load_demand(swapped(), other).demand.trips[0, 0, 4] == 12
    assert load_demand(five_stations(), other, SWAPPED).demand.trips[0, 4, 0] == 12
    assert with_demand_times(swapped(), other, None).passengers.demand_choices is None


@pytest.mark.parametrize("choices", ["C", {"C": 1}, {"C": "x" * 301}, {str(n): "x" for n in range(1001)}])
def test_choices_are_bounded_texts(choices):
    with pytest.raises(InputError, match="demand_choices"):
        five_stations().changed(passengers={"demand_choices": choices})
