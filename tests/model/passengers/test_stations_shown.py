import numpy as np
import pytest

from model.core.scenario import Scenario
from model.formats.scenario_file import load_scenario
from model.passengers.boarding import board
from model.passengers.demand import Demand
from model.passengers.stations_shown import stations_shown
from model.validation.errors import InputError
from tests.fork import fork, fork_day, fork_tables
from tests.lines import five_station_plan, five_stations
from tests.model.passengers.test_any_timetable import demand_of


@pytest.mark.parametrize("name", ["line4-a", "line4-b", "line4-day"])
def test_line_4_offers_the_stations_of_the_paper(name):
    passengers = load_scenario(name).passengers
    assert passengers.paper_stations == ("Qingyuan Road", "East Gate of Peking University")
    assert passengers.stations_shown is None


@pytest.mark.parametrize(
    ("named", "shown"),
    [
        (None, ("Elm", "Birch")),
        (["Dogwood", "Cedar"], ("Dogwood", "Cedar")),
        (["Gone", "Alder"], ("Elm", "Alder")),
        (["Cedar", "Dogwood"], ("Elm", "Birch")),
    ],
)
def test_each_area_shows_the_station_named_in_it_or_else_its_busiest(named, shown):
    scenario = five_stations(passengers={"stations_shown": named})
    # 10 ride from Alder and 30 from Birch to Cedar, and 5 from Elm to Dogwood.
    trips = np.zeros((1, 5, 5))
    trips[0, 0, 2], trips[0, 1, 2], trips[0, 4, 3] = 10, 20, 5
    loads = board(scenario, five_station_plan(), Demand([(21_600, 22_200)], trips))
    assert stations_shown(scenario, loads) == shown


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
