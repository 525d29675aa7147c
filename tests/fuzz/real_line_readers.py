"""The readers of format 2: scenarios, plans with calls, exact imports, edits and incidents."""

import json
from contextlib import suppress

from dashboard.reporting.solved import Solved
from dashboard.state.editing.edit_log import (
    EditLog,
    keep_edited,
    keep_settings,
    labelled,
    solved_beside,
    solved_edits,
)
from dashboard.state.variants.settings import Settings, from_link, to_link
from model import InputError, Scenario, check, solve
from model.editing.timetable.applying import describe, edited
from model.editing.timetable.edits import read_edit
from model.evaluate.measure import measure
from model.formats.gtfs import read_day
from model.formats.importing.exact import import_day
from model.formats.plan_file import dump_plan, plan_from_text
from model.formats.scenario_file import scenario_from_bytes, scenario_to_toml
from model.formats.text import decode
from model.formats.timetables.stop_times_file import stop_times_csv
from model.optimise.budget import Budget
from model.optimise.recovery.incident import Incident
from model.optimise.recovery.search import recover
from model.validation.messages import validated
from tests.feeds import every, feed_files, zipped
from tests.fork import fork, fork_day
from tests.fuzz.mutations import in_archive, in_json, in_table, in_tree
from tests.fuzz.variant_file import open_and_rename
from tests.mixed_day import mixed_day

SCENARIO = fork(
    limits={"max_fleet": 20},
    terminal=[{"name": "Dogwood", "turnaround": [120, 700], "berths": 2, "depot_capacity": 9}],
)
DAY = fork_day()
EDITS = [
    {"do": "shift", "services": ["M1", "X2"], "seconds": -60},
    {"do": "time", "service": "A1", "station": "Cedar", "departure": 22_260},
    {"do": "ends", "service": "X2", "origin": "Birch", "destination": "Dogwood"},
    {"do": "add", "origin": "Alder", "destination": "Fir", "departure": 24_000},
    {"do": "copy", "services": ["M2"], "every": 900, "count": 2},
    {"do": "cancel", "services": ["A3"]},
    {"do": "link", "arrival": "M1", "departure": "M4"},
    {"do": "swap", "services": ["M1", "M2"]},
    {"do": "lock", "services": ["A4"], "locked": True},
]
INCIDENT = {
    "at": "06:08",
    "close": [{"between": ["Birch", "Cedar"], "until": 22_500}],
    "hold": [{"service": "M2", "seconds": 120}],
    "withdraw": ["A4"],
    "tolerance": 60,
}
FORKED_FEED = zipped(
    feed_files(
        [
            (stops, start + 300 * number, f"B{start % 1200}{number % 2}")
            for number, way in enumerate(("ABCD", "ABCE", "DCBA", "ECBA"))
            for stops, start, _ in every(1200, way, "06:10" if number > 1 else "06:00", 2)
        ],
        transfers="from_trip_id,to_trip_id,transfer_type\nT0,T4,4\n",
    )
)


def _use(scenario, plan):
    """Whatever fits the line can be checked, measured, written and read again."""
    check(scenario, plan)
    Solved(scenario, plan).refuse_misfit("It")
    measure(scenario, plan)
    stop_times_csv(scenario, plan)
    assert plan_from_text(dump_plan(plan)).services == plan.services


def forked_scenario(random):
    scenario = Scenario.from_dict(in_tree(random, SCENARIO.to_dict()))
    assert scenario_from_bytes(scenario_to_toml(scenario).encode()) == scenario
    with suppress(InputError):
        _use(scenario, DAY)
    solve(scenario, time_limit=0.01)


def plan_with_calls(random):
    _use(SCENARIO, plan_from_text(decode(in_json(random, dump_plan(mixed_day()).encode()), "plan")))


def exact_feed(random):
    data = in_archive(random, FORKED_FEED, lambda random, file: in_table(random, file.decode()))
    imported = import_day(*read_day(data, ["01"]))
    assert scenario_from_bytes(scenario_to_toml(imported.scenario).encode()) == imported.scenario
    assert not Solved(imported.scenario, imported.plan).misfits
    _use(imported.scenario, imported.plan)


def edit_records(random):
    plan = DAY
    for record in in_tree(random, random.sample(EDITS, 3)):
        edit = read_edit(record)
        plan = edited(SCENARIO, plan, edit)
        assert describe(edit)
    _use(SCENARIO, plan)


def incident(random):
    happening = validated(Incident, in_tree(random, INCIDENT))
    best = recover(SCENARIO, DAY, happening, Budget(0.01)).best
    assert happening.description
    _use(SCENARIO, best.plan)


def _log(random):
    origin, settings = labelled("Today", DAY).model_dump(), keep_settings(SCENARIO)
    return {
        "origin": origin,
        "base": keep_edited(DAY),
        "changes": [{"edit": edit, "settings": settings} for edit in random.sample(EDITS, 2)],
        "beside": [origin | {"after": {"incident": INCIDENT, "planned": origin["timetable"]}}],
    }


def edit_log(random):
    log = validated(EditLog, in_tree(random, _log(random)))
    settings = Settings(scenario=SCENARIO, shown="edited", edit_log=log)
    assert from_link(to_link(settings)) == settings
    _use(SCENARIO, solved_edits(SCENARIO, log.flattened()).plan)
    for other in (log.origin, *log.beside):
        solved_beside(SCENARIO, other)


def edited_variant(random):
    settings = {"scenario": SCENARIO.to_dict(), "shown": "edited", "edit_log": _log(random)}
    variant = {"format": 2, "name": "A", "saved": "2026-03-02T07:00:00Z", "settings": settings, "plans": {}}
    open_and_rename(in_json(random, json.dumps(variant).encode()), _use)


READERS = [forked_scenario, plan_with_calls, exact_feed, edit_records, incident, edit_log, edited_variant]
