import json

import pytest

from dashboard.state.catalogue import Catalogue
from model.formats.demand.sources import demand_for, keep_demand
from model.formats.plan_file import dump_plan
from model.formats.scenario_file import scenario_to_toml
from model.validation.errors import InputError
from tests.fork import fork, fork_day
from tests.lines import five_station_plan, five_stations

# One a second for ten minutes, in the zone, where trains leave every 300 s.
DEMAND = b"start,end,origin,destination,passengers\n6:00,6:10,Alder,Cedar,600\n"


@pytest.fixture
def plan_file(tmp_path):
    (tmp_path / "demand.csv").write_bytes(DEMAND)
    path = tmp_path / "plan.json"
    path.write_text(dump_plan(five_station_plan()))
    return path


def test_the_demand_beside_a_scenario_is_boarded(turnback, scenario_file, plan_file):
    scenario = scenario_file(passengers={"demand": "demand.csv"})
    result = json.loads(turnback("loads", scenario, "--plan", plan_file, "--json").output)
    totals = [result[key] for key in ("passengers", "carried", "unserved", "mean_wait")]
    assert totals == pytest.approx([600, 600, 0, 150])
    loads = {(row["service"], row["station"]): row["on_board"] for row in result["loads"]}
    assert loads["U1", "Alder"] == pytest.approx(300)


def test_an_area_without_passengers_has_no_wait(turnback, scenario_file, plan_file):
    output = turnback("loads", scenario_file(passengers={"demand": "demand.csv"}), "--plan", plan_file).output
    row = next(line for line in output.splitlines() if "Mean wait" in line)
    assert sorted(row.split()[3:]) == ["2:30", "2:30", "–", "–", "–"]


def test_a_plan_that_breaks_a_rule_is_not_boarded(turnback, scenario_file, plan_file):
    scenario = scenario_file(passengers={"demand": "demand.csv"}, limits={"max_fleet": 2})
    assert turnback("loads", scenario, "--plan", plan_file, "--json")[:2] == (1, "")


def test_without_demand_it_says_how_to_add_some(turnback, scenario_file):
    outcome = turnback("loads", scenario_file())
    assert outcome.status == 2
    assert "--demand" in outcome.errors


def test_a_browser_may_name_an_upload_but_no_path(tmp_path):
    accept = Catalogue().accept
    uploaded = five_stations(passengers={"demand": keep_demand(DEMAND, "counts.csv")})
    assert demand_for(accept(uploaded.to_dict())).trips.sum() == 600
    with pytest.raises(InputError, match="not open in this dashboard"):
        accept(five_stations(passengers={"demand": str(tmp_path / "demand.csv")}).to_dict())


def test_an_upload_from_another_computer_is_named():
    with pytest.raises(InputError, match=r'"counts\.csv" is not on this computer'):
        demand_for(five_stations(passengers={"demand": f"upload:{'0' * 32}:counts.csv"}))


def test_a_forked_day_is_boarded_and_a_trip_that_no_train_makes_is_shown(turnback, tmp_path):
    scenario, plan, counts = (tmp_path / name for name in ("fork.toml", "day.json", "counts.csv"))
    scenario.write_text(scenario_to_toml(fork()), encoding="utf-8")
    plan.write_text(dump_plan(fork_day()))
    counts.write_text(
        "start,end,origin,destination,passengers\n6:00,6:10,Alder,Fir,50\n6:00,6:10,Dogwood,Fir,7\n"
    )
    arguments = ("loads", scenario, "--plan", plan, "--demand", counts)
    result = json.loads(turnback(*arguments, "--json").output)
    assert (result["carried"], result["unserved_by_cause"]["no_service"]) == pytest.approx((50, 7))
    lines = [" ".join(line.split()) for line in turnback(*arguments).output.splitlines()]
    assert {"Fork: Today", "no train goes there 7 0 7", "Spur, up 50 0 5:00 0.02"} <= set(lines)
