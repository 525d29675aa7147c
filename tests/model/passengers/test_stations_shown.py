import pytest

from model.formats.demand.sources import stations_shown
from model.formats.scenario_file import load_scenario
from model.validation.errors import InputError
from tests.lines import five_stations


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
