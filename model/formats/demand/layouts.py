"""Read a table of any layout into records. A count's time, station or side is in its row, or its heading."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial

from model.formats.demand.body import Body
from model.formats.demand.columns.deciding import decide_columns
from model.formats.demand.counters import from_counters
from model.formats.demand.counts import column_counts, row_weigher
from model.formats.demand.days import settle_group
from model.formats.demand.finding import Found, IsStation
from model.formats.demand.meanings import ACROSS, MEANINGS, STATIONS, VALUES
from model.formats.demand.records import Layout, Period, Record
from model.formats.demand.row_times import RowTimes, bands_across, dates_in_column
from model.formats.demand.sides import SIDES, sides_of_rows
from model.formats.demand.totals import rows_of_totals, without_totals
from model.formats.demand.words import side_named, without_side
from model.formats.tables.cells import Cell, key_of, text_of
from model.formats.tables.error_cells import error_cause, is_error
from model.formats.tables.table import Table
from model.validation.errors import InputError
from model.validation.phrases import listed

_MIN_RIDE = 120  # seconds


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
    layout, by_order = Layout(), decide_columns(found, body, is_station, has_profile=whole.has_profile)
    layout.are_counts, layout.faults = _ends(found, body) == 1, table.faults
    labels = [at for at, column in enumerate(table.columns) if column and column not in VALUES]
    # The innermost label differs in every row, so it is never a merged cell.
    if filled := body.fill_merged(labels, labels[:-1]):
        titles = listed(map(table.column_title, filled))
        layout.notes.append(f"An empty cell in {titles} was read as the one above it.")
    times = RowTimes(body) if body.having("start", "hour") else None
    _drop_rows_of_totals(found, body, labels, times)
    layout.records = list(_records(found, body, whole, times, layout, is_station))
    body.report_faults()
    if layout.faults:
        return layout
    if by_order:
        _note_order(table, by_order, layout)
    if not body.having(*VALUES):
        layout.notes.append("Each row was read as one passenger.")
    elif repeats := len(body.rows) - body.distinct(labels):
        layout.notes.append(f"Rows with the same time and stations as another were added to it: {repeats:,}.")
    if len(parts := body.having("passengers")) > 1:
        layout.notes.append(f"The passengers of {listed(map(table.column_title, parts))} were added up.")
    if found.across == "stations" and not layout.are_counts:
        down, along = ("origins", "destinations")[:: 1 if body.having("origin") else -1]
        layout.notes.append(f"The matrix's rows were read as {down} and its columns as {along}.")
    if layout.are_counts and from_counters(layout, account, table.prefix):
        # A counter's band runs from one reading to the next.
        for key in {f"{table.key(at)}.length" for at in labels} - set(account.choices):
            account.decisions.pop(key, None)
    elif times:
        layout.notes += times.notes
    off_line = {name for name in layout.places if not is_station(name)}
    layout.records = without_totals(layout.records, off_line, account, table.prefix)
    for index, at in enumerate(body.having("group")):
        key, title = f"{table.key(at)}.rows", table.column_title(at)
        settle_group(layout, index, account, key, title, table.header.at(at))
    named = {name for each in layout.records for name in each[1:3]} if off_line else layout.places
    layout.places = {name: where for name, where in layout.places.items() if name in named}
    return layout


def _note_order(table: Table, places: list[int], layout: Layout) -> None:
    """Origins stand before destinations. Exits may stand before entries, but come later in the day."""
    read_as = listed(f"{table.column_title(at)} as the {table.columns[at]}" for at in places)
    if not layout.are_counts:
        layout.notes.append(f"Going by their order, read {read_as}.")
    elif _mean_time(layout.records, "destination") - _mean_time(layout.records, "origin") >= _MIN_RIDE:
        layout.notes.append(f"Going by their order and their times, read {read_as}.")
    else:
        titles = listed(map(table.column_title, places))
        table.decide_column(
            places[0], MEANINGS, "entries", f"Either of {titles} may be the entries, and the other the exits."
        )


def _mean_time(records: list[Record], end: str) -> float:
    timed = [
        (sum(each.period) / 2, each.passengers) for each in records if each.period and getattr(each, end)
    ]
    return sum(time * count for time, count in timed) / (sum(count for _, count in timed) or 1)


def _ends(found: Found, body: Body) -> int:
    """How many stations each count has: 1 or 2. Refuses columns that make no table."""
    having, table = body.having, body.table
    ends = len(having(*STATIONS)) + (found.across == "stations" and bool(having(ACROSS)))
    twice = [
        label.lower()
        for each, label in MEANINGS.items()
        if each not in (*VALUES, "group") and having(each)[1:]
    ]
    needs = []
    if twice:
        needs.append(f"has more than one column for {listed(twice)}")
    elif ends not in (1, 2) or (ends == 2 and having("station")):
        needs.append("needs an origin and a destination, or one column of stations")
    elif ends == 2 and having("entries", "exits", "side"):
        needs.append("has entries or exits beside an origin and a destination; choose the passengers")
    if found.across == "stations" and having(ACROSS) and having("passengers", "entries", "exits"):
        needs.append("has stations along the top, so each column of passengers must be a station's")
    if not (having(*VALUES) or body.is_log):
        needs.append("needs a passengers column")
    if having("end") and not having("start"):
        needs.append("needs both a start and an end column, or an hour")
    if needs:
        table.sheet.account.refuse_doubts(table.sheet.file)
        raise InputError(*(f"{table.where(table.header)}: {need}" for need in needs))
    return ends


def _drop_rows_of_totals(found: Found, body: Body, labels: list[int], times: RowTimes | None) -> None:
    stations, odd = body.having(*STATIONS), times.unreadable() if times else set()
    for at in stations if found.across == "stations" else ():
        margins = (row for row in body.rows if key_of(row.cells[at]) in ("entries", "exits", "all"))
        body.drop({row.number for row in margins if not body.table.keeps(row, "a total")})
    for at in (at for at in stations if "" in body.cells[at]):
        odd |= {row.number for row in body.rows if row.cells[at] == ""}
    if odd:
        body.drop(rows_of_totals(body.table, body.rows, odd, labels, row_weigher(body)))


def _records(
    found: Found, body: Body, whole: Whole, times: RowTimes | None, layout: Layout, is_station: IsStation
) -> Iterator[Record]:
    table, size = body.table, len(body.rows)
    periods = times.bands() if times else [whole.period] * size
    bands = bands_across(body, layout.notes) if found.across == "times" else {}
    days = dates_in_column(body) or (times.dates(whole.day) if times else [whole.day] * size)
    kinds = [[text_of(row.cells[at]) for row in body.rows] for at in body.having("group")]
    groups = list(zip(*kinds, strict=True)) or [()] * size
    origins, destinations = _names(body, layout, "origin", "station"), _names(body, layout, "destination")
    sides = cache(partial(sides_of_rows, body, whole.side, whole.side_doubt))
    ones = {} if body.having(*VALUES) else dict.fromkeys(body.having("hour", "start"), [1.0] * size)
    for at, counts in (ones or column_counts(body, has_blanks=bool(found.across))).items():
        start, end, meaning, heading = origins, destinations, table.columns[at], table.header.at(at)
        side = meaning if meaning in SIDES else ""
        if meaning == ACROSS and found.across == "stations":
            name = text_of(heading)
            if layout.are_counts and not is_station(heading) and (side := side_named(heading)):
                name = text_of(without_side(heading))
            layout.places.setdefault(name, table.where(table.header, at))
            along: list[str | None] = [name] * size
            start, end = (start, along) if start else (along, end)
        elif not body.having("side"):
            side = side or side_named(heading)
        if layout.are_counts:
            pairs = list(zip(start or end, [side] * size if side else sides(), strict=True))
            start, end = ([name if its == wanted else None for name, its in pairs] for wanted in SIDES)
        when = [bands[at]] * size if at in bands else periods
        yield from map(Record._make, zip(when, start, end, days, groups, counts, strict=True))


def _names(body: Body, layout: Layout, *meanings: str) -> list[str | None]:
    """Each row's station in such a column; empty if there is none."""
    names: dict[Cell, str] = {}
    for at in body.having(*meanings):
        for row in body.rows:
            if (cell := row.cells[at]) in names:
                continue
            if cell == "" or (is_error(cell) and not body.table.sheet.account.settled):
                body.fault(row, at, error_cause(cell) if cell else "is empty")
            else:
                names[cell] = text_of(cell)
                layout.places.setdefault(names[cell], body.table.where(row, at))
    return list(map(names.get, body.column(*meanings)))
