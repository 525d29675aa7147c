import random
from itertools import pairwise

import pytest

import turnback
from model.editing.timetable.applying import edited
from model.editing.timetable.edits import Add, Cancel, Lock, SetEnds, Shift
from model.evaluate.check import check
from model.evaluate.measure import chains
from model.optimise.budget import Budget
from model.optimise.locks.replanning import replan
from model.optimise.quick_plan import quick_plan
from model.validation.errors import InfeasibleError
from tests.lines import five_station_plan, five_stations
from tests.random_trees import random_tree
from tests.shuttle import START, minutes, shuttle, shuttle_day


def locked_part(plan):
    services = {each.model_copy(update={"chain": 0}) for each in plan.services if each.locked}
    links = (pair for train in chains(plan).values() for pair in pairwise(train))
    return services, {(one.id, other.id) for one, other in links if one.locked and other.locked}


def replanned(scenario, plan, seconds=0.2, **options):
    found = turnback.solve(scenario, plan=plan, time_limit=seconds, **options)
    assert check(scenario, found) == []
    (services, links), (kept, kept_links) = locked_part(plan), locked_part(found)
    assert kept == services
    assert kept_links >= links
    return found


def after(scenario, plan, *edits):
    for edit in edits:
        plan = edited(scenario, plan, edit)
    return plan


def lock(*ids):
    return Lock(services=ids, locked=True)


def test_the_rest_falls_into_step_with_a_locked_service(no_clock):
    # A train every 12:00 on a round trip of 24:00 needs two trains, and can begin at any minute.
    found = replanned(shuttle(), shuttle_day([5, 7, 41.5, 90], [30], locked={"U2"}))
    assert (found.deviation, found.fleet, found.status, found.bound) == (0, 2, "feasible", None)
    assert {time % 12 for time in minutes(found, "U")} == {5.5}


def test_a_locked_link_holds_though_it_costs_a_train(no_clock):
    # U0's train stands at East for 14:00, so a third train must run the service in between.
    day = shuttle_day([24], [48], locked={"U0", "D0"})
    found = replanned(shuttle(objective={"deviation_weight": 1}), day)
    assert (found.deviation, found.fleet) == (0, 3)


def test_a_locked_link_takes_its_berth():
    line = shuttle(terminal=[{"name": "East", "berths": 1}])
    found = replanned(line, shuttle_day([24], [48], locked={"U0", "D0"}))
    links = (pair for train in chains(found).values() for pair in pairwise(train))
    came, left = START + 34 * 60, START + 48 * 60
    standing = [
        one.id
        for one, other in links
        if one.destination == "East" and one.arrival < left and other.departure > came
    ]
    assert standing == ["U0"]


def test_the_papers_line_keeps_its_services_and_its_hours():
    line = five_stations(objective={"deviation_weight": 1})
    plan = five_station_plan()
    # U2 is full-length, so 40 s lengthen one gap and shorten another, in each of the two areas.
    found = replanned(
        line,
        after(line, plan, Shift(services=("U2",), seconds=40), lock("U2"), Cancel(services=("D3",))),
    )
    assert len(found.services) == len(plan.services)
    assert 80 <= found.deviation <= 160
    assert min(each.departure for each in found.services) == line.start


def test_an_added_service_takes_the_place_of_one_on_the_papers_line():
    line = five_stations(objective={"deviation_weight": 1})
    plan = five_station_plan()
    own = next(each for each in plan.services if each.id == "U4")
    added = Add(origin=own.origin, destination=own.destination, departure=own.departure)
    found = replanned(line, after(line, plan, Cancel(services=("U4",)), added, lock("New-1")))
    assert (len(found.services), found.deviation) == (len(plan.services), 0)


def test_without_locks_the_papers_line_gets_a_plan_of_format_1():
    line = five_stations(objective={"deviation_weight": 1})
    found = replanned(line, after(line, five_station_plan(), Shift(services=("U2",), seconds=40)))
    assert (found.format, found.deviation) == (1, 0)


def test_a_service_turned_where_no_pattern_turns_gets_its_return():
    line, plan = five_stations(line={"depots": ["Cedar"]}), five_station_plan()
    found = replanned(
        line, after(line, plan, SetEnds(service="U2", origin="Alder", destination="Dogwood"), lock("U2"))
    )
    assert [each.origin for each in found.services].count("Dogwood") == 1


def test_each_plan_reported_is_sound_and_better_than_the_one_before():
    line, heard = shuttle(), []
    found = replan(line, shuttle_day([5, 7, 41.5, 90], [30], locked={"U2"}), Budget(0.2), heard.append)
    assert heard[-1] == found
    assert all(check(line, each) == [] for each in heard)
    assert all(one.objective >= other.objective for one, other in pairwise(heard))


def test_a_timetable_that_is_all_locked_and_enough_comes_back():
    day = shuttle_day(range(0, 121, 12), range(0, 121, 12))
    found = replanned(shuttle(), after(shuttle(), day, lock(*(each.id for each in day.services))))
    assert len(found.services) == len(day.services)


def test_locks_that_cannot_all_hold_are_named():
    with pytest.raises(InfeasibleError, match=r"These locks cannot all hold: U1, U2\."):
        replanned(shuttle(), shuttle_day([0, 30, 31], locked={"U0", "U1", "U2"}))
    with pytest.raises(
        InfeasibleError, match=r"U0, U1\. They keep 2 trains out at once, and the fleet cap is 1"
    ):
        replanned(shuttle(limits={"max_fleet": 1}), shuttle_day([0, 5], locked={"U0", "U1"}))


def test_the_locks_that_the_fleet_cannot_run_are_picked_out():
    # One train cannot leave West twice within a round trip of 24:00. U0 is no trouble.
    day = shuttle_day([0, 60, 75], locked={"U0", "U1", "U2"})
    with pytest.raises(
        InfeasibleError, match=r"keeps these locks: U1, U2\. They need more trains than the fleet cap of 1"
    ):
        replanned(shuttle(limits={"max_fleet": 1}), day)


@pytest.mark.parametrize("seed", [3, 15, 21, 25, 29, 31, 45, 53])
def test_any_locks_on_a_sound_plan_hold_and_it_gets_no_worse(seed):
    line, draw = random_tree(seed), random.Random(seed)
    plan = quick_plan(line, "short-turn", Budget())
    some = draw.sample([each.id for each in plan.services], len(plan.services) // 3)
    assert replanned(line, after(line, plan, lock(*some)), 0.05).objective <= plan.objective + 1e-12


def test_an_edited_plan_of_the_papers_line_gets_no_worse():
    # With U4 turned at Birch, one gap beyond the zone is 20:00 in place of 10:00, and is over the limit.
    line = five_stations(objective={"deviation_weight": 1}, limits={"headway": [120, 600]})
    given = after(
        line, five_station_plan(), SetEnds(service="U4", origin="Alder", destination="Birch"), lock("U4")
    )
    assert replanned(line, given).deviation <= 600
