import pytest

from model.core.scenario import Scenario
from model.formats.scenario_file import load_scenario
from model.passengers.boarding import board
from model.passengers.stations_shown import stations_shown
from model.validation.errors import InputError
from tests.fork import fork, fork_day, fork_tables
from tests.lines import five_stations
from tests.model.passengers.test_any_timetable import demand_of


@pytest.mark.parametrize("name", ["line4-a", "line4-b", "line4-day"])
def test_line_4_shows_the_stations_of_the_paper(name):
    assert stations_shown(load_scenario(name)) == ("Qingyuan Road", "East Gate of Peking University")


@pytest.mark.parametrize(
    ("zone", "named", "shown"),
    [
        (["Alder", "Cedar"], None, ("Dogwood", "Birch")),
        (["Alder", "Cedar"], ["Elm", "Cedar"], ("Elm", "Cedar")),
        (["Alder", "Cedar"], ["Gone", "Alder"], ("Dogwood", "Alder")),
        (["Cedar", "Elm"], ["Dogwood", "Birch"], ("Birch", "Dogwood")),
        (["Cedar", "Dogwood"], ["Elm", "Birch"], ("Elm", "Dogwood")),
    ],
)
def test_a_station_outside_its_area_gives_way_to_one_inside(zone, named, shown):
    scenario = five_stations(line={"short_turn": zone}, passengers={"stations_shown": named})
    assert stations_shown(scenario) == shown


def test_it_takes_two_names():
    with pytest.raises(InputError, match="passengers > stations_shown"):
        five_stations(passengers={"stations_shown": ["Elm"]})


def shown_on(scenario, *journeys):
    return stations_shown(scenario, board(scenario, fork_day(), demand_of(*journeys)))


def test_a_real_line_shows_its_busiest_station_and_the_fullest_in_another_area():
    journeys = ("Alder", "Cedar"), ("Birch", "Cedar"), ("Elm", "Fir")
    assert shown_on(fork(), *journeys) == ("Birch", "Elm")
    assert shown_on(fork(passengers={"stations_shown": ["Fir", "Gone"]}), *journeys) == ("Fir", "Elm")


def test_a_single_area_still_gets_two_stations():
    tables = fork_tables() | {"area": [{"name": "All", "between": ["Alder", "Dogwood"]}]}
    tables["interval"][0]["headways"] = {"All": 300}
    journeys = ("Alder", "Cedar"), ("Birch", "Cedar"), ("Dogwood", "Cedar")
    assert shown_on(Scenario.from_dict(tables), *journeys) == ("Birch", "Dogwood")
