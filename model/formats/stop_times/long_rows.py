"""Which rows of a long table belong to which trip, and in what order."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise, takewhile
from operator import attrgetter

from model.core.clock import DAY, clock
from model.formats.stop_times.findings import Findings, Spot, quoted
from model.formats.stop_times.long_columns import TIME_COLUMNS, LongTable, rows_of_one_day
from model.formats.stop_times.visits import Stamp
from model.formats.tables.cells import Cell, key_of, text_of
from model.formats.tables.error_cells import error_cause, is_error
from model.formats.tables.table import EXTRA_CELLS, Row
from model.formats.timetables.stop_times_file import without_apostrophe

UNTIMED = -1


def trip_rows(table: LongTable, findings: Findings) -> list[tuple[str, list[Row]]]:
    """Each trip's id and rows."""
    sheet, places, width = table.sheet, table.places, len(table.header.cells)
    timed = [places[column] for column in TIME_COLUMNS if column in places]
    trips: dict[str, list[Row]] = defaultdict(list)
    trip = ""
    for row in takewhile(lambda row: row.number < table.header.number, sheet.rows):
        findings.pass_over_title(sheet, row)
    for row in table.rows:
        name, station = row.at(places["trip"]), row.at(places["station"])
        has_time = any(letter.isdigit() for at in timed for letter in text_of(row.at(at)))
        if row.cells == table.header.cells:
            continue
        if not has_time and (station == "" or (name == "" and not trip) or _is_lone(row)):
            findings.pass_over_title(sheet, row)
        elif sheet.separator and any(row.cells[width:]):
            findings.fault(sheet, f"row {row.number}", EXTRA_CELLS)
        elif is_error(name):
            findings.fault(sheet, Spot(row.number, places["trip"]), error_cause(name))
        elif station == "" or (name == "" and not trip):
            column = "station" if station == "" else "trip"
            findings.fault(sheet, Spot(row.number, places[column]), f"has a time but no {column}")
        else:
            if name == "":
                findings.assume("A row that names no trip was taken as part of the trip above it.")
            trip = without_apostrophe(text_of(name)) or trip
            trips[trip].append(row)
            findings.refuse_more_than_fit(len(trips))
    calls = sorted(row for rows in trips.values() for row in rows)
    kept = {row.number for row in rows_of_one_day(table, calls, findings)}
    trips = {
        name: own for name, rows in trips.items() if (own := [row for row in rows if row.number in kept])
    }
    return [(name, way) for name, rows in trips.items() for way in _each_way(table, rows)]


def _each_way(table: LongTable, rows: list[Row]) -> list[list[Row]]:
    """Some operators give a trip and its return one number."""
    if "direction" not in table.places:
        return [rows]
    ways: dict[str, list[Row]] = defaultdict(list)
    way = ""
    for row in rows:
        way = key_of(row.at(table.places["direction"])) or way
        ways[way].append(row)
    calls = [{row.at(table.places["station"]) for row in each} for each in ways.values()]
    return list(ways.values()) if len(ways) == 2 and len(calls[0] & calls[1]) > 1 else [rows]


def in_sequence(
    table: LongTable, rows: Sequence[Row], column: str, read: Callable[[Cell], float], findings: Findings
) -> list[Row]:
    """The rows of one trip by the numbers in a column. An arrival and its departure may share one."""
    at, station = table.places[column], table.places["station"]
    numbered = []
    for row in rows:
        try:
            numbered.append((read(row.at(at)), row))
        except ValueError as error:
            findings.fault(table.sheet, Spot(row.number, at), str(error) if row.at(at) else "is empty")
    numbered.sort(key=lambda each: each[0])
    for (number, before), (following, row) in pairwise(numbered):
        twin = before.at(station) == row.at(station) and "event" in table.places
        if number == following and row.cells == before.cells:
            findings.assume("Rows that repeat another were used once", f"row {row.number}")
        elif number == following and not twin:
            findings.fault(
                table.sheet,
                Spot(row.number, at),
                f"trip {quoted(text_of(row.at(table.places['trip'])))} has the number {number:g} in row "
                f"{before.number} too; give each trip its own id, and each of its calls its own number",
            )
            break
    return [row for _, row in numbered]


def in_time_order(table: LongTable, name: str, stamps: Sequence[Stamp], findings: Findings) -> list[Stamp]:
    """For a trip whose rows are scattered, with nothing but their times to order them."""
    ordered = sorted(stamps, key=attrgetter("time"))
    steps = list(pairwise(ordered))
    if tie := next(((a, b) for a, b in steps if a.time == b.time and a.station != b.station), None):
        findings.fault(
            table.sheet,
            tie[1].spot,
            f"{name} is at both {tie[0].station} and {tie[1].station} at {clock(tie[0].time)}, so their "
            "order is in doubt; add a sequence column, or list each trip's rows together",
        )
    # The clock may start again at midnight.
    start = next((at for at, (a, b) in enumerate(steps, start=1) if b.time - a.time > DAY / 2), 0)
    return ordered[start:] + ordered[:start]


def interpolated(stamps: Sequence[Stamp], table: LongTable, findings: Findings) -> list[Stamp]:
    """Each `UNTIMED` stamp gets a time by its distance, or else by its place, between those that have one."""
    filled = list(stamps)
    for end in (end for end in (stamps[0], stamps[-1]) if end.time == UNTIMED):
        findings.fault(table.sheet, end.spot, "a trip's first and last call need a time")
    for start, stop in pairwise(at for at, stamp in enumerate(stamps) if stamp.time != UNTIMED):
        marks = [stamp.distance or 0.0 for stamp in stamps[start : stop + 1]]
        if not all(before < after for before, after in pairwise(marks)):
            marks = list(range(len(marks)))
        taken = (stamps[stop].time - stamps[start].time) % DAY
        for at in range(start + 1, stop):
            share = (marks[at - start] - marks[0]) / (marks[-1] - marks[0])
            filled[at] = stamps[at]._replace(time=stamps[start].time + round(share * taken))
    return filled


def _is_lone(row: Row) -> bool:
    return len(row.cells) - row.cells.count("") == 1
