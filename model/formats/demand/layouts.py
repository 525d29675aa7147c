"""Read a table of any layout into records. A count's time, station or side is in its row, or its heading."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import repeat
from typing import Any

from model.formats.demand.body import Body
from model.formats.demand.columns import ACROSS, MEANINGS, STATIONS, VALUES, decide_columns
from model.formats.demand.counters import from_counters
from model.formats.demand.counts import count_reader, is_unknown, settle_unknown
from model.formats.demand.days import settle_group
from model.formats.demand.evidence import amount, time_in_heading
from model.formats.demand.finding import Found, IsStation
from model.formats.demand.periods import Periods, Written
from model.formats.demand.records import Layout, Period, Record
from model.formats.demand.totals import rows_of_totals, without_totals
from model.formats.demand.words import says, side_named
from model.formats.tables.cells import Cell, date_and_time, key_of, text_of
from model.formats.tables.error_cells import is_error
from model.formats.tables.table import Row
from model.validation.errors import MAX_FAULTS, InputError
from model.validation.phrases import listed

_SIDES = {"entries": "Entries", "exits": "Exits"}


@dataclass(frozen=True)
class Whole:
    """What a sheet's name or title says of all its counts. `side_doubt` is set if `side` is a guess."""

    period: Period | None = None
    day: str = ""
    side: str = "entries"
    side_doubt: str = ""
    has_profile: bool = False


def layout_of(found: Found, is_station: IsStation, whole: Whole) -> Layout:
    """The records of a table, without totals, and with each way in which it splits its rows settled."""
    body = Body(found, is_station)
    table, account = body.table, body.table.sheet.account
    notes = decide_columns(found, body, is_station, has_profile=whole.has_profile)
    reader = _Reader(found, body, whole, is_station, Layout(notes=notes, faults=table.faults))
    layout = reader.read()
    if layout.faults:
        return layout
    if layout.are_counts and from_counters(layout, account, table.prefix):
        # A counter's band runs from one reading to the next.
        for key in [
            key for key in account.decisions if key.endswith(".length") and key not in account.choices
        ]:
            del account.decisions[key]
    off_line = {name for name in layout.places if not is_station(name)}
    layout.records = without_totals(layout.records, off_line, account, table.prefix)
    for index, at in enumerate(reader.having("group")):
        settle_group(
            layout, index, account, f"{table.key(at)}.rows", table.column_title(at), table.header.at(at)
        )
    named = {name for each in layout.records for name in each[1:3]} if off_line else layout.places
    layout.places = {name: where for name, where in layout.places.items() if name in named}
    return layout


@dataclass
class _Reader:
    found: Found
    body: Body
    whole: Whole
    is_station: IsStation
    layout: Layout
    _faults: list[tuple[int, int, Row, str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.table, self.rows = self.body.table, self.body.rows
        self.account = self.table.sheet.account

    def having(self, *meanings: str) -> list[int]:
        return [at for at, column in enumerate(self.table.columns) if column in meanings]

    def read(self) -> Layout:
        self._refuse_lacking_columns()
        labels = [at for at, column in enumerate(self.table.columns) if column and column not in VALUES]
        fillable = [at for at in labels if at != max(labels) or self.found.across == "times"]
        if filled := self.body.fill_merged(labels, fillable):
            titles = listed(map(self.table.column_title, filled))
            self.layout.notes.append(f"An empty cell in {titles} was read as the one above it.")
        periods = self._periods(labels)
        self.layout.records = list(self._records(periods))
        for _, at, row, cause in sorted(self._faults, key=lambda fault: fault[:2])[:MAX_FAULTS]:
            self.table.fault(row, at, cause)
        if self.found.across == "stations" and not self.layout.are_counts:
            down, along = ("origins", "destinations")[:: 1 if self.having("origin") else -1]
            self.layout.notes.append(f"The matrix's rows were read as {down} and its columns as {along}.")
        if not self.table.faults and (repeats := len(self.rows) - self._distinct(labels)):
            self.layout.notes.append(
                f"Rows with the same time and stations as another were added to it: {repeats:,}."
            )
        return self.layout

    def _distinct(self, labels: list[int]) -> int:
        self.body.rows = self.rows
        return self.body.distinct(labels)

    def _refuse_lacking_columns(self) -> None:
        ends = len(self.having(*STATIONS)) + (self.found.across == "stations" and bool(self.having(ACROSS)))
        self.layout.are_counts = ends == 1
        once = [each for each in MEANINGS if each not in (*VALUES, "group") and len(self.having(each)) > 1]
        needs = {
            f"has more than one column for {listed(MEANINGS[each].lower() for each in once)}": bool(once),
            "needs an origin and a destination, or one column of stations": ends not in (1, 2)
            or (ends == 2 and bool(self.having("station"))),
            "needs a passengers column": not self.having(*VALUES),
            "has entries or exits beside an origin and a destination; choose one as the passengers": ends == 2
            and bool(self.having("entries", "exits")),
            "needs both a start and an end column, or an hour": bool(self.having("end"))
            and not self.having("start"),
        }
        if faults := [
            f"{self.table.where(self.table.header)}: {need}" for need, lacks in needs.items() if lacks
        ]:
            self.account.refuse_doubts(self.table.sheet.file)
            raise InputError(*faults)

    def _column(self, *meanings: str) -> list[Any] | None:
        return next(([row.cells[at] for row in self.rows] for at in self.having(*meanings)), None)

    def _written(self) -> list[Written] | None:
        """Each row's time as it stands, if the rows have times."""
        starts = self._column("start") or self._column("hour")
        if starts is None:
            return None
        ends = self._column("end") or repeat(None)
        halves = ("pm" if says(cell, "afternoon") else "am" for cell in self._column("half") or ())
        return list(zip(starts, ends, halves if self.having("half") else repeat(""), strict=False))

    def _periods(self, labels: list[int]) -> list[Period | None]:
        """Each row's, once the rows of totals are gone."""
        written, bands = self._written(), {}
        odd = {
            row.number
            for at in self.having(*STATIONS)
            if "" in self.body.cells[at]
            for row in self.rows
            if row.cells[at] == ""
        }
        if written is not None:
            at = (self.having("start") or self.having("hour"))[0]
            times = Periods(
                self.account,
                self.table.key(at),
                self.table.column_title(at),
                written,
                self.table.header.at(at),
            )
            self.layout.notes += times.notes
            bands = times.bands
            odd |= {row.number for row, each in zip(self.rows, written, strict=True) if each not in bands}
        if self.found.across == "stations":
            margins = (
                row
                for row in self.rows
                for at in self.having(*STATIONS)
                if key_of(row.cells[at]) in ("entries", "exits", "all")
            )
            gone = {row.number for row in margins if not self.table.keeps(row, "a total")}
            self.rows = [row for row in self.rows if row.number not in gone]
        if odd:
            values = self.having(*VALUES)
            count = count_reader(self.table, {cell for at in values for cell in self.body.cells[at]})
            totals = rows_of_totals(
                self.table,
                self.rows,
                odd,
                labels,
                lambda row: sum(_or_zero(count, row.cells[at]) for at in values),
            )
            self.rows = [row for row in self.rows if row.number not in totals]
        if written is None or (written := self._written()) is None:
            return [self.whole.period] * len(self.rows)
        for row, each in zip(self.rows, written, strict=True) if odd else ():
            if each not in bands:
                self._time_fault(row, each, times)
        return [bands.get(each) for each in written]

    def _time_fault(self, row: Row, written: Written, times: Periods) -> None:
        start = (self.having("start") or self.having("hour"))[0]
        cause = times.cause((written[0], None, written[2]))
        self._fault(row, start if cause else [*self.having("end"), start][0], cause or times.cause(written))

    def _fault(self, row: Row, place: int, cause: str) -> None:
        self._faults.append((row.number, place, row, cause))

    def _names(self, *meanings: str) -> list[str] | None:
        for at in self.having(*meanings):
            names: dict[Cell, str] = {}
            for row in self.rows:
                if (cell := row.cells[at]) not in names:
                    if cell == "" or is_error(cell):
                        self._fault(row, at, f"shows the error {cell}" if cell else "is empty")
                        continue
                    names[cell] = text_of(cell)
                    self.layout.places.setdefault(names[cell], self.table.where(row, at))
            return [names.get(row.cells[at], "") for row in self.rows]
        return None

    def _days(self) -> list[str]:
        if dates := self._column("date"):
            day = cache(lambda cell: date_and_time(cell)[0] or text_of(cell))
        elif (dates := self._column("start") or self._column("hour")) and not self._are_hours_as_dates():
            day = cache(lambda cell: date_and_time(cell)[0] or self.whole.day)
        else:
            return [self.whole.day] * len(self.rows)
        return list(map(day, dates))

    def _are_hours_as_dates(self) -> bool:
        at = (self.having("start") or self.having("hour"))[0]
        return self.account.decisions[f"{self.table.key(at)}.unit"].value == "dates"

    def _sides(self) -> list[str]:
        """Each row's, for the counts whose heading does not say."""
        if (cells := self._column("side")) is None:
            question, key = f"What does {self.table.sheet.source} count?", f"{self.table.prefix}side"
            return [self.account.decide(key, question, _SIDES, self.whole.side, self.whole.side_doubt)] * len(
                self.rows
            )
        at, kinds = self.having("side")[0], list(dict.fromkeys(cells))
        said = {cell: side_named(cell) for cell in kinds}
        if unsaid := [cell for cell in kinds if not said[cell]]:
            if len(kinds) > 2:
                for row in self.rows:
                    if not said[row.cells[at]]:
                        self._fault(row, at, f'"{text_of(row.cells[at])}" is neither entries nor exits')
                return ["entries"] * len(cells)
            names = {text_of(cell)[:200] or "(empty)": cell for cell in kinds}
            guess = next((name for name, cell in names.items() if said[cell] != "exits"), next(iter(names)))
            guess = next((name for name, cell in names.items() if said[cell] == "entries"), guess)
            doubt = f"It is not clear which rows are entries: {listed(names)}." if len(unsaid) > 1 else ""
            question = f"Which rows of {self.table.column_title(at)} are entries?"
            chosen = self.account.decide(
                f"{self.table.key(at)}.entries", question, {name: name for name in names}, guess, doubt
            )
            said = {cell: "entries" if name == chosen else "exits" for name, cell in names.items()}
        return [said[cell] for cell in cells]

    def _records(self, periods: list[Period | None]) -> Iterator[Record]:
        header, values, size = self.table.header, self.having(*VALUES), len(self.rows)
        origins, destinations = self._names("origin", "station"), self._names("destination")
        days, sides = self._days(), cache(self._sides)
        labels = [list(map(text_of, (row.cells[at] for row in self.rows))) for at in self.having("group")]
        groups = list(zip(*labels, strict=True)) if labels else [()] * size
        bands = self._periods_across() if self.found.across == "times" else {}
        counts = self._counts(values, origins or destinations)
        for at in values:
            when = [bands[at]] * size if at in bands else periods
            start: list[Any] | None = origins
            end: list[Any] | None = destinations
            side = self.table.columns[at] if self.table.columns[at] in _SIDES else ""
            if self.table.columns[at] == ACROSS and self.found.across == "stations":
                name = text_of(header.at(at))
                self.layout.places.setdefault(name, self.table.where(header, at))
                start, end = ([name] * size, end) if start is None else (start, [name] * size)
            elif not self.having("side"):
                side = side or side_named(header.at(at))
            if self.layout.are_counts:
                stations, each_side = start or end or [], [side] * size if side else sides()
                start, end = (
                    [name if its == wanted else None for name, its in zip(stations, each_side, strict=True)]
                    for wanted in _SIDES
                )
            yield from map(
                Record._make, zip(when, start or (), end or (), days, groups, counts[at], strict=True)
            )

    def _periods_across(self) -> dict[int, Period]:
        header = self.table.header
        cells = {at: time_in_heading(header.at(at)) for at in self.having(ACROSS)}
        written: dict[int, Written] = {
            at: (header.at(at) if cell is None else cell, None, "") for at, cell in cells.items()
        }
        times = Periods(self.account, f"{self.table.prefix}times", "the header", written.values())
        self.layout.notes += times.notes
        for at in (at for at, each in written.items() if each not in times.bands):
            self._fault(header, at, "is not a time of day; write it like 7 or 07:00-07:30")
        return {at: times.bands[each] for at, each in written.items() if each in times.bands}

    def _counts(self, places: list[int], stations: list[str] | None) -> dict[int, list[float]]:
        count = count_reader(self.table, {cell for at in places for cell in self.body.cells[at]})
        counts, unknown = {}, []
        for at in places:
            known = {cell: _or_none(count, cell) for cell in self.body.cells[at]}
            counts[at] = [known[row.cells[at]] or 0.0 for row in self.rows]
            for index, row in enumerate(self.rows) if None in known.values() else ():
                cell = row.cells[at]
                is_diagonal = stations and key_of(stations[index]) == key_of(self.table.header.at(at))
                if known[cell] is None and not (is_diagonal and amount(cell) is None):
                    if is_unknown(cell):
                        unknown.append((row, at))
                    else:
                        self._fault(row, at, _cause(count, cell))
        if unknown:
            settle_unknown(self.table, unknown)
        # In a matrix an empty cell is nobody. A row that lists no count at all has more likely lost it.
        if not self.found.across and all("" in self.body.cells[at] for at in places):
            for row in (row for row in self.rows if all(row.cells[at] == "" for at in places)):
                self._fault(row, places[0], "is empty; write 0 if nobody travels")
        return counts


def _or_none(count: Callable[[Cell], float], cell: Cell) -> float | None:
    try:
        return count(cell)
    except ValueError:
        return None


def _or_zero(count: Callable[[Cell], float], cell: Cell) -> float:
    return _or_none(count, cell) or 0.0


def _cause(count: Callable[[Cell], float], cell: Cell) -> str:
    try:
        count(cell)
    except ValueError as error:
        return str(error)
    return ""
