"""Recovery on a small line against hand calculation, and on seeded lines against the verifier."""

from itertools import product

import pytest

from model import InfeasibleError, InputError, check, solve
from model.core.plan import Plan
from model.evaluate.disruption import disruption
from model.evaluate.measure import chains
from model.optimise.budget import Budget
from model.optimise.recovery.incident import Incident
from model.optimise.recovery.search import recover
from tests.four_stations import START, at, four_stations, regular_day
from tests.incidents import broken_promises, random_incident
from tests.mixed_day import mixed_day, placed_fork
from tests.random_trees import random_tree
from tests.shuttle import shuttle, shuttle_day

pytestmark = pytest.mark.usefixtures("no_clock")

MIDDLE_CLOSED = {"close": [{"between": ["B", "C"], "until": at(62)}]}


def recovered(scenario, plan, minute, **events):
    incident = Incident(at=at(minute), **events)
    found = recover(scenario, plan, incident, Budget())
    for outcome in (found.waiting, found.best):
        assert not list(broken_promises(scenario, plan, incident, outcome))
    return found


def runs(plan):
    """By id: origin, destination, and the minutes after 06:00 of departure and arrival."""
    return {
        each.id: (each.origin, each.destination, (each.departure - START) / 60, (each.arrival - START) / 60)
        for each in plan.services
    }


def changed(plan, outcome):
    return dict(runs(outcome.plan).items() - runs(plan).items())


def test_a_closure_turns_trains_short_on_both_sides_and_the_parts_form_each_others_returns():
    scenario, plan = four_stations(), regular_day()
    found = recovered(scenario, plan, 32, **MIDDLE_CLOSED)
    # The trains of minutes 30, 40 and 50 reach the closure at 35, 45 and 55, and turn in 5:00.
    assert changed(plan, found.best) == {
        name: run
        for n in (3, 4, 5)
        for way, (first, near, far, last) in (("U", "ABCD"), ("D", "DCBA"))
        for name, run in (
            (f"{way}{n}", (first, near, 10 * n, 10 * n + 5)),
            (f"{way}{n}-1", (far, last, 10 * n + 10, 10 * n + 15)),
        )
    }
    chain = {each.id: each.chain for each in found.best.plan.services}
    assert all(chain[f"U{n}"] == chain[f"D{n}-1"] and chain[f"D{n}"] == chain[f"U{n}-1"] for n in (3, 4, 5))
    figures = disruption(scenario, plan, found.best.plan)
    assert (figures.cancelled, len(figures.turned_short), figures.delayed) == ((), 6, ())
    assert (figures.seconds_not_run, figures.back_at) == (6 * 300, at(60))
    assert not found.best.breaches and found.best.plan.fleet == 4 and found.best.plan.status is None

    # Waiting, U3 leaves B at 62 for 35, and U4 follows it a headway later.
    waiting = runs(found.waiting.plan)
    assert waiting.keys() == runs(plan).keys()
    assert (waiting["U3"], waiting["U4"]) == (("A", "D", 30, 72), ("A", "D", 40, 74))


def test_trains_turn_only_where_they_can():
    found = recovered(four_stations(turning=""), regular_day(), 32, **MIDDLE_CLOSED)
    assert {run[:2] for run in runs(found.best.plan).values()} == {("A", "D"), ("D", "A")}
    assert found.best.cost <= found.waiting.cost


def test_a_train_inside_runs_on_to_the_next_station_and_waits_if_that_is_inside_too():
    found = recovered(four_stations(), regular_day(), 32, close=[{"between": ["A", "C"], "until": at(50)}])
    (inside,) = (each for each in found.waiting.plan.services if each.id == "U3")
    assert inside.calls[1] == ("B", at(35), at(50))


def test_a_short_hold_cancels_nothing_and_the_turnaround_absorbs_it():
    plan = regular_day()
    found = recovered(four_stations(), plan, 32, hold=[{"service": "U3", "seconds": 180}])
    assert changed(plan, found.best) == changed(plan, found.waiting) == {"U3": ("A", "D", 30, 48)}


def test_holds_add_up_and_the_train_behind_queues():
    plan, hold = regular_day(), {"service": "U3", "seconds": 360}
    found = recovered(four_stations(), plan, 30, hold=[hold, hold])
    # U3 leaves at 42 and U4 at 44. They are ready at D at 59 and 61, for 50 and 60. D5 is then back at 74.
    late = {"U3": 42, "U4": 44, "D5": 59, "D6": 61, "U7": 76, "D9": 93}
    assert {name: run[2] for name, run in changed(plan, found.waiting).items()} == late
    assert runs(found.best.plan)["U3"][2] == 42


def test_a_withdrawn_train_sets_down_and_runs_empty_to_a_depot():
    scenario, plan = four_stations(), regular_day()
    found = recovered(scenario, plan, 32, withdraw=["U3"])
    (last,) = (each for each in found.best.plan.services if each.id == "U3")
    assert (last.closed, last.arrival) == (("C", "D"), at(45))
    assert chains(found.best.plan)[last.chain][-1] == last
    assert disruption(scenario, plan, found.waiting.plan).cancelled == ("U7", "U11", "D5", "D9")
    assert found.best.cost < found.waiting.cost


def test_a_withdrawn_train_turns_back_rather_than_block_the_way_to_a_closure():
    found = recovered(four_stations(), regular_day(), 32, withdraw=["U3"], **MIDDLE_CLOSED)
    (way_out,) = (each for each in chains(found.best.plan).values() if "U3" in (one.id for one in each))
    assert [(each.destination, each.empty) for each in way_out[-2:]] == [("B", False), ("A", True)]
    assert way_out[-1].arrival == at(42)


@pytest.mark.parametrize("withdrawn", ["U0", "U1", "U2"])
def test_a_withdrawal_cancels_as_few_as_brute_force(withdrawn):
    plan = shuttle_day(up=[0, 5, 10, 30, 45, 60], down=[14, 20, 33, 47, 75])
    # With no tolerance nothing runs late, and the timetable leaves no room for an empty run to help.
    found = recovered(shuttle(), plan, -1, withdraw=[withdrawn], tolerance=0)

    def can_run(services):
        """With two of the three trains at West, and none at East."""
        moves = [(each.departure, 1, each.origin) for each in services]
        moves += [(each.arrival + 120, -1, each.destination) for each in services]
        stock = {"West": 2, "East": 0}
        for _, taken, station in sorted(moves):
            stock[station] -= taken
            if stock[station] < 0:
                return False
        return True

    subsets = product(*([(), (each,)] for each in plan.services))
    most = max(len(services) for services in (sum(each, ()) for each in subsets) if can_run(services))
    assert sum(not each.empty for each in found.best.plan.services) == most < len(plan.services)


def test_locks_are_kept_where_they_can_be_and_named_where_not():
    plan = regular_day(locked={"U4", "U7", "D9"})
    found = recovered(four_stations(), plan, 32, withdraw=["U3"], **MIDDLE_CLOSED)
    # U7 and D9 were the withdrawn train's, and another takes both.
    kept = {each.id: each.chain for each in found.best.plan.services if each.locked}
    assert kept.keys() == {"U7", "D9"} and kept["U7"] == kept["D9"]
    assert found.best.warnings == ["These locks could not be kept: U4."]


def test_a_train_is_held_on_its_way_to_keep_the_longest_turnaround_unless_it_has_arrived():
    scenario, plan = four_stations(line={"depots": ["A"]}), regular_day(down_from=2, up_until=10)
    hold = {"hold": [{"service": "D5", "seconds": 600}]}
    # D5 leaves at 60 for 50, so U3 must not reach D before 48.
    early = recovered(scenario, plan, 41, **hold).waiting
    assert runs(early.plan)["U3"][3] == 48 and not early.breaches
    late = recovered(scenario, plan, 46, **hold).waiting
    assert [each.rule for each in late.breaches] == ["turnaround"]
    assert "15:00" in late.warnings[0] and "no depot" in late.warnings[0]


def test_with_no_time_the_answer_is_only_waiting(monkeypatch):
    monkeypatch.setattr(Budget, "left", 0)
    found = recovered(four_stations(), regular_day(), 32, **MIDDLE_CLOSED)
    assert found.cut_short and found.best.plan.services == found.waiting.plan.services
    assert not check(four_stations(), found.best.plan)


def test_a_recovery_can_meet_another_incident():
    first = recovered(four_stations(), regular_day(), 32, **MIDDLE_CLOSED).best.plan
    again = Plan.from_dict(first.to_dict())
    found = recovered(four_stations(), again, 49, hold=[{"service": "U4-1", "seconds": 60}])
    assert changed(first, found.best) == {"U4-1": ("C", "D", 51, 56)}


def test_a_timetable_with_conflicts_is_refused():
    with pytest.raises(InputError, match="keeps the rules"):
        recovered(four_stations(limits={"max_fleet": 3}), regular_day(), 32, withdraw=["U3"])


def test_every_promise_holds_on_seeded_lines():
    days = [(placed_fork(), mixed_day())] * 6
    for seed in range(7):
        try:
            days += [(random_tree(seed), solve(random_tree(seed), time_limit=0.05))] * 2
        except InfeasibleError:
            continue
    assert len(days) > 12
    for seed, (scenario, plan) in enumerate(days):
        incident = random_incident(scenario, plan, seed)
        found = recover(scenario, plan, incident, Budget())
        for outcome in (found.waiting, found.best):
            assert not list(broken_promises(scenario, plan, incident, outcome)), incident.description
        assert found.best.rank <= found.waiting.rank
