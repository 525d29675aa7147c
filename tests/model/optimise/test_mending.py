import random
from itertools import product

import pytest

from model.core.plan import Plan
from model.evaluate.check import check
from model.optimise.budget import Budget
from model.optimise.mending.search import mend
from model.validation.errors import InfeasibleError
from tests.fork import fork, run, timetable
from tests.shuttle import shuttle, shuttle_day

pytestmark = pytest.mark.usefixtures("no_clock")


def mended(scenario, plan, step=None):
    found = mend(scenario, plan, Budget(), step)
    assert found.left == check(scenario, found.plan)
    return found


def with_times(plan, shifts=None, **changes):
    """`shifts` are seconds by id, and `changes` are keys to replace, by id."""
    services = []
    for each in plan.services:
        by = (shifts or {}).get(each.id, 0)
        moved = {"departure": each.departure + by, "arrival": each.arrival + by}
        services.append(each.model_copy(update=moved | changes.get(each.id, {})))
    return Plan(format=2, services=tuple(services))


def test_a_sound_timetable_is_left_as_it_is():
    day = shuttle_day([0, 10], [12])
    found = mended(shuttle(), day)
    assert (found.plan, found.summary) == (day, "There is no conflict to mend.")


def test_one_service_moves_rather_than_two():
    # U2 is 1:00 behind U1. To move U1 sooner would push U0 as well.
    found = mended(shuttle(), shuttle_day([0, 2, 3]))
    assert (found.moved, found.summary) == ({"U2": 60}, "Mend moved U2 by 1:00.")


def test_a_locked_service_stays_and_another_goes_round_it():
    found = mended(shuttle(), shuttle_day([0, 2, 3, 5, 7, 30], locked={"U0", "U1", "U4"}))
    # There is room for one train between 2 and 7, so the other goes ahead of U0: behind U4 is 1:00 further.
    assert (found.moved, found.left) == ({"U2": -300}, [])


def test_a_short_turnaround_is_cleared_without_another_train():
    day = with_times(shuttle_day([0, 24], [12], locked={"U0"}), {"U0": 90})
    found = mended(shuttle(), day)
    assert (found.moved, found.plan.fleet) == ({"D0": 90, "U1": 90}, 1)


def test_moves_keep_to_the_timetables_round_times_unless_a_step_is_given():
    line, day = shuttle(limits={"headway": [70, 3600]}), shuttle_day([0, 1], locked={"U0"})
    assert [mended(line, day, step).moved for step in (None, 1, 15)] == [{"U1": by} for by in (60, 10, 15)]


def test_two_trains_change_places_where_that_saves_a_move():
    # U0 now comes after U1, too late for D0. Its train can form D1, and U1's D0.
    day = with_times(shuttle_day([0, 3], [15, 20], locked={"U0"}), {"U0": 420})
    found = mended(shuttle(), day)
    chain = {each.id: each.chain for each in found.plan.services}
    assert (found.moved, found.relinked, found.left) == ({}, 2, [])
    assert chain["U0"] == chain["D1"] != chain["U1"] == chain["D0"]


def test_a_train_waits_until_a_berth_is_free():
    line = shuttle(terminal=[{"name": "East", "berths": 1}])
    found = mended(line, shuttle_day([0, 4], [15, 20], locked={"D0"}))
    assert found.moved == {"U1": 60}


def test_a_fleet_cap_is_met_by_waiting_for_a_train():
    found = mended(shuttle(limits={"max_fleet": 1}), shuttle_day([0], [11], locked={"U0"}))
    assert (found.moved, found.plan.fleet) == ({"D0": 60}, 1)


def test_what_no_move_clears_is_left_and_said():
    found = mended(shuttle(line={"depots": ["West"]}), shuttle_day([0, 1], [13]))
    assert [each.rule for each in found.left] == ["depot"]
    assert found.summary.endswith("Moves cannot clear 1 conflict: Re-plan can change the services.")


def test_an_express_is_kept_behind_the_train_that_it_would_overtake():
    line = fork(limits={"headway": [10, 3600]})
    way = ["Alder", "Birch", "Cedar", "Dogwood"]
    slow = run("Slow", way, "06:00:00", 1, locked=True)
    fast = run("Fast", way, "06:00:15", 2, skips=["Birch"])
    assert {each.rule for each in check(line, timetable(slow, fast))} >= {"overtaking"}
    # It gains the 30 s of Birch's dwell, so it leaves 40 s after, or 10 s before.
    assert abs(mended(line, timetable(slow, fast), 1).moved["Fast"]) == 25


def test_locks_in_conflict_are_named():
    with pytest.raises(InfeasibleError, match=r"These locks cannot all hold: U0, U1\.") as refusal:
        mend(shuttle(), shuttle_day([0, 1, 9], locked={"U0", "U1", "U2"}), Budget())
    assert "U1 is 1:00 behind U0" in str(refusal.value)


def test_a_lock_that_leaves_the_others_no_room_is_named():
    # With no depot at East, D0 must leave exactly 2:00 after U0 comes, and that is 1:00 before D1.
    line = shuttle(line={"depots": ["West"]}, limits={"turnaround": [120, 120]})
    day = shuttle_day([0, 10], [12, 22], locked={"U0", "D1"})
    with pytest.raises(InfeasibleError, match=r"These locks leave no moves .*: (U0|D1)\."):
        mend(line, with_times(day, {"U0": 540}), Budget())


@pytest.mark.parametrize("seed", range(12))
def test_no_fewer_services_and_no_fewer_seconds_would_do(seed):
    """Against every set of moves of up to 4:00 that keeps the links and needs no more trains."""
    draw = random.Random(seed)
    line = shuttle(limits={"turnaround": [120, 300]})
    sound = shuttle_day([0, 3], [13, 15 + draw.choice([0, 1])])
    pushed = draw.choice(sound.services).id
    day = with_times(sound, {pushed: 60 * draw.choice([-2, 2])}, **{pushed: {"locked": True}})
    free = [each.id for each in day.services if not each.locked]
    tries = (dict(zip(free, each, strict=True)) for each in product(range(-240, 241, 60), repeat=3))
    by_cost = sorted(tries, key=lambda each: (sum(map(bool, each.values())), sum(map(abs, each.values()))))
    best = next(each for each in by_cost if not check(line, with_times(day, each)))
    found = mended(line, day)
    assert found.left == []
    assert (len(found.moved), sum(map(abs, found.moved.values()))) == (
        sum(map(bool, best.values())),
        sum(map(abs, best.values())),
    )
