"""From a day of trips to a scenario of format 2, and a timetable that keeps every trip to the second."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from model.core.clock import DAY, clock
from model.core.fields import LONGEST_NAME
from model.core.interval import NO_SERVICE
from model.core.plan import Plan
from model.core.scenario import MAX_SERVICES, SECONDS_PER_TRAIN_AT_EQUAL_WEIGHTS, Limits, Scenario, Train
from model.evaluate.check import check
from model.evaluate.measure import Measures, measure
from model.formats.importing.chains import Chains, find_chains
from model.formats.importing.imported import Imported
from model.formats.importing.intervals import interval_rows
from model.formats.importing.layout import Layout
from model.formats.importing.patterns import find_areas, find_patterns
from model.formats.importing.separation_limits import least_headway, overtaking_stations
from model.formats.importing.source_day import Notes, SourceDay, Trip
from model.formats.importing.station_rows import station_rows
from model.formats.importing.track_finding import find_track
from model.formats.importing.trip_groups import served, trip_groups
from model.validation.errors import MAX_FAULTS, InputError
from model.validation.phrases import counted

PLAN_NAME = "Today"
MAX_TRIPS = 2 * MAX_SERVICES
MAX_DAYS = 7
# F1, as a multiple of the day's own deviation. F2 is its fleet.
_DEVIATIONS_IN_SCALE = 3
# On a very regular day, a train is still worth 25 s for each service that it runs, at the default weight.
_SCALE_A_SERVICE = 225

_SCENARIO, _TIMETABLE = "The imported scenario", "The imported timetable"


def import_day(day: SourceDay, notes: Notes, *, turnaround: int | None = None) -> Imported:
    """`notes` are the reader's, and lead the result's. `turnaround` is the least at every terminal.

    Raises `InputError` for a day that cannot be kept exactly.
    """
    _refuse_size(day.trips)
    notes = Notes(list(notes.doubts), list(notes.assumptions))
    groups = trip_groups(day.trips)
    layout = find_track(groups, day.sites, notes)
    stations = station_rows(layout, groups, day.sites, notes)
    chains = find_chains(day.trips, notes, turnaround=turnaround)
    plan = _plan(layout, chains)
    patterns, pattern_of = find_patterns(layout, groups, notes)
    draft = _draft(day, layout, stations, chains, patterns, find_areas(layout, groups))
    renamed = [(old, new) for old, new in zip(layout.names, draft.track.names, strict=True) if old != new]
    _refuse_faults([f'station "{old}" would be renamed "{new}"' for old, new in renamed])
    intervals = interval_rows(draft, plan, pattern_of)
    scenario = draft.changed(
        interval=intervals,
        limits={"headway": (least_headway(draft, plan, notes), _longest_headway(intervals))},
        line={"overtaking": overtaking_stations(draft, plan, notes) or None},
    )
    _refuse_faults([*(each.message for each in check(scenario, plan)), *_changed_trips(day.trips, plan)])
    measures = measure(scenario, plan)
    _note_figures(plan, measures, notes)
    scenario = _scaled(scenario, measures, notes)
    blocks = {trip.block for trip in day.trips} - {""}
    return Imported(
        scenario, plan, tuple(notes.doubts), tuple(notes.assumptions), len(day.trips), len(blocks)
    )


def _refuse_size(trips: Sequence[Trip]) -> None:
    if not trips:
        raise InputError("There are no trips to import")
    if len(trips) > MAX_TRIPS:
        raise InputError(f"The day has {len(trips):,} trips; the limit is {MAX_TRIPS:,}")
    first, last = min(trips, key=attrgetter("departure")), max(trips, key=attrgetter("arrival"))
    if last.arrival - first.departure > MAX_DAYS * DAY:
        raise InputError(
            f'Trip "{first.id}" leaves at {clock(first.departure)}, and trip "{last.id}" arrives at '
            f"{clock(last.arrival)}; a timetable may last {MAX_DAYS} days at most"
        )


def _plan(layout: Layout, chains: Chains) -> Plan:
    services = [
        _service(layout, trip, number)
        for number, chain in enumerate(chains.chains, start=1)
        for trip in chain
    ]
    tables = {
        "format": 2,
        "name": PLAN_NAME,
        "fleet": chains.fleet,
        "pull_outs": len(chains.chains),
        "chains_inferred": chains.inferred,
        "services": sorted(services, key=lambda service: (service["departure"], service["id"])),
    }
    return Plan.from_dict(tables, _TIMETABLE)


def _service(layout: Layout, trip: Trip, chain: int) -> dict[str, Any]:
    empty = not served(trip)
    return {
        "id": trip.id,
        "direction": layout.direction(trip.visits[0].station, trip.visits[1].station),
        "origin": trip.visits[0].station,
        "destination": trip.visits[-1].station,
        "departure": trip.departure,
        "arrival": trip.arrival,
        "chain": chain,
        "block": trip.block or None,
        "locked": trip.locked,
        "empty": empty,
        "closed": () if empty else [visit.station for visit in trip.visits if not visit.open],
        "calls": [visit[:3] for visit in trip.visits],
    }


def _draft(
    day: SourceDay,
    layout: Layout,
    stations: Sequence[dict[str, Any]],
    chains: Chains,
    patterns: Sequence[dict[str, Any]],
    areas: Sequence[dict[str, Any]],
) -> Scenario:
    """The scenario without its service, on which the day can be measured."""
    row = dict(zip(layout.names, stations, strict=True))
    depots = {
        visit.station for chain in chains.chains for visit in (chain[0].visits[0], chain[-1].visits[-1])
    }
    branches = [limb._asdict() | {"stations": [row[name] for name in limb.stations]} for limb in layout.limbs]
    terminals = [
        {"name": name, "turnaround": chains.terminals[name]} for name in row if name in chains.terminals
    ]
    tables = {
        "format": 2,
        "name": day.name[:LONGEST_NAME],
        "line": {
            "stations": stations[: len(layout.main)],
            "depots": [name for name in row if name in depots],
        },
        "branch": branches or None,
        "pattern": patterns,
        "area": areas,
        "limits": {"turnaround": chains.turnaround},
        "terminal": terminals or None,
        "operator": dict(day.operator),
        "interval": [
            {"start": "00:00", "end": "24:00", "headways": {area["name"]: NO_SERVICE for area in areas}}
        ],
    }
    return Scenario.from_dict(tables, _SCENARIO)


def _longest_headway(intervals: Sequence[dict[str, Any]]) -> int:
    targets = [each for row in intervals for ways in row["headways"].values() for each in ways.values()]
    return max([Limits().headway[1], *(each for each in targets if each != NO_SERVICE)])


def _scaled(scenario: Scenario, today: Measures, notes: Notes) -> Scenario:
    """Real areas' targets never quite agree, and beside that deviation a train's usual price is nothing."""
    scale = max(_DEVIATIONS_IN_SCALE * today.deviation, _SCALE_A_SERVICE * today.services)
    if scale <= SECONDS_PER_TRAIN_AT_EQUAL_WEIGHTS * today.fleet:
        return scenario
    scaled = scenario.changed(objective={"scales": (scale, today.fleet)})
    notes.assumptions.append(
        f"For planning afresh, a train is worth {scaled.train_price:,.0f} s of deviation at the default "
        f"weight. The day itself is {today.deviation:,} s from the targets."
    )
    return scaled


def _changed_trips(trips: Sequence[Trip], plan: Plan) -> list[str]:
    calls = {service.id: service.calls for service in plan.services}
    return [
        f'trip "{trip.id}" would not keep its calls'
        for trip in trips
        if calls.get(trip.id) != tuple(visit[:3] for visit in trip.visits)
    ]


def _refuse_faults(faults: Sequence[str]) -> None:
    if faults:
        raise InputError(*(f"The day cannot be kept exactly: {fault}" for fault in faults[:MAX_FAULTS]))


def _note_figures(plan: Plan, measures: Measures, notes: Notes) -> None:
    if measures.lacks_empty_runs:
        notes.doubts.append(
            f"The fleet of {measures.fleet:,} is far above the {counted(measures.most_out_at_once, 'train')} "
            "out at once, so the source must leave out empty runs. The difference is no saving."
        )
    closed = sum(bool(service.closed) for service in plan.services)
    for count, what in (
        (measures.empty_runs, "run empty, and still take a train"),
        (closed, "have calls that are closed to passengers"),
    ):
        if count:
            notes.assumptions.append(f"Trips that {what}: {count:,}.")
    notes.assumptions += [
        f"The fleet of {measures.fleet:,}, for {counted(measures.pull_outs, 'pull-out')}, is counted as a "
        "plan's is: a train that pulls in may leave the same station again, and none moves to another "
        "unseen.",
        "Every station where a chain starts or ends is given a depot, and a train "
        f"{Train().capacity:,} places.",
    ]
