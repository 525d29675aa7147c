import pytest

from model.core.line import Line
from model.core.track import Track
from model.validation.errors import InputError
from model.validation.messages import validated

STATIONS = (
    {"name": "Alder", "km": 0.0, "dwell": 99},
    {"name": "Birch", "km": 1.5, "run": 120, "dwell": {"up": 30, "down": 40}},
    {"name": "Cedar", "km": 3.0, "run": {"up": 150, "down": 155}, "dwell": 20},
    {"name": "Dogwood", "km": 4.5, "run": 110, "dwell": 99},
)


def line(edits=None, **keys):
    stations = [station | (edits or {}).get(at, {}) for at, station in enumerate(STATIONS)]
    return validated(Line, {"short_turn": ["Alder", "Cedar"], "stations": stations, **keys})


def test_the_up_route_adds_runs_and_dwells_but_no_dwell_at_its_ends():
    route = line().route("up")
    assert route.arrivals == (0, 120, 300, 430)
    assert route.departures == (0, 150, 320, 430)
    assert (route.ends(short=True), route.ends(short=False)) == ((0, 2), (0, 3))


def test_the_down_route_has_its_own_times():
    route = line().route("down")
    assert route.stations == ("Dogwood", "Cedar", "Birch", "Alder")
    assert route.arrivals == (0, 110, 285, 445)
    assert route.departures == (0, 130, 325, 445)
    assert route.zone == (1, 3)


def test_a_zone_in_the_middle_named_backwards_makes_four_terminals():
    middle = line(short_turn=["Cedar", "Birch"])
    assert middle.zone == (1, 2)
    assert Track(middle, (), (), ()).terminals == ("Alder", "Birch", "Cedar", "Dogwood")


def test_positions_follow_km_counted_either_way_or_else_running_time():
    assert line({at: {"km": 10 - 2 * at} for at in range(4)}).positions == (0, 2, 4, 6)
    assert line({at: {"km": None} for at in range(4)}).positions == (0, 120, 270, 380)


def test_the_ends_of_the_line_always_have_depots():
    assert Track(line(), (), (), ()).has_depot("Cedar")
    listed = Track(line(depots=["Alder"]), (), (), ())
    assert [listed.has_depot(terminal) for terminal in listed.terminals] == [True, False, True]


def test_a_direction_is_named_by_its_terminus():
    assert (line().heading("up"), line().heading("down")) == ("to Dogwood", "to Alder")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"edits": {1: {"name": "ALDER"}}}, '"Alder" is listed 2 times'),
        ({"edits": {0: {"run": 60}}}, '"Alder" is first, so it takes no run'),
        ({"edits": {1: {"run": None}}}, '"Birch" needs a run'),
        ({"edits": {1: {"km": None}}}, '"Birch" has no km'),
        ({"edits": {2: {"km": 1.5}}}, 'does not lie beyond "Birch"'),
        ({"short_turn": ["Alder", "Ceder"]}, 'did you mean "Cedar"'),
        ({"short_turn": ["Birch", "Birch"]}, "two different stations"),
        ({"short_turn": ["Dogwood", "Alder"]}, "covers the whole line"),
        ({"depots": ["Willow"]}, 'depots names "Willow"'),
    ],
)
def test_an_inconsistent_line_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        line(**changes)
