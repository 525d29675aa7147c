"""Read a workbook that Turnback exported, and that a planner may have edited since."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from model.formats.importing.source_day import Trip, Visit
from model.formats.stop_times.findings import Findings, Spot, quoted
from model.formats.stop_times.sites import read_station_sheet
from model.formats.stop_times.times import Times
from model.formats.stop_times.visits import Stamp, journey
from model.formats.stop_times.words import direction_named, is_no_call
from model.formats.tables.cells import duration_reader, key_of, text_of
from model.formats.tables.error_cells import error_cause, is_error
from model.formats.tables.table import TITLE_ROWS, Row, Sheet, Table
from model.formats.timetables.block_names import Leg, block_names
from model.formats.timetables.plan_workbook import CONFLICTS, ESTIMATED
from model.formats.timetables.timetable_sheets import CLOSED_CALLS, DWELLS, EMPTY_RUN, LOCKED, STATIONS

_WORKED_OUT = ("Summary", "Changes", "Chains", "Depots", "Overnight", "Loads", "Loads (estimate)")
_UNLOCKED = ("", "-", "no", "n", "false", "0")
_Call = tuple[str, str]  # a service and a station


def is_own_timetable(sheet: Sheet) -> bool:
    header, _ = _table(sheet)
    return {"Chain", "Type"} <= set(header.cells[:6]) and not {"Station", "Stop"} & set(header.cells[:7])


def show_own_timetable(sheet: Sheet) -> None:
    """Add its top to the account. Its columns are Turnback's own, so there is nothing to decide."""
    header, rows = _table(sheet)
    Table(sheet, header, [], rows).show()


def read_own_workbook(sheets: Sequence[Sheet], findings: Findings) -> None:
    """The timetable sheets say what runs. The others add only what those cannot show."""
    findings.counts_on = True
    dwells: dict[_Call, int] = {}
    closed: set[_Call] = set()
    for sheet in (sheet for sheet in sheets if not is_own_timetable(sheet)):
        if sheet.name.startswith(DWELLS):
            dwells |= _dwells(sheet, findings)
        elif sheet.name == CLOSED_CALLS:
            closed = {(text_of(row.at(0)), text_of(row.at(1))) for row in _table(sheet)[1]}
        elif sheet.name == CONFLICTS:
            findings.doubt(
                "The timetable had conflicts when it was exported. An import sets its limits so that the "
                "timetable passes, so any that remain will not show as conflicts."
            )
        elif sheet.name in _WORKED_OUT:
            if any(row.at(0) == f"Fleet{ESTIMATED}" for row in sheet.rows[:TITLE_ROWS]):
                findings.doubt(
                    "The chains were inferred before this export, so the fleet is still an estimate."
                )
            findings.assume("These sheets only follow from the timetable, and were not read", sheet.name)
        elif not (sheet.name == STATIONS and read_station_sheet(sheet, findings)):
            findings.doubt(
                "These sheets are not part of Turnback's export, and were not read", quoted(sheet.name)
            )
    if not dwells:
        findings.assume(
            "This export has no dwells or distances, so each train arrives when it leaves. "
            "The CSV export holds arrivals too."
        )
    listed = [each for sheet in filter(is_own_timetable, sheets) for each in _trips(sheet, findings)]
    trips = [_completed(trip, dwells, closed, findings) for trip, _ in listed]
    calls = {(trip.id, station) for trip in trips for station in trip.stations}
    for service, station in sorted((dwells.keys() | closed) - calls):
        findings.assume(
            "Dwells and closed calls that the timetable sheets do not have were not used",
            f"{service} at {station}",
        )
    findings.trips += _in_blocks(trips, [chain for _, chain in listed])


def _table(sheet: Sheet) -> tuple[Row, list[Row]]:
    """The header that begins with Service, and the rows under it."""
    for at, row in enumerate(sheet.rows[:TITLE_ROWS]):
        if row.at(0) == "Service":
            return row, [each for each in sheet.rows[at + 1 :] if each.cells != row.cells]
    return Row(0, []), []


def _dwells(sheet: Sheet, findings: Findings) -> dict[_Call, int]:
    header, rows = _table(sheet)
    read = duration_reader({cell for row in rows for cell in row.cells[1:]})
    dwells = {}
    for row in rows:
        for at, cell in enumerate(row.cells[1:], start=1):
            if is_no_call(cell):
                continue
            try:
                if (seconds := read(cell)) < 0 or seconds != int(seconds):
                    raise ValueError(f'"{text_of(cell)}" must be whole seconds, 0 or more')
                dwells[text_of(row.at(0)), text_of(header.at(at))] = int(seconds)
            except ValueError as error:
                findings.fault(sheet, Spot(row.number, at), str(error))
    return dwells


def _trips(sheet: Sheet, findings: Findings) -> Iterator[tuple[Trip, str]]:
    """Each trip with only its departures, and its chain."""
    header, rows = _table(sheet)
    findings.refuse_more_than_fit(len(rows))
    first = header.cells.index("Type") + 1
    places = {text_of(cell): at for at, cell in enumerate(header.cells[:first])}
    width = max((len(row.cells) for row in rows), default=first)
    times = Times((cell for row in rows for cell in row.cells[first:]), sheet.source)
    timed = [at for at in range(first, width) if any(times.is_meant(row.at(at)) for row in rows)]
    for at in range(width):
        heading = text_of(header.at(at))
        if at not in timed and heading not in ("Service", "Chain", "Block", LOCKED, "Type"):
            if any(not is_no_call(row.at(at)) for row in rows):
                findings.pass_over(sheet, f"column {quoted(heading or str(at + 1))}")
        elif not heading:
            findings.fault(sheet, Spot(header.number, at), "has times under it but no station")
    for row in rows:
        name, stamps = text_of(row.at(0)), []
        for at in (at for at in timed if not is_no_call(row.at(at))):
            spot = Spot(row.number, at)
            try:
                stamps.append(Stamp(text_of(header.at(at)), None, times.seconds(row.at(at)), spot))
            except ValueError as error:
                findings.fault(sheet, spot, str(error))
        for at in (at for at in places.values() if is_error(row.at(at))):
            findings.fault(sheet, Spot(row.number, at), error_cause(row.at(at)))
        label = f"service {quoted(name)}" if name else f"row {row.number}"
        if found := journey(stamps, label, sheet, findings, either_way=False):
            is_open = key_of(row.at(places["Type"])) != key_of(EMPTY_RUN)
            visits = tuple(visit._replace(open=is_open) for visit in found.visits)
            block = text_of(row.at(places["Block"])) if "Block" in places else ""
            locked = LOCKED in places and text_of(row.at(places[LOCKED])).casefold() not in _UNLOCKED
            trip = Trip(name, block, direction_named(sheet.name), visits, locked=locked)
            yield trip, text_of(row.at(places["Chain"]))


def _completed(trip: Trip, dwells: dict[_Call, int], closed: set[_Call], findings: Findings) -> Trip:
    visits: list[Visit] = []
    for visit in trip.visits:
        call, time = (trip.id, visit.station), visit.departure
        if dwells and call not in dwells:
            findings.assume("Calls that have no dwell were given none", " at ".join(call))
        dwell = dwells.get(call, 0)
        if visit is trip.visits[-1]:
            arrival, departure = time, time + dwell
        else:
            arrival, departure = time - dwell, time
        if arrival < (visits[-1].departure if visits else 0):
            findings.faults.append(
                f"{findings.file}: service {quoted(trip.id)} has no time for its dwell of {dwell} s at "
                f"{visit.station}; change its times, or its row on the {DWELLS} sheet"
            )
        visits.append(Visit(visit.station, arrival, departure, None, visit.open and call not in closed))
    return replace(trip, visits=tuple(visits))


def _in_blocks(trips: Sequence[Trip], chains: Sequence[str]) -> list[Trip]:
    """The Chain column says which train runs what, and the Block column only names it."""
    legs = defaultdict(list)
    for trip, chain in sorted(zip(trips, chains, strict=True), key=lambda each: each[0].departure):
        legs[chain].append(Leg(trip.block, trip.stations[0], trip.stations[-1], trip.departure, trip.arrival))
    legs.pop("", None)
    names = block_names(legs)
    return [
        replace(trip, block=names.get(chain, trip.block)) for trip, chain in zip(trips, chains, strict=True)
    ]
