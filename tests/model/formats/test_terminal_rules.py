"""Terminals' limits and stations' `can_turn`, through each kind of file."""

import pytest

from model.formats.scenario_file import scenario_from_bytes, scenario_to_toml
from model.formats.scenario_workbook.writing import scenario_to_workbook
from model.formats.tables.workbook import workbook_cells
from model.formats.timetables.plan_workbook import plan_workbook
from model.validation.errors import InputError
from tests.lines import five_stations, service
from tests.model.evaluate.test_stabling import plan_of
from tests.model.formats.test_scenario_workbook import INTERVALS, SETTINGS, STATIONS
from tests.tables import read_stations, workbook


@pytest.mark.parametrize(
    "write", [lambda scenario: scenario_to_toml(scenario).encode(), scenario_to_workbook]
)
def test_they_read_back(write):
    stations = five_stations().to_dict()["line"]["stations"]
    stations[1]["can_turn"], stations[2]["can_turn"] = False, True
    terminals = [
        {"name": "Cedar", "turnaround": [0, 3700], "berths": 2},
        {"name": "Alder", "depot_capacity": 12},
    ]
    scenario = five_stations(line={"stations": stations}, terminal=terminals)
    assert scenario_from_bytes(write(scenario)) == scenario


def test_half_of_a_turnaround_is_refused_at_its_row():
    terminals = [["name", "turnaround_least", "turnaround_most"], ["B", "", "5:00"]]
    data = workbook(Settings=SETTINGS, Stations=STATIONS, Intervals=INTERVALS, Terminals=terminals)
    with pytest.raises(InputError, match=r"row 2.*give both turnaround_least and turnaround_most"):
        scenario_from_bytes(data)


def test_can_turn_is_read_however_it_is_marked():
    rows = [
        ["name", "run", "Can turn?"],
        ["A", "", "Yes"],
        ["B", 60, 0],
        ["C", 60],
        ["D", 60, True],
        ["E", 60, "x"],
    ]
    stations = read_stations(workbook(Stations=rows), "a.xlsx")
    assert [station.can_turn for station in stations] == [True, False, None, True, True]
    with pytest.raises(InputError, match='"maybe" is neither yes nor no'):
        read_stations(b"name,run,can_turn\nA,,\nB,60,maybe\n", "a.csv")


def test_a_plans_workbook_gives_the_limits_and_the_overnight_moves():
    scenario = five_stations(
        line={"depots": []}, terminal=[{"name": "Elm", "berths": 1, "depot_capacity": 4}]
    )
    plan = plan_of(service("U0", "up", 0, chain=1), service("U1", "up", 300, chain=2))
    sheets = workbook_cells(plan_workbook(scenario, plan), "plan.xlsx")
    assert sheets["Depots"][5:7] == [
        ["Cedar", "", "", "", "", "", "", 0, ""],
        ["Elm", 0, 0, 2, 2, 2, 4, 0, 1],
    ]
    assert sheets["Overnight"][4:] == [["Elm", "Alder", 2, 8]]
