"""Designing from demand, on the five stations of `tests.lines` unless a test says otherwise."""

import re
from collections import Counter

import numpy as np
import pytest

from model import InfeasibleError, InputError, check
from model.core.timetable import stop_times
from model.evaluate.measure import measure
from model.optimise.budget import Budget, Cancelled
from model.optimise.design.designing import design
from model.optimise.design.fewest_trains import Attempt, stepped_back
from model.passengers.boarding import board
from model.passengers.demand import Demand
from tests.fork import fork
from tests.lines import five_station_plan, five_stations, interval
from tests.random_trees import random_tree

pytestmark = pytest.mark.usefixtures("no_clock")


class StepsOnly(Budget):
    """The seconds set how many steps are taken, however slow the computer."""

    left = 1.0


def demand(scenario, *parts):
    """Each part is two hours of the clock, two stations, and the passengers an hour each way."""
    index, size = scenario.track.index, len(scenario.track.names)
    trips = np.zeros((len(parts), size, size))
    for table, (start, end, one, other, hourly) in zip(trips, parts, strict=True):
        table[index[one], index[other]] = table[index[other], index[one]] = hourly * (end - start)
    return Demand(3600 * np.array([part[:2] for part in parts]), trips)


def morning(**tables):
    return five_stations(interval=[interval("06:00", "10:00", area2=600, area1=600)], **tables)


def designed(scenario, riders, **options):
    found = design(scenario, riders, StepsOnly(0.5), **options)
    assert check(scenario, found.plan) == []
    assert found.plan is found.like or found.plan.status == "feasible"
    assert keeps_hours(scenario, found.plan, found.like)
    return found


def keeps_hours(scenario, plan, like):
    ours, theirs = (
        stop_times(scenario, each.services).query("open").groupby(["direction", "station"]).departure
        for each in (plan, like)
    )
    return (ours.min().reindex(theirs.min().index) <= theirs.min()).all() and (
        ours.max().reindex(theirs.max().index) >= theirs.max()
    ).all()


def test_a_steady_demand_gets_every_train_at_even_gaps():
    # A round trip takes 2 * (570 + 120) s, so 6 trains run every 230 s.
    scenario = morning()
    riders = demand(scenario, (6, 10, "Alder", "Elm", 600))
    plan = designed(scenario, riders, max_fleet=6).plan
    assert plan.fleet == 6
    assert board(scenario, plan, riders).mean_wait == pytest.approx(115, rel=0.03)


def test_trains_follow_the_square_root_of_demand():
    # Waiting is least where headways are as 1 to the root of the riders: 250 s and 500 s, not 208 and 833.
    scenario = morning(limits={"headway": [120, 1200]})
    riders = demand(scenario, (6, 8, "Alder", "Elm", 400), (8, 10, "Alder", "Elm", 100))
    plan = designed(scenario, riders, max_train_km=2 * 4 * 44).plan
    assert measure(scenario, plan).train_km <= 352
    assert board(scenario, plan, riders).mean_wait == pytest.approx(0.8 * 125 + 0.2 * 250, rel=0.04)


def test_trains_turn_short_where_the_demand_ends():
    scenario = morning(limits={"headway": [120, 1200]})
    riders = demand(scenario, (6, 10, "Alder", "Cedar", 2000), (6, 10, "Alder", "Elm", 20))
    found = designed(scenario, riders)
    before, after = measure(scenario, found.like), measure(scenario, found.plan)
    assert (after.fleet <= before.fleet, after.train_km <= before.train_km) == (True, True)
    assert after.short_services > after.services / 2
    assert board(scenario, found.plan, riders).mean_wait < 0.8 * 300
    assert "a plan for the target headways" in found.notes[0]


def test_crowding_draws_trains_beyond_the_square_root():
    # By waiting alone the first two hours get a train every 250 s, which would carry 1.39 of its places.
    scenario = morning(limits={"headway": [120, 1200]}, train={"capacity": 20})
    riders = demand(scenario, (6, 8, "Alder", "Elm", 400), (8, 10, "Alder", "Elm", 100))
    plan = designed(scenario, riders, max_train_km=2 * 4 * 44).plan
    loads = board(scenario, plan, riders).table.query("station == 'Cedar' and departure < 8 * 3600")
    assert 1 < loads.load_factor.median() < 1.33


def test_a_fork_with_an_express_and_a_terminal_without_a_depot():
    patterns = [
        *fork().to_dict()["pattern"],
        {"name": "Fast", "between": ["Alder", "Fir"], "skips": ["Birch"]},
    ]
    scenario = fork(pattern=patterns, line={"depots": ["Alder"]})
    riders = demand(scenario, (6, 7, "Birch", "Fir", 900), (6, 7, "Alder", "Dogwood", 30))
    plan = designed(scenario, riders, max_fleet=6).plan
    ends = Counter(each.destination for each in plan.services)
    assert ends["Fir"] > ends["Dogwood"] > 0


def test_a_timetable_that_cannot_be_bettered_is_kept():
    # Its trains already leave Alder as often as they may, and nobody boards anywhere else.
    scenario, today = five_stations(limits={"headway": [300, 660]}), five_station_plan()
    trips = np.zeros((1, 5, 5))
    trips[0, 0, 1] = 100
    found = designed(scenario, Demand(np.array([[21600, 24000]]), trips), like=today)
    assert (found.allowance, found.plan) == ((measure(scenario, today).fleet, 10 * 4 + 8 * 2), today)
    assert "Nothing better" in found.notes[-1]


@pytest.mark.parametrize(("key", "given"), [("max_fleet", 1), ("max_train_km", 50)])
def test_impossible_limits_are_named_with_some_that_work(key, given):
    scenario = morning()
    riders = demand(scenario, (6, 10, "Alder", "Elm", 600))
    with pytest.raises(InfeasibleError, match=f"11:00, with {given} train") as refusal:
        designed(scenario, riders, **{key: given})
    nearest = int(re.search(r"nearest found has (\d+)", str(refusal.value))[1])
    # A train every 660 s takes 1,380 / 660 trains, and about 22 trips of 4 km each way.
    assert nearest in ((3, 4) if key == "max_fleet" else range(160, 201))
    designed(scenario, riders, **{key: nearest})


@pytest.mark.parametrize(
    ("hours", "limits", "cause"),
    [
        ((6, 7), {"max_train_km": 0}, "above 0"),
        ((6, 7), {"max_fleet": 0}, "1 or more"),
        ((20, 21), {}, "nobody"),
    ],
)
def test_bad_input_is_named(hours, limits, cause):
    with pytest.raises(InputError, match=cause):
        designed(morning(), demand(morning(), (*hours, "Alder", "Elm", 10)), **limits)


def test_progress_rises_and_cancelling_stops_it():
    budget, shares = Budget(), []

    def cancel_third(share, text):
        shares.append(share)
        if len(shares) == 3:
            budget.cancel()

    with pytest.raises(Cancelled):
        design(morning(), demand(morning(), (6, 10, "Alder", "Elm", 600)), budget, on_progress=cancel_third)
    assert shares == sorted(shares)
    assert len(shares) == 3


@pytest.mark.parametrize("seed", [2, 4, 8, 15, 22, 31])
def test_designs_on_random_trees_keep_the_rules_the_hours_and_the_limits(seed):
    scenario = random_tree(seed).changed(train={"capacity": 200})
    size = len(scenario.track.names)
    trips = np.random.default_rng(seed).exponential(60, (1, size, size)) * (1 - np.eye(size))
    found = designed(scenario, Demand(np.array([[scenario.start, scenario.end]]), trips))
    before, after = measure(scenario, found.like), measure(scenario, found.plan)
    assert after.fleet <= before.fleet
    assert after.running_hours <= before.running_hours + 1e-6


@pytest.mark.parametrize(("enough", "found"), [(16, 17), (20, 20), (21, 22), (23, 25)])
def test_two_halvings_look_below_the_fleet_that_met_the_target(enough, found):
    # Between 16 and 24 the first try is 20, and the second 17 or 22.
    def attempt(fleet):
        return Attempt(None, fleet, 1.0, is_met=fleet >= enough)

    assert stepped_back(attempt(25), 16, attempt).fleet == found
