"""Read a printed grid of trains against stations."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from model.core.clock import HOUR
from model.formats.importing.source_day import Trip
from model.formats.stop_times.findings import Findings, Spot, quoted
from model.formats.stop_times.grid_asides import are_durations, doubts_amid, is_a_station, key_for
from model.formats.stop_times.grid_blocks import PrintedTable, StationRow, printed_tables
from model.formats.stop_times.grid_cells import Grid, Page
from model.formats.stop_times.grid_turning import grids
from model.formats.stop_times.midnight import in_printed_order
from model.formats.stop_times.sites import add_sites
from model.formats.stop_times.visits import Stamp, journey
from model.formats.stop_times.words import direction_named, event_of, is_no_call, label_of, topic_of
from model.formats.tables.table import Row, Sheet
from model.validation.errors import InputError

#: The cells that say up or down, in the sheet's order.
Titles = Sequence[tuple[Spot, str]]


def read_grid(sheet: Sheet, findings: Findings, prefix: str) -> bool:
    """Whether the sheet holds a grid of times with the names of stations. If so, it is read."""
    page = Page(sheet)
    if not any(map(page.has_times, page.rows)):
        return False
    page.show()
    page.refuse_shorthand()
    readers = [
        _Reader(page, grid, table, findings)
        for grid in grids(page, prefix)
        for table in printed_tables(page, grid)
        if len(table.stations) > 1
    ]
    if not readers:
        return False
    findings.refuse_more_than_fit(sum(len(reader.trains) for reader in readers))
    findings.take_notation(page.times)
    titles = [
        (Spot(row.number, at), cell)
        for row in page.rows
        if not page.has_times(row)
        for at, cell in enumerate(row.cells)
        if isinstance(cell, str) and direction_named(cell)
    ]
    for reader in readers:
        findings.trips += reader.trips(titles)
    page.account_for_the_rest(findings)
    side = "down the side" if readers[0].grid.sheet_rows is None else "across the top"
    findings.assume(
        f"Read as a grid with the stations {side}", f'sheet "{sheet.name}"' if sheet.name else sheet.file
    )
    return True


class _Reader:
    def __init__(self, page: Page, grid: Grid, table: PrintedTable, findings: Findings) -> None:
        self.page, self.grid, self.table, self.findings = page, grid, table, findings
        self.trains = self._trains()

    def trips(self, titles: Titles) -> list[Trip]:
        self.table.stations = self._without_asides_amid(self.table.stations)
        stations = self._without_asides_at_ends(list(self._named_stations()))
        self.findings.headings.update({each.station for each in stations})
        self._read_km(stations)
        ways: dict[bool, list[Trip]] = defaultdict(list)
        for columns in self.trains:
            name, block, direction = (self._head(topic, columns) for topic in ("trip", "block", "direction"))
            known_faults = len(self.findings.faults)
            stamps = [stamp for station in stations for stamp in self._stamps(station, columns)]
            if not re.search(r"\d", name) and self._is_no_train(stamps, is_first=columns is self.trains[0]):
                continue
            label = f"train {quoted(name)}" if name else f"the train at {stamps[0].spot if stamps else ''}"
            if len(self.findings.faults) == known_faults and (
                found := journey(stamps, label, self.page.sheet, self.findings, either_way=True)
            ):
                ways[found.upward].append(Trip(name, block, direction, found.visits))
        if ways.get(True):
            self.findings.assume(
                "Where times run against the order of the stations, the trains were read from the far end",
                f"{len(ways[True]):,} from {self.grid.spot(stations[0].row, self.table.panel.names)}",
            )
        titled = self._titled_direction(titles) if len(ways) == 1 else ""
        return [
            replace(trip, direction_id=trip.direction_id or titled)
            for upward in sorted(ways)
            for trip in in_printed_order(ways[upward], self.findings)
        ]

    def _without_asides_amid(self, stations: list[StationRow]) -> list[StationRow]:
        """Without rows of platforms or durations. Others whose times fit no station are asked about."""
        first, *middle, last = stations
        middle = [
            each
            for each in middle
            if not (each.station and are_durations(self._times(each), self._times(first)))
            or self._keeps(each, likely=False)
        ]
        rows = [first, *middle, last]
        doubts = doubts_amid([each.station for each in rows], list(map(self._times, rows)))
        choices = self.page.sheet.account.choices
        middle = [
            each
            for each in middle
            if not (each.station in doubts or key_for(each.station) in choices)
            or self._keeps(each, doubt=doubts.get(each.station, ""))
        ]
        return [first, *middle, last]

    def _without_asides_at_ends(self, stations: list[StationRow]) -> list[StationRow]:
        """Any heading over times counts as a station, so those at the ends are put to the account."""
        for end, inner in ((0, 1), (-1, -2)):
            while len({each.station for each in stations}) > 2:
                label = stations[end].station
                likely = not are_durations(self._times(stations[end]), self._times(stations[inner]))
                kept = [self._keeps(each, likely=likely) for each in stations if each.station == label]
                if all(kept):
                    self.findings.assume("These headings at the ends of a grid were read as stations", label)
                    break
                stations = [each for each in stations if each.station != label]
        return stations

    def _keeps(self, each: StationRow, *, likely: bool = True, doubt: str = "") -> bool:
        """Whether it is a station. If not, it is named as left out."""
        if is_a_station(each.station, self.page.sheet.account, likely=likely, doubt=doubt):
            return True
        why, key = "not a station" if likely else "not times of day", key_for(each.station)
        self.findings.pass_over(self.page.sheet, self.grid.place(each.row), each.station, why, key)
        self._use(each.row, self.table.panel.names, *self.table.panel.trains)
        return False

    def _times(self, station: StationRow) -> list[int | None]:
        return [self.page.times.get(station.row.cells[train[-1]]) for train in self.trains]

    def _is_no_train(self, stamps: Sequence[Stamp], *, is_first: bool) -> bool:
        """The stations' own numbers and running times look like a train that leaves at midnight."""
        times, page = [stamp.time for stamp in stamps], self.page
        is_bare = page.times.notation is not None
        if (
            is_bare
            and times
            and times == [times[0] * number for number in range(1, len(times) + 1)]
            and times[0] in (60, HOUR)
        ):
            page.used.difference_update(stamp.spot for stamp in stamps)
            return True
        if times[:1] == [0] and (is_bare or "trip" in self.table.heads) and is_first:
            cause = "could be a train at 00:00, or running times or km; give it a train number, or delete it"
            self.findings.fault(page.sheet, stamps[0].spot, cause)
        return False

    def _trains(self) -> list[list[int]]:
        """Each train's columns: one, or one for arrivals and one for departures."""
        heads, kind = self.table.heads, self.page.kind
        trains: list[list[int]] = []
        for at in self.table.panel.trains:
            if "event" in heads and trains and trains[-1] == [at - 1] and self._is_pair(at - 1, at):
                trains[-1].append(at)
            else:
                trains.append([at])
        rows = [each.row for each in self.table.stations]
        return [
            train for train in trains if any(kind(row.cells[at]) == "time" for row in rows for at in train)
        ]

    def _is_pair(self, first: int, second: int) -> bool:
        heads = self.table.heads
        events = event_of(heads["event"].cells[first]), event_of(heads["event"].cells[second])
        if "trip" not in heads:
            return events == ("arrival", "departure")
        return events[0] != events[1] and heads["trip"].cells[second] in ("", heads["trip"].cells[first])

    def _use(self, row: Row, *columns: int) -> None:
        self.page.used.update(self.grid.spot(row, at) for at in columns)

    def _head(self, topic: str, columns: list[int]) -> str:
        if not (row := self.table.heads.get(topic)):
            return ""
        labels = [at for at in self.table.panel.columns[:8] if topic_of(row.cells[at]) in (topic, "station")]
        self._use(row, *columns, *labels)
        return next((label_of(row.cells[at]) for at in columns if not is_no_call(row.cells[at])), "")

    def _named_stations(self) -> Iterator[StationRow]:
        """The rows, each with its station's name. None may come twice, but for an arrival and a departure."""
        rows: list[StationRow] = []
        for each in self.table.stations:
            self._use(each.row, self.table.panel.names)
            has_times = self.page.kinds(each.row.cells[at] for train in self.trains for at in train)["time"]
            if each.station or (rows and (len(rows) < 2 or rows[-2].station != rows[-1].station)):
                if has_times and not (each.station or each.event):
                    self.findings.assume(
                        "Times that have no station were taken as a second time at the one before",
                        f"{self.grid.place(each.row)} at {rows[-1].station}",
                    )
                rows.append(each._replace(station=each.station or rows[-1].station))
            elif has_times:
                raise InputError(
                    f"{self.page.sheet.source}: {self.grid.place(each.row)}: has times but no station"
                )
        seen = set()
        for station, run in groupby(rows, lambda each: each.station):
            first, *others = run
            if station in seen or len(others) > 1:
                raise InputError(
                    f"{self.page.sheet.source}: {self.grid.place([first, *others][-1].row)}: "
                    f"{quoted(station)} comes again, so it is in doubt where one trip ends; leave a gap "
                    "between two tables, and print each direction in a table of its own"
                )
            seen.add(station)
            yield from (first, *others)

    def _stamps(self, station: StationRow, columns: list[int]) -> Iterator[Stamp]:
        events = self.table.heads.get("event")
        for at in columns:
            if is_no_call(cell := station.row.cells[at]):
                continue
            spot = self.grid.spot(station.row, at)
            self.page.used.add(spot)
            event = station.event or (event_of(events.cells[at]) if events else None)
            try:
                yield Stamp(station.station, event, self.page.times.seconds(cell), spot)
            except ValueError as error:
                self.findings.fault(self.page.sheet, spot, str(error))

    def _read_km(self, stations: Sequence[StationRow]) -> None:
        heads = [*self.table.titles, *self.table.heads.values()]
        for row, at in ((row, at) for row in heads for at in self.table.panel.columns):
            if topic_of(row.cells[at]) == "km" and at not in self.table.panel.trains:
                entries = [
                    (each.station, each.row.cells[at], self.grid.spot(each.row, at)) for each in stations
                ]
                if add_sites("km", entries, self.page.sheet, self.findings):
                    self.page.used.update([self.grid.spot(row, at), *(spot for *_, spot in entries)])

    def _titled_direction(self, titles: Titles) -> str:
        """Up or down, if the nearest title above the table says so, or else the sheet's name."""
        spots = [self.grid.spot(each.row, at) for each in self.table.stations for at in self.trains[0]]
        top, right = min(spot.row for spot in spots), max(spot.column for spot in spots)
        above = (titles[at] for at in reversed(range(bisect_left(titles, (Spot(top, 0), "")))))
        spot, text = next((title for title in above if title[0].column <= right), (None, ""))
        if spot:
            self.page.used.add(spot)
            self.findings.name_days(text)
        return direction_named(text or self.page.sheet.name)
