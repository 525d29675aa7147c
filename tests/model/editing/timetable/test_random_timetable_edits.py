"""What must hold after any edit, on the paper's line, a fork with slow hours, and an imported day."""

from itertools import pairwise
from random import Random

import pytest

from model import InputError, check
from model.editing.timetable.applying import describe, edited
from model.editing.timetable.edits import Add, Shift, read_edit
from model.evaluate.measure import chains
from model.formats.importing.exact import import_day
from model.formats.plan_file import dump_plan, plan_from_text
from model.formats.stop_times import read_timetable
from model.formats.timetables.stop_times_file import stop_times_csv
from tests.fork import fork, fork_day, fork_tables
from tests.lines import START, five_station_plan, five_stations
from tests.random_edits import random_edits

NEVER_BROKEN = {"unique-ids", "route", "calls", "trip-time", "fleet"}


def paper():
    rules = [{"name": "Alder", "berths": 1, "depot_capacity": 3}]
    return five_stations(limits={"max_fleet": 6, "balanced": True}, terminal=rules), five_station_plan()


def slow_fork():
    [hour] = fork_tables()["interval"]
    scenario = fork(interval=[hour | {"end": "06:20", "running": 1.13}, hour | {"start": "06:20"}])
    plan = fork_day()
    for minutes in (2, 13, 18):
        plan = edited(scenario, plan, Add(origin="Alder", destination="Fir", departure=START + 60 * minutes))
    return scenario, plan


def imported():
    found = import_day(*read_timetable(stop_times_csv(fork(), fork_day()), "day.csv"))
    return found.scenario, found.plan


def links(plan):
    return [pair for train in chains(plan).values() for pair in pairwise(train)]


def locked_links(plan):
    return {(one.id, other.id) for one, other in links(plan) if one.locked and other.locked}


def locked_runs(plan):
    return {each.model_copy(update={"chain": 0, "block": None}) for each in plan.services if each.locked}


def jumps(plan):
    return {(one.id, other.id) for one, other in links(plan) if one.destination != other.origin}


@pytest.mark.parametrize("line", [paper, slow_fork, imported])
def test_any_edit_leaves_a_timetable_that_holds_together(line):
    scenario, first = line()
    kinds = set()
    for seed in range(4):
        text = dump_plan(first)
        for before, edit, after in random_edits(Random(seed), scenario, first, 30):
            kinds.add(edit.do)
            assert read_edit(edit.model_dump(mode="json")) == edit, describe(edit)
            assert dump_plan(before) == text
            text = dump_plan(after)
            assert plan_from_text(text) == after
            if edit.do != "lock":
                assert locked_runs(after) == locked_runs(before)
                assert locked_links(after) >= locked_links(before)
            # Only by moving a service past another of its train can a planner make that train jump.
            if edit.do not in ("shift", "time") and not jumps(before):
                assert not jumps(after), edit
            assert all(len({each.block for each in train}) == 1 for train in chains(after).values())
            ids = {each.id for each in after.services}
            for violation in check(scenario, after):
                assert violation.rule not in NEVER_BROKEN, edit
                assert violation.services and ids >= set(violation.services), violation
                assert violation.station in scenario.track.names and violation.time >= 0
    assert len(kinds) >= 8


@pytest.mark.parametrize("line", [paper, slow_fork, imported])
def test_a_shift_and_its_opposite_give_the_very_services_back(line):
    scenario, first = line()
    random, undone = Random(1), 0
    for _, _, plan in random_edits(random, scenario, first, 40):
        ids, seconds = [each.id for each in random.choices(plan.services, k=2)], random.randint(-1500, 1500)
        try:
            moved = edited(scenario, plan, Shift(services=ids, seconds=seconds))
        except InputError:
            continue
        assert edited(scenario, moved, Shift(services=ids, seconds=-seconds)) == plan
        undone += 1
    assert undone > 10
