"""A timetable as a workbook: summary, times, chains, depots and loads."""

import io
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from xlsxwriter import Workbook

from model.core.clock import clock
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.check import Violation
from model.evaluate.conflicts import conflict_statement, conflicts_of
from model.evaluate.measure import Measures, chains, measure
from model.evaluate.roster import train_numbers
from model.evaluate.service_changes import ServiceChange
from model.formats.timetables.exportable import refuse_unexportable
from model.formats.timetables.printed_sheet import (
    DECIMAL,
    TIME,
    WHOLE,
    Column,
    PrintedSheet,
    Value,
    add_sheet,
)
from model.formats.timetables.timetable_sheets import timetable_sheets

if TYPE_CHECKING:
    from model.passengers.loads import Loads

Figure = tuple[str, Value, str | None]

ESTIMATED = " (estimate)"
CONFLICTS = "Conflicts"

_QUALITIES = {
    "optimal": "Proven the best plan.",
    "feasible": "Best plan found, not proven best.",
    None: "The timetable as it was given. Its figures are worked out from its services.",
}
_INFERRED = "The source does not say which train runs what, so the chains are inferred."


def plan_workbook(
    scenario: Scenario,
    plan: Plan,
    loads: "Loads | None" = None,
    *,
    estimated: bool = False,
    changes: PrintedSheet | None = None,
) -> bytes:
    """Without `loads` there is no sheet for them. `estimated` says that their demand is an estimate."""
    refuse_unexportable(scenario, plan)
    measures, trains = measure(scenario, plan), train_numbers(scenario, plan)
    figures = [*_plan_figures(scenario, plan, measures), *(_load_figures(loads, estimated) if loads else ())]
    conflicts = conflicts_of(scenario, plan)
    timetables, details = timetable_sheets(scenario, plan, trains)
    sheets = [
        _summary(plan, figures),
        *([_conflicts(conflicts)] if conflicts else ()),
        *timetables,
        *([changes] if changes else ()),
        _chains(plan, trains),
        _depots(scenario, plan, measures),
        *([_overnight(measures)] if measures.overnight_moves else ()),
        *([_loads(loads, estimated)] if loads else ()),
        *details,
    ]
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        for sheet in sheets:
            add_sheet(book, f"{scenario.name}: {plan.title}", sheet, conflict_statement(conflicts))
    return content.getvalue()


def changes_sheet(changes: Iterable[ServiceChange], note: str) -> PrintedSheet:
    columns = [
        *map(Column, ("Service", "From", "To", "Change")),
        *(Column("Old time", TIME), Column("New time", TIME), Column("Move (s)", WHOLE)),
    ]
    rows = [
        (service.id, service.origin, service.destination, each.description, each.old, each.new, each.move)
        for each in changes
        if (service := each.service)
    ]
    return PrintedSheet("Changes", note, columns, rows)


def _summary(plan: Plan, figures: list[Figure]) -> PrintedSheet:
    columns = [Column("Figure"), Column("Value", "General"), Column("Meaning")]
    return PrintedSheet("Summary", _QUALITIES[plan.status], columns, figures, filtered=False)


def _conflicts(conflicts: Sequence[Violation]) -> PrintedSheet:
    columns = [Column("Time", TIME), Column("Station"), Column("Services", widest=30)]
    rows = [(each.time, each.station, ", ".join(each.services), each.message) for each in conflicts]
    note = "Each breach of a rule, as the checker found it for this export."
    return PrintedSheet(CONFLICTS, note, [*columns, Column("Conflict", widest=120)], rows)


def _plan_figures(scenario: Scenario, plan: Plan, measures: Measures) -> Iterator[Figure]:
    mark = ESTIMATED if plan.chains_inferred else ""
    fleet = "The trains that the line must own"
    if measures.lacks_empty_runs:
        fleet = "Too high: the timetable seems to lack its empty runs"
    yield f"Fleet{mark}", measures.fleet, fleet
    yield f"Most out at once{mark}", measures.most_out_at_once, "Trains between a pull-out and a pull-in"
    yield f"Pull-outs{mark}", measures.pull_outs, "How often a train leaves a depot"
    yield "Services", measures.services, "Trips in both directions"
    yield "Short services", measures.short_services, "Trips that do not run from one end to another"
    if measures.empty_runs:
        yield "Empty runs", measures.empty_runs, "Further trips, which carry nobody"
    if locked := sum(service.locked for service in plan.services):
        yield "Locked services", locked, "A search keeps them to the second"
    yield "Headway deviation (s)", measures.deviation, "The distance of all headways from their targets"
    yield "Worst headway error (s)", measures.worst_headway_error, "The headway furthest from its target"
    if measures.train_km is not None:
        yield "Train-km", round(measures.train_km, 1), "Run by all trips"
    yield f"Train-hours{mark}", round(measures.train_hours, 1), "From each pull-out to its pull-in"
    yield (
        "Hours",
        f"{clock(scenario.start)} to {clock(scenario.end)}",
        "Past midnight, hours count on from 24",
    )
    if scenario.has_zone:
        yield "Zone from", scenario.line.zone_ends[0], None
        yield "Zone to", scenario.line.zone_ends[1], None


def _load_figures(loads: "Loads", estimated: bool) -> Iterator[Figure]:
    totals = loads.totals()
    mark = ESTIMATED if estimated else ""
    yield f"Passengers{mark}", round(loads.passengers), "All who want to travel"
    yield f"Outside the hours{mark}", round(totals.outside_hours), "Came before or after the plan's service"
    missed = totals.long_gap + totals.left_behind
    yield f"Unserved within the hours{mark}", round(missed), "Found no train with room in time"
    if totals.no_service:
        yield f"No train goes there{mark}", round(totals.no_service), "Not even with one change"
    yield f"Mean wait in seconds{mark}", round(loads.mean_wait), "Of those who are carried"
    yield f"Peak load factor{mark}", round(loads.peak_load_factor, 2), f"1 is {loads.capacity:,} on board"


def _chains(plan: Plan, trains: dict[str, int]) -> PrintedSheet:
    rows: list[tuple[Value, ...]] = []
    for chain, services in chains(plan).items():
        for service, following in zip(services, [*services[1:], None], strict=True):
            trip = (service.origin, service.departure, service.destination, service.arrival)
            then: tuple[Value, Value] = (
                (following.id, following.departure - service.arrival) if following else ("Depot", None)
            )
            rows.append((chain, trains[service.id], service.id, *trip, *then))
    columns = [
        *(Column("Chain", WHOLE), Column("Train", WHOLE), Column("Service")),
        *(Column("From"), Column("Departs", TIME), Column("To"), Column("Arrives", TIME)),
        *(Column("Then"), Column("Turnaround (s)", WHOLE)),
    ]
    note = _of_chains(plan, "A chain is what one train runs from depot to depot.")
    return PrintedSheet("Chains", note, columns, rows)


def _of_chains(plan: Plan, note: str) -> str:
    return f"An estimate. {_INFERRED} {note}" if plan.chains_inferred else note


def _depots(scenario: Scenario, plan: Plan, measures: Measures) -> PrintedSheet:
    totalled = {
        "Trains at the start": measures.fleet_by_depot,
        "Pull-outs": measures.pull_outs_by_depot,
        "Pull-ins": measures.pull_ins_by_depot,
        "Trains at the end": measures.closing_stock,
    }
    rows: list[tuple[Value, ...]] = []
    used = {*measures.most_standing, *measures.closing_stock}
    for name in filter(used.__contains__, scenario.track.names):
        rules = scenario.rules_at(name)
        room = (
            measures.most_stabled.get(name),
            rules.depot_capacity,
            measures.most_standing.get(name, 0),
            rules.berths,
        )
        rows.append((name, *(counts.get(name) for counts in totalled.values()), *room))
    peaks = ("Most in depot", "Depot capacity", "Most standing", "Berths")
    rows.append(("Total", *(sum(counts.values()) for counts in totalled.values()), *(None for _ in peaks)))
    columns = [Column("Terminal"), *(Column(heading, WHOLE) for heading in (*totalled, *peaks))]
    note = "The trains at the start add up to the fleet. A train stands between two services of its chain."
    return PrintedSheet("Depots", _of_chains(plan, note), columns, rows, filtered=False)


def _overnight(measures: Measures) -> PrintedSheet:
    columns = [Column("From"), Column("To"), Column("Trains", WHOLE), Column("Train-km", DECIMAL)]
    note = "The empty moves that give each depot back the trains it began with."
    return PrintedSheet("Overnight", note, columns, measures.overnight_moves, filtered=False)


def _loads(loads: "Loads", estimated: bool) -> PrintedSheet:
    columns = {
        "service": Column("Service"),
        "direction": Column("Direction"),
        "station": Column("Station"),
        "departure": Column("Time", TIME),
        "boarding": Column("Boarding", WHOLE),
        "alighting": Column("Alighting", WHOLE),
        "on_board": Column("On board", WHOLE),
        "load_factor": Column("Load factor", DECIMAL, alarm_above=1),
    }
    note = f"As the train leaves each station. A load factor of 1 is {loads.capacity:,} on board."
    if estimated:
        note = f"Estimated demand, not counts. {note}"
    rows = list(loads.table[list(columns)].round(4).itertuples(index=False))
    return PrintedSheet("Loads (estimate)" if estimated else "Loads", note, list(columns.values()), rows)
