import pytest

from dashboard.pages.line.station_draft import read_rows, rows_of, table_rows, with_block, without_row
from model.editing.stations import with_stations
from model.formats.scenario_file import load_scenario
from tests.lines import five_stations

ROWS = rows_of(five_stations().line.stations)


def refitted(rows, scenario):
    return with_stations(scenario, read_rows(rows).stations)


def test_untouched_rows_change_nothing():
    scenario = load_scenario("line4-day")
    assert refitted(rows_of(scenario.line.stations), scenario) == (scenario, ())


def test_a_block_lands_at_its_cell_and_adds_rows():
    rows = with_block(ROWS, "Oak\t4,5\t2:30\r\nPine\t6\t90\t95\r\n", 4, "name")
    oak, pine = read_rows(rows).stations[4:]
    assert (oak.name, oak.km, oak.run.down, oak.dwell.up) == ("Oak", 4.5, 150, 30)
    assert (pine.run.up, pine.run.down) == (90, 95)


def test_faults_of_cells_and_of_the_list_are_marked_together():
    rows = table_rows(b"name,km,run,lat\nA,0\nB,1,soon\nC,2,\nD,1.5,60\nE,4,60,99\n", "a.csv")
    assert sorted(read_rows(rows).marks) == [(1, "run"), (2, "run"), (3, "km"), (4, "lat")]


@pytest.mark.parametrize(("row", "trip"), [(0, 420), (2, 540), (4, 420), (9, 570)])
def test_a_removed_station_keeps_the_track_between_its_neighbours(row, trip):
    scenario, _ = refitted(without_row(ROWS, row)[0], five_stations())
    assert scenario.line.route("up").arrivals[-1] == trip


def test_a_renamed_station_keeps_its_parts():
    before = five_stations(line={"depots": ["Cedar"]}, passengers={"stations_shown": ["Elm", "Cedar"]})
    scenario, notes = refitted(with_block(ROWS, "Oak", 2, "name"), before)
    assert (scenario.line.short_turn, scenario.line.depots) == (("Alder", "Oak"), ("Oak",))
    assert (scenario.passengers.stations_shown, notes) == (("Elm", "Oak"), ())


def test_a_terminals_limits_follow_its_new_name_or_go_with_it():
    before = five_stations(terminal=[{"name": "Cedar", "berths": 2}, {"name": "Birch", "berths": 1}])
    renamed, _ = refitted(with_block(ROWS, "Oak", 2, "name"), before)
    assert renamed.rules_at("Oak").berths == 2
    shortened, notes = refitted(without_row(ROWS, 1)[0], before)
    assert [rules.name for rules in shortened.terminals] == ["Cedar"]
    assert notes == ("Terminal limits were dropped with their stations: Birch.",)


def test_can_turn_is_marked_in_the_grid():
    scenario, _ = refitted(with_block(ROWS, "Y\nno", 2, "can_turn"), five_stations())
    assert [row["can_turn"] for row in rows_of(scenario.line.stations)] == ["", "", "yes", "no", ""]
    assert read_rows(with_block(ROWS, "perhaps", 2, "can_turn")).marks == [(2, "can_turn")]


def test_another_line_gets_a_zone_and_loses_what_was_not_its_own():
    scenario, notes = refitted(ROWS, load_scenario("line4-day"))
    assert scenario.line.short_turn == ("Birch", "Dogwood")
    assert scenario.passengers.demand is scenario.operator.name is scenario.line.coordinates_credit is None
    assert any("demand" in note for note in notes)
