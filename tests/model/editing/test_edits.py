"""Edits of the two small lines, with what they must give worked out by hand."""

import pytest

from model.core.line import Station
from model.core.plan import Plan
from model.editing.branches import NewStation, add_branch, remove_branch
from model.editing.format_2 import CONVERTED, depots_of, in_format_2
from model.editing.patterns import add_pattern, change_pattern, remove_pattern, stop_turning
from model.editing.settings import rename_area, set_depot
from model.editing.stations import paths_of, rename_station, with_stations
from model.formats.demand.sources import demand_for, keep_demand
from model.formats.plan_file import keep_timetable, timetable_for
from model.formats.scenario_file import load_scenario
from model.validation.errors import InputError
from tests.fork import fork, fork_day
from tests.lines import five_stations, interval

TRIPS = b"start,end,origin,destination,passengers\n06:00,07:00,Alder,Elm,30\n06:00,07:00,Birch,Cedar,12\n"


def headways(scenario):
    return scenario.to_dict()["interval"][0]["headways"]


def patterns(scenario):
    return {each.name: each.between for each in scenario.patterns}


def without(scenario, name, path=0):
    return with_stations(scenario, [each for each in paths_of(scenario)[path] if each.name != name], path)


def with_today(day=None):
    return fork(timetable=keep_timetable(day or fork_day(), "day.json"))


def test_a_zone_in_the_middle_makes_three_areas_and_keeps_the_papers_defaults():
    before = five_stations(line={"short_turn": ["Dogwood", "Birch"], "depots": ["Birch"]})
    scenario, notes = in_format_2(before)
    assert headways(scenario) == {"Alder–Birch": 600, "Birch–Dogwood": 300, "Dogwood–Elm": 600}
    assert list(patterns(scenario).values()) == [("Alder", "Elm"), ("Birch", "Dogwood")]
    assert (scenario.line.depots, scenario.trains_priced) == (("Alder", "Birch", "Elm"), "pull-outs")
    assert (scenario.limits, notes) == (before.limits, (CONVERTED,))


def test_only_an_edit_that_needs_format_2_brings_it():
    assert set_depot(five_stations(), "Cedar", False).scenario.format == 1
    assert rename_station(five_stations(), "Cedar", "Oak").scenario.line.short_turn == ("Alder", "Oak")
    scenario = set_depot(five_stations(), "Elm", False).scenario
    assert (scenario.format, depots_of(scenario)) == (2, ["Alder", "Cedar"])


def test_a_turning_station_divides_its_area_and_brings_no_depot():
    scenario = add_pattern(fork(), ("Dogwood", "Birch")).scenario
    assert headways(scenario) == {"Alder–Birch": 300, "Birch–Cedar": 300, "North": 600, "Spur": 600}
    assert patterns(scenario)["Birch–Dogwood"] == ("Birch", "Dogwood")
    assert depots_of(scenario) == ["Alder", "Dogwood", "Fir"]


def test_joined_areas_take_the_longest_headway_each_way():
    before = five_stations(interval=[interval(area2={"up": 300, "down": 500}, area1=400)])
    scenario, notes = stop_turning(before, "Cedar")
    assert headways(scenario) == {"Alder–Elm": {"up": 400, "down": 500}}
    assert any("the longest of their headways" in note for note in notes)


def test_a_branch_gets_patterns_a_depot_km_and_the_longest_headway():
    stations = [NewStation("Oak", 60), NewStation("Pine", 100, 2.0)]
    scenario, notes = add_branch(five_stations(), "Dogwood", "down", stations)
    # The main path takes 120 s a km, so Oak is half a km short of Dogwood's km 3.
    assert [(each.km, each.dwell.up) for each in scenario.branches[0].stations] == [(2.5, 30), (0.5, 30)]
    assert headways(scenario) == {
        "Alder–Cedar": 300,
        "Cedar–Dogwood": 600,
        "Dogwood–Elm": 600,
        "Pine–Dogwood": 600,
    }
    assert list(patterns(scenario))[2:] == ["Pine–Elm", "Pine–Dogwood"]
    assert depots_of(scenario) == ["Alder", "Cedar", "Elm", "Pine"]
    assert "The km of Oak are estimates" in notes[-1]
    assert remove_branch(scenario, "Oak").scenario == in_format_2(five_stations()).scenario


def test_a_branch_at_a_full_junction_takes_its_trains_from_the_area_beside_it():
    # Birch takes 30 trains an hour. The branch's 10 leave 20 for Birch to Cedar.
    before = five_stations(interval=[interval(area2=120, area1=360)])
    scenario = add_branch(before, "Birch", "up", [NewStation("Oak", 60)]).scenario
    assert headways(scenario) == {"Alder–Birch": 120, "Birch–Cedar": 180, "Cedar–Elm": 360, "Birch–Oak": 360}


def test_the_patterns_of_an_interval_follow():
    before = fork(interval=[fork().to_dict()["interval"][0] | {"patterns": ["Airport"]}])
    scenario = add_pattern(before, ("Alder", "Fir"), ["Birch"], "Fast").scenario
    scenario = change_pattern(scenario, "Fast", "Flyer", ["Elm", "Birch"]).scenario
    assert (scenario.intervals[0].patterns, scenario.patterns[2].skips) == (
        ("Airport", "Flyer"),
        ("Birch", "Elm"),
    )
    assert headways(scenario) == headways(before)
    scenario, notes = remove_pattern(before, "Airport")
    assert (scenario.intervals[0].patterns, headways(scenario)) == (None, {"Trunk": 300, "North": 600})
    assert notes == (
        "All patterns may now run in interval 1, where none was left.",
        'The area "Spur" was dropped, as no pattern runs there now.',
    )


def test_trains_turn_at_the_new_end_of_a_longer_or_shorter_branch():
    before = fork(line={"depots": ["Alder", "Fir"]}, terminal=[{"name": "Fir", "berths": 1}])
    longer = with_stations(before, [*paths_of(before)[1], Station(name="Gum", km=6, run=60)], 1).scenario
    shorter = without(before, "Fir", 1).scenario
    for scenario, end in ((longer, "Gum"), (shorter, "Elm")):
        assert (patterns(scenario)["Airport"], scenario.line.depots) == (("Alder", end),) * 2
        assert (scenario.areas[2].between, headways(scenario)) == (("Cedar", end), headways(before))
    assert shorter.terminals is None


def test_a_branch_keeps_its_length_when_its_junction_moves():
    stations = [each.model_copy(update={"km": 2 * each.km}) for each in fork().line.stations]
    assert [each.km for each in with_stations(fork(), stations).scenario.branches[0].stations] == [5.5, 7]


def test_another_line_starts_with_one_pattern():
    scenario = with_stations(with_today(), [Station(name="Quay"), Station(name="Mill", run=60)]).scenario
    assert (headways(scenario), scenario.branches, scenario.timetable) == ({"Quay–Mill": 300}, None, None)


def test_demand_follows_a_renamed_station_and_loses_a_removed_one():
    before = fork(passengers={"demand": keep_demand(TRIPS, "trips.csv")})
    demand = demand_for(rename_station(before, "Elm", 'Oak, "Old"').scenario)
    assert (demand.trips[0, 0, 4], demand.trips.sum(), demand.estimated) == (30, 42, False)
    assert "The demand lost 12 passengers with their stations." in without(before, "Birch").notes


def test_a_bundled_estimate_stays_an_estimate():
    before = load_scenario("riverside")
    forked = add_branch(before, "Central", "up", [NewStation("Zoo", 90, 1)]).scenario
    assert forked.passengers.demand == "riverside-estimate"
    demand = demand_for(rename_station(before, "Central", "Hub").scenario)
    assert (demand.estimated, demand.label) == (True, demand_for(before).label)
    assert demand.trips == pytest.approx(demand_for(before).trips)


def test_todays_timetable_follows_a_name_and_is_set_aside_with_a_station():
    today = timetable_for(rename_station(with_today(), "Cedar", "Oak").scenario)
    assert [call.station for call in today.services[0].calls] == ["Alder", "Birch", "Oak", "Dogwood"]
    scenario, notes = remove_branch(with_today(), "Fir")
    assert scenario.timetable is None
    assert any("4 services could not run" in note and "Undo" in note for note in notes)
    scenario, notes = set_depot(with_today(), "Alder", False)
    assert (scenario.timetable, "now breaks a rule" in notes[0]) == (with_today().timetable, True)


def test_a_timetable_without_calls_keeps_its_times_when_the_lines_change():
    service = fork_day().services[0]
    before = with_today(Plan(format=2, services=(service.model_copy(update={"calls": None}),)))
    alder, birch, *rest = before.line.stations
    after = with_stations(before, [alder, Station(name="Birch", km=birch.km, run=200), *rest]).scenario
    assert timetable_for(after).services == (service,)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda: add_pattern(fork(), ("Dogwood", "Fir")), "would have to reverse"),
        (lambda: add_pattern(fork(), ("Fir", "Alder")), '"Airport" already has these ends'),
        (lambda: add_pattern(fork(), ("Alder", "Cedar"), ["Elm"]), "cannot skip Elm"),
        (lambda: add_branch(fork(), "Fir", "up", [NewStation("Oak", 60)]), "The track ends at Fir"),
        (lambda: add_branch(fork(), "Birch", "up", [NewStation("elm", 60)]), "Another station is called"),
        (lambda: rename_area(fork(), "Spur", "north"), "Another area is called"),
        (lambda: rename_station(fork(), "Birch", " "), "must not be empty"),
        (lambda: without(fork(), "Cedar"), "Cedar is the junction of the branch to Fir"),
        (lambda: without(fork(), "Cedar", 1), "begins with its junction"),
        (lambda: set_depot(fork(line={"depots": ["Fir"]}), "Fir", False), "only depot"),
        (lambda: remove_pattern(remove_branch(fork(), "Elm").scenario, "Main"), "no pattern left"),
    ],
)
def test_a_refusal_names_its_cause(edit, cause):
    with pytest.raises(InputError, match=cause):
        edit()
