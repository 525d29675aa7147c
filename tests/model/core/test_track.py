import pytest

from model import InputError, Scenario
from model.formats.scenario_file import scenario_from_text, scenario_to_toml
from tests.fork import fork, fork_tables, stations
from tests.lines import five_stations, interval

WEST = {"junction": "Birch", "side": "down", "stations": stations(Gorse=0.2)}


def two_forks():
    return fork(branch=[*fork_tables()["branch"], WEST])


def test_a_stretch_onto_a_branch_has_the_lines_times():
    track = fork().track
    stretch = track.stretch("Fir", "Birch")
    assert [track.names[at] for at in stretch.stations] == ["Fir", "Elm", "Cedar", "Birch"]
    assert (stretch.direction, stretch.arrivals, stretch.departures) == (
        "down",
        (0, 120, 270, 420),
        (0, 150, 300, 420),
    )


def test_no_train_runs_from_one_branch_to_its_neighbour():
    track = fork().track
    assert track.stretch("Dogwood", "Fir") is None
    assert track.km_between("Dogwood", "Fir") == 4


def test_a_branch_at_the_other_end_is_left_by_down_services():
    track = two_forks().track
    assert track.stretch("Gorse", "Fir").direction == "up"
    assert track.stretch("Alder", "Gorse") is None
    assert [track.names[at] for at in track.travel_order("up")][:3] == ["Alder", "Gorse", "Birch"]


def test_depots_are_the_patterns_ends_unless_they_are_listed():
    assert [name for name in fork().track.names if fork().track.has_depot(name)] == [
        "Alder",
        "Dogwood",
        "Fir",
    ]
    track = fork(line={"depots": ["Elm"]}).track
    assert [name for name in track.names if track.has_depot(name)] == ["Elm"]


def test_the_papers_line_is_a_track_with_two_areas():
    track = five_stations(line={"short_turn": ["Birch", "Dogwood"]}).track
    assert track.section_areas == (1, 2, 2, 1)
    assert [area.stretches for area in track.areas] == [((0, 1), (3, 4)), ((1, 3),)]


def test_format_2_reads_back_from_its_file():
    headways = {"Trunk": "3:00", "North": "none", "Spur": {"up": 360, "down": "none"}}
    scenario = two_forks().changed(interval=[{"start": "06:00", "end": "07:00", "headways": headways}])
    assert scenario_from_text(scenario_to_toml(scenario)) == scenario
    targets = [
        scenario.intervals[0].target(area, way) for area in scenario.track.areas for way in ("up", "down")
    ]
    assert targets == [180, 180, None, None, 360, None]
    assert len({scenario, scenario.changed()}) == 1


def hour(**keys):
    return [{"start": "06:00", "end": "07:00", **keys}]


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"branch": [WEST | {"junction": "Brich"}]}, 'junction, "Brich", is not on the main path.*"Birch"'),
        ({"branch": [WEST | {"stations": stations(Cedar=4)}]}, '"Cedar" is already on the track'),
        ({"branch": [WEST | {"stations": [{"name": "Gorse", "km": 4}]}]}, '"Gorse" needs a run'),
        ({"branch": [WEST | {"stations": [{"name": "Gorse", "run": 60}]}]}, '"Gorse" has no km'),
        ({"pattern": [{"name": "V", "between": ["Dogwood", "Fir"]}]}, "would reverse at Cedar"),
        (
            {"pattern": [{"name": "V", "between": ["Alder", "Fir"], "skips": ["Dogwood"]}]},
            "not between its ends",
        ),
        (
            {"area": [{"name": n, "between": ["Alder", n]} for n in ("Birch", "Fir")]},
            '"Birch" and "Fir" overlap',
        ),
        ({"line": {"depots": ["Fer"]}}, 'depots names "Fer", which is not a station; did you mean "Fir"'),
        ({"interval": hour(headways={"Trunk": 300})}, '"none", for "North" and "Spur"'),
        ({"interval": hour(headways={"Trunc": 300})}, '"Trunc" is not an area; did you mean "Trunk"'),
        ({"interval": hour(headways={"Trunk": "often"})}, 'headways > Trunk: "often" is not a duration'),
        ({"interval": [interval()]}, "area2_headway: belongs to format 1"),
        ({"line": {"short_turn": ["Alder", "Cedar"]}}, "short_turn: belongs to format 1"),
        ({"pattern": None}, "pattern: is missing"),
        ({"format": 1}, "branch: belongs to format 2, and this scenario is in format 1"),
    ],
)
def test_a_fault_in_format_2_is_named(tables, cause):
    with pytest.raises(InputError, match=cause):
        fork(**tables)


def test_a_faulty_value_does_not_hide_a_fault_of_the_track():
    tables = fork_tables() | {"train": {"capacity": 0}, "pattern": [{"name": "V", "between": ["Elm", "Oak"]}]}
    with pytest.raises(InputError) as raised:
        Scenario.from_dict(tables)
    assert len(raised.value.faults) == 2


def test_a_station_from_which_a_branch_runs_on_is_no_end_of_the_track():
    tables = fork_tables()
    tables["branch"].append({"junction": "Dogwood", "side": "up", "stations": stations(Gum=4)})
    assert Scenario.from_dict(tables).track.ends == {"Alder", "Fir", "Gum"}


@pytest.mark.parametrize("area", ["Trunk", "up"])
def test_a_misspelt_direction_among_the_headways_is_named(area):
    tables = fork_tables()
    tables["area"][0]["name"] = area
    tables["interval"][0]["headways"] = {area: {"up": 300, "donw": 300}, "North": 600, "Spur": 600}
    with pytest.raises(InputError, match=f"headways > {area} > donw: is not a known key"):
        Scenario.from_dict(tables)
