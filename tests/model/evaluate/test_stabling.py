import pytest

from model.core.plan import Plan
from model.evaluate.measure import measure
from model.evaluate.roster import roster
from model.evaluate.stabling import overnight_moves
from tests.lines import five_station_plan, five_stations, service


def plan_of(*services):
    return Plan.from_dict(five_station_plan().to_dict() | {"services": services})


def test_the_room_that_the_five_station_plan_takes():
    # Each turnaround is 30 s longer than the gap between arrivals, so two trains overlap everywhere.
    measured = measure(five_stations(), five_station_plan())
    assert measured.most_standing == {"Alder": 2, "Cedar": 2, "Elm": 2}
    assert measured.most_stabled == {"Alder": 3, "Cedar": 1, "Elm": 2}
    assert measured.overnight_moves == ()


@pytest.mark.parametrize(("leaves", "standing"), [(870, 1), (871, 2)])
def test_a_train_may_arrive_at_a_berth_as_another_leaves_it(leaves, standing):
    # The two reach Elm at 570 s and 870 s.
    plan = plan_of(
        *(service("U0", "up", 0, chain=1), service("D0", "down", leaves, chain=1)),
        *(service("U1", "up", 300, chain=2), service("D1", "down", 1200, chain=2)),
    )
    assert measure(five_stations(), plan).most_standing == {"Alder": 0, "Cedar": 0, "Elm": standing}


@pytest.mark.parametrize(("leaves", "stabled"), [(570, 1), (571, 2)])
def test_a_train_may_pull_in_as_another_pulls_out(leaves, stabled):
    # U reaches Elm at 570 s, too late to run D, so Elm starts the day with a train of its own.
    plan = plan_of(service("U", "up", 0, chain=1), service("D", "down", leaves, chain=2))
    measured = measure(five_stations(), plan)
    assert measured.most_stabled == {"Alder": 1, "Cedar": 0, "Elm": stabled}
    assert set(measured.most_standing.values()) == {0}


@pytest.mark.parametrize(("terminal", "least", "fleet"), [("Elm", 30, 1), ("Elm", 31, 2), ("Alder", 30, 2)])
def test_a_train_leaves_a_depot_again_after_that_terminals_least_turnaround(terminal, least, fleet):
    scenario = five_stations(terminal=[{"name": terminal, "turnaround": [least, 720]}])
    plan = plan_of(service("U", "up", 0, chain=1), service("D", "down", 600, chain=2))
    assert measure(scenario, plan).fleet == len(roster(scenario, plan)) == fleet


def test_a_depot_that_only_gains_trains_is_fullest_at_night_and_sends_them_back():
    plan = plan_of(service("U0", "up", 0, chain=1), service("U1", "up", 300, chain=2))
    measured = measure(five_stations(), plan)
    assert measured.most_stabled == {"Alder": 2, "Cedar": 0, "Elm": 2}
    assert measured.overnight_moves == (("Elm", "Alder", 2, 8),)


def test_overnight_moves_take_the_least_train_km():
    # Sending Elm's spare train to Birch, and one of Alder's to Dogwood, would take 7 km in place of 3.
    moves = overnight_moves(five_stations().track, {"Birch": 2, "Dogwood": 1}, {"Elm": 1, "Alder": 2})
    assert moves == [("Alder", "Birch", 2, 2), ("Elm", "Dogwood", 1, 1)]
