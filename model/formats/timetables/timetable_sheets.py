"""The sheets of a workbook that hold the timetable itself, and from which it is read back.

Each fact stands on one of them only, so an edit to one is never at odds with another.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from model.core.fields import DIRECTIONS, Direction
from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import ServiceGroup, service_groups
from model.core.track import Track
from model.formats.timetables.printed_sheet import TIME, WHOLE, Column, PrintedSheet, Value

TIMETABLE, DWELLS, CLOSED_CALLS, STATIONS = "Timetable", "Dwells", "Closed calls", "Stations"
EMPTY_RUN, PASSES, LOCKED = "Empty", "|", "Locked"

# A service's cell, by the heading of its column.
_Columns = dict[str, Callable[[Service], Value]]
# Each is there only if some service has something in it.
_EXTRA_COLUMNS: _Columns = {
    "Block": lambda service: service.block,
    LOCKED: lambda service: "Yes" if service.locked else None,
}


class _Run(NamedTuple):
    """A service's cells, by station number."""

    service: Service
    kind: str
    times: dict[int, Value]
    dwells: dict[int, Value]


def timetable_sheets(
    scenario: Scenario, plan: Plan, trains: dict[str, int]
) -> tuple[list[PrintedSheet], list[PrintedSheet]]:
    """The timetable of each direction, and the sheets with what those cannot show."""
    track, groups = scenario.track, service_groups(scenario, plan.services)
    extras = {name: cell for name, cell in _EXTRA_COLUMNS.items() if any(map(cell, plan.services))}
    timetables, details = [], []
    for direction in DIRECTIONS:
        runs = [run for group in groups if group.direction == direction for run in _runs(group)]
        offsets = _departure_offsets(track, direction)
        runs.sort(key=lambda run: run.service.departure - offsets[run.service.origin])
        timetables.append(_timetable(track, direction, runs, trains, extras))
        details.append(_dwells(track, direction, runs))
    return timetables, [*details, *_closed_calls(plan), _stations(track)]


def _runs(group: ServiceGroup) -> Iterator[_Run]:
    stations, stops = group.stretch.stations, group.stops.tolist()
    kind = EMPTY_RUN if group.empty else "Short" if group.short else "Full-length"
    shown = group.departures.copy()
    shown[:, -1] = group.arrivals[:, -1]
    standing = group.departures - group.arrivals
    for service, times, dwells in zip(group.services, shown.tolist(), standing.tolist(), strict=True):
        yield _Run(
            service,
            kind,
            {at: time if stop else PASSES for at, time, stop in zip(stations, times, stops, strict=True)},
            {at: dwell for at, dwell, stop in zip(stations, dwells, stops, strict=True) if stop},
        )


def _departure_offsets(track: Track, direction: Direction) -> dict[str, int]:
    """When one train would leave each station, so that services from different stations can be ordered."""
    offsets = [0]
    for number, section in enumerate(track.sections):
        here, there = section.ends(direction)
        step = track.run(number, direction) + track.stations[there].dwell[direction]
        offsets.append(offsets[here] + step if there > here else offsets[there] - step)
    return dict(zip(track.names, offsets, strict=True))


def _printed_order(track: Track, direction: Direction) -> list[int]:
    """The stations in travel order, with each branch in one piece beside its junction."""
    order = [0]
    for station, section in enumerate(track.sections, start=1):
        order.insert(order.index(track.parent(station)) + (section.upper == station), station)
    return order if direction == "up" else order[::-1]


def _timetable(
    track: Track, direction: Direction, runs: list[_Run], trains: dict[str, int], extras: _Columns
) -> PrintedSheet:
    order = _printed_order(track, direction)
    rows = [
        [
            *(service.id, trains[service.id], service.chain),
            *(cell(service) for cell in extras.values()),
            kind,
            *map(times.get, order),
        ]
        for service, kind, times, _ in runs
    ]
    columns = [Column("Service"), Column("Train", WHOLE), Column("Chain", WHOLE)]
    columns += [*map(Column, extras), Column("Type")]
    columns += [Column(track.names[at], TIME) for at in order]
    note = f"Timetable {track.heading(direction)}. Times are departures; a service's last is its arrival."
    if any(PASSES in run.times.values() for run in runs):
        note += f" It does not stop at {PASSES}."
    return PrintedSheet(f"{TIMETABLE} {direction}", note, columns, rows)


def _dwells(track: Track, direction: Direction, runs: list[_Run]) -> PrintedSheet:
    order = _printed_order(track, direction)
    columns = [Column("Service"), *(Column(track.names[at], WHOLE) for at in order)]
    rows = [[run.service.id, *map(run.dwells.get, order)] for run in runs]
    note = "The seconds from a service's arrival at each station to its departure."
    return PrintedSheet(f"{DWELLS} {direction}", note, columns, rows)


def _closed_calls(plan: Plan) -> Iterator[PrintedSheet]:
    if rows := [(service.id, station) for service in plan.services for station in service.closed]:
        note = "The train stops, but nobody boards or alights."
        yield PrintedSheet(CLOSED_CALLS, note, [Column("Service"), Column("Station")], rows)


def _stations(track: Track) -> PrintedSheet:
    columns = [Column("Station"), *(Column(heading, "General") for heading in ("km", "lat", "lon"))]
    rows = [(station.name, station.km, station.lat, station.lon) for station in track.stations]
    note = "The main path in the up direction, then any branches from their junctions outward."
    return PrintedSheet(STATIONS, note, columns, rows, filtered=False)
