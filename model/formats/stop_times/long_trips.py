"""Read a table that has a row for each call."""

from collections.abc import Iterator, Sequence

from model.formats.importing.source_day import Trip
from model.formats.stop_times.findings import Findings, Spot, quoted
from model.formats.stop_times.long_columns import TIME_COLUMNS, TRAIN_HEADINGS, LongTable, pass_over_columns
from model.formats.stop_times.long_rows import UNTIMED, in_sequence, in_time_order, interpolated, trip_rows
from model.formats.stop_times.sites import SITE_HEADINGS, add_sites, decimals
from model.formats.stop_times.times import Times
from model.formats.stop_times.visits import Stamp, journey
from model.formats.stop_times.words import event_of, is_no_call, is_passing, label_of
from model.formats.tables.cells import Cell, key_of, text_of
from model.formats.tables.table import Row
from model.formats.timetables.stop_times_file import CSV_COLUMNS, without_apostrophe

_NUMBERS = ("sequence", "station order", "distance")
_NOBODY = ("1", "1.0", 1.0)  # as GTFS's pickup_type and drop_off_type


def read_long_table(table: LongTable, findings: Findings) -> None:
    by_trip = trip_rows(table, findings)
    if not (rows := [row for _, each in by_trip for row in each]):
        return
    _drop_idle_columns(table, [each for _, each in by_trip])
    reader = _Reader(table, rows, findings)
    reader.read_sites(rows, longest=max((each for _, each in by_trip), key=len))
    findings.trips += [trip for name, each in by_trip if (trip := reader.trip(name, each))]
    pass_over_columns(table, rows, findings)


def _drop_idle_columns(table: LongTable, trips: list[list[Row]]) -> None:
    """Take the columns that add nothing out of `table.places`."""
    places = table.places
    idle = {"day", *(key for key in _NUMBERS if key in places and _is_blank(trips, places[key]))}
    if {"arrival", "departure"} <= places.keys():
        idle.add("time")
    if {"sequence", "direction"} <= places.keys() - idle:
        idle.add("station order")
    if not {"pickup type", "drop off type"} <= places.keys():
        idle |= {"pickup type", "drop off type"}
    if table.heading("block") in TRAIN_HEADINGS:
        # A train number that no two trips share is the trip's second name, and tells nothing of the fleet.
        trains = [rows[0].at(places["block"]) for rows in trips]
        idle |= {"block"} if len(set(trains)) == len(trains) else set()
    for column in idle:
        places.pop(column, None)


def _is_blank(trips: list[list[Row]], at: int) -> bool:
    return all(row.at(at) == "" for rows in trips for row in rows)


class _Reader:
    def __init__(self, table: LongTable, rows: Sequence[Row], findings: Findings) -> None:
        self.table, self.findings, self.places = table, findings, table.places
        self.timed = [(self.places[key], event_of(key)) for key in TIME_COLUMNS if key in self.places]
        self.times = Times((row.at(at) for row in rows for at, _ in self.timed), table.sheet.source)
        findings.take_notation(self.times)
        if set(CSV_COLUMNS) <= set(map(key_of, table.header.cells)):
            findings.counts_on = True
            findings.assume(
                "Turnback's CSV file cannot mark closed calls or empty runs, so all count as open."
            )
        if table.heading("station") in ("stopid", "stationid"):
            findings.assume("Stations are named by their ids, and two ids are two stations.")
        if table.heading("block") in TRAIN_HEADINGS:
            findings.assume("Trips with the same train number were taken to be run by one train.")
        self.numbers = {
            key: decimals(row.at(self.places[key]) for row in rows) for key in _NUMBERS if key in self.places
        }
        self.order = next((key for key in ("sequence", "station order") if key in self.places), None)
        self.ranks = {row.number: rank for rank, row in enumerate(sorted(rows))}

    def trip(self, name: str, rows: list[Row]) -> Trip | None:
        table, findings, label = self.table, self.findings, f"trip {quoted(name)}"
        known_faults = len(findings.faults)
        together = self.ranks[rows[-1].number] - self.ranks[rows[0].number] < len(rows)
        if self.order:
            rows = in_sequence(table, rows, self.order, self.numbers[self.order], findings)
        stamps = self._trip_stamps(label, rows)
        if not (self.order or together):
            stamps = in_time_order(table, label, stamps, findings)
        block = self._block(label, rows)
        if len(findings.faults) > known_faults:
            return None
        either_way = table.heading("sequence") not in ("stopsequence", "stop")
        if not (found := journey(stamps, label, table.sheet, findings, either_way=either_way)):
            return None
        if found.upward and self.order != "station order":
            findings.assume(
                "Trips whose calls are listed last to first were read in time order", quoted(name)
            )
        ends = (rows[-1], rows[0]) if found.upward else (rows[0], rows[-1])
        written = (label_of(cell) for row in rows if not is_no_call(cell := self._cell(row, "direction")))
        return Trip(name, block, next(written, "") or self._direction(*ends), found.visits)

    def _cell(self, row: Row, column: str) -> Cell:
        return row.at(self.places[column]) if column in self.places else ""

    def _station(self, row: Row) -> str:
        return without_apostrophe(text_of(row.at(self.places["station"])))

    def read_sites(self, rows: Sequence[Row], longest: Sequence[Row]) -> None:
        for key in [key for key in SITE_HEADINGS if key in self.places]:
            if self._add_sites(key, rows):
                continue
            if key == "km" and self._add_sites(key, longest):
                self.findings.assume("The km differ from trip to trip, so those of the longest were used.")
            else:
                del self.places[key]

    def _add_sites(self, key: str, rows: Sequence[Row]) -> bool:
        at = self.places[key]
        entries = [(self._station(row), row.at(at), Spot(row.number, at)) for row in rows]
        return add_sites(key, entries, self.table.sheet, self.findings)

    def _number(self, row: Row, column: str) -> float | None:
        try:
            return None if is_no_call(cell := self._cell(row, column)) else self.numbers[column](cell)
        except ValueError as error:
            self.findings.fault(self.table.sheet, Spot(row.number, self.places[column]), str(error))
            return None

    def _trip_stamps(self, label: str, rows: Sequence[Row]) -> list[Stamp]:
        stamps = [stamp for row in rows for stamp in self._stamps(row)]
        untimed = [f"{label} at {stamp.station}" for stamp in stamps if stamp.time == UNTIMED]
        # In GTFS, a row without a time is a call all the same.
        if untimed and self.table.heading("arrival") == "arrivaltime" and self.order == "sequence":
            self.findings.assume(
                "The times of calls that have none were estimated from those around them", *untimed
            )
            return interpolated(stamps, self.table, self.findings)
        if untimed:
            self.findings.assume(
                "Where a row has no time, the train was taken to pass without a call", *untimed
            )
        return [stamp for stamp in stamps if stamp.time != UNTIMED]

    def _stamps(self, row: Row) -> Iterator[Stamp]:
        station, distance = self._station(row), self._number(row, "distance")
        closed = self._cell(row, "pickup type") in _NOBODY and self._cell(row, "drop off type") in _NOBODY
        given = [(at, event) for at, event in self.timed if not is_no_call(row.at(at))]
        if any(is_passing(row.at(at)) for at, _ in self.timed) or is_passing(self._cell(row, "event")):
            self.findings.assume("Rows that say pass are not calls, and any times in them were not used.")
            return
        if not given:
            yield Stamp(station, None, UNTIMED, Spot(row.number, self.timed[0][0]), distance, not closed)
        for at, event in given:
            spot = Spot(row.number, at)
            try:
                time = self.times.seconds(row.at(at))
            except ValueError as error:
                self.findings.fault(self.table.sheet, spot, str(error))
            else:
                yield Stamp(
                    station, event or event_of(self._cell(row, "event")), time, spot, distance, not closed
                )

    def _block(self, label: str, rows: Sequence[Row]) -> str:
        blocks = {label_of(cell): row for row in rows if not is_no_call(cell := self._cell(row, "block"))}
        if len(blocks) > 1:
            (one, _), (other, row), *_ = blocks.items()
            cause = f"{label} is in both {quoted(one)} and {quoted(other)}; one train runs a whole trip"
            self.findings.fault(self.table.sheet, Spot(row.number, self.places["block"]), cause)
        return next(iter(blocks), "")

    def _direction(self, first: Row, last: Row) -> str:
        """Up is the way that the stations' own numbers rise."""
        start, end = (self._number(row, "station order") for row in (first, last))
        return "" if start is None or end is None else "up" if start < end else "down"
