"""Cut a grid into its printed tables, side by side and one below another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from model.formats.stop_times.findings import quoted
from model.formats.stop_times.grid_cells import Grid, Page
from model.formats.stop_times.grid_turning import likeness
from model.formats.stop_times.words import Event, direction_named, event_of, station_and_event, topic_of
from model.formats.tables.cells import text_of
from model.formats.tables.table import Row
from model.validation.errors import InputError


class Panel(NamedTuple):
    """The columns that one column of station names serves. `trains` are those that hold times."""

    names: int
    columns: range
    trains: list[int]


class StationRow(NamedTuple):
    """`station` is empty where the row continues the one above."""

    row: Row
    station: str
    event: Event | None


@dataclass
class PrintedTable:
    """`heads` are its rows that say something of each train, by their topic; "event" has arr and dep."""

    panel: Panel
    heads: dict[str, Row] = field(default_factory=dict)
    titles: list[Row] = field(default_factory=list)
    stations: list[StationRow] = field(default_factory=list)


def printed_tables(page: Page, grid: Grid) -> Iterator[PrintedTable]:
    for panel in _panels(page, grid):
        tables: list[PrintedTable] = []
        for above, stations in _pieces(page, grid, panel):
            if tables:
                above = _take_footers(page, tables[-1], above)
            piece = _headed(page, panel, above, stations)
            if tables and _continues(tables[-1], piece):
                tables[-1].stations += stations
            elif stations:
                tables.append(piece)
        yield from tables


def _panels(page: Page, grid: Grid) -> Iterator[Panel]:
    timed = [row for row in grid.rows if page.has_times(row)]
    numbers = {row.number for row in timed}
    heads = [row for row in grid.rows if row.number not in numbers]
    width = len(grid.rows[0].cells)
    cells = [[row.cells[at] for row in timed] for at in range(width)]
    # A column goes by the heading nearest above its first entry.
    above = [row for row in heads if row.number < timed[0].number][::-1] if timed else []
    topics = [
        next((topic_of(row.cells[at]) for row in above if row.cells[at] != ""), None) for at in range(width)
    ]
    trains, labels = set(), []
    for at in range(width):
        kinds = page.kinds(cells[at])
        if kinds["time"] and (2 * kinds["time"] >= kinds["text"] or not likeness(page, cells[at])):
            trains |= set() if topics[at] in ("km", "other") else {at}
        elif likeness(page, cells[at]) and not (trains and topics[at] in ("km", "other")):
            labels.append(at)
    # Of neighbouring columns of labels, one names the stations. Any after the last train repeat it.
    runs = [
        list(run)
        for is_train, run in groupby(sorted([*trains, *labels]), trains.__contains__)
        if not is_train
    ]
    runs = [run for run in runs if run[0] < max(trains, default=0)] or runs[:1]
    names = [
        max(
            run,
            key=lambda at: (
                likeness(page, cells[at]),
                topics[at] == "station",
                topics[at] != "other",
                len(set(cells[at])),
            ),
        )
        for run in runs
    ]
    for at in names[1:]:
        if not (set(cells[at]) & set(cells[names[0]])) - {""}:
            row = next(row for row in timed if page.kind(row.cells[at]) == "text")
            raise InputError(
                f"{page.sheet.source}: {grid.spot(row, at)}: {quoted(text_of(row.cells[at]))} stands among "
                "the trains, and could be a remark or another table's station; move it to a sheet of its own"
            )
    starts = [0, *(max(each for each in trains if each < at) + 1 for at in names[1:]), width]
    for at, ends in zip(names, pairwise(starts), strict=False):
        if own := sorted(trains.intersection(range(*ends))):
            yield Panel(at, range(*ends), own)


def _topic(page: Page, panel: Panel, row: Row) -> str | None:
    """What a row says of each train, by its label."""
    before = [row.cells[at] for at in panel.columns if at < max(panel.trains[0], panel.names)]
    labels = [row.cells[panel.names]] if row.cells[panel.names] != "" else before
    kinds = page.kinds(row.cells[at] for at in panel.trains)
    if kinds["event"] > kinds["text"] + kinds["time"]:
        return "event"
    topics = [topic for label in labels if (topic := topic_of(label))]
    topic = min(topics, key=("km", "other").__contains__, default=None)
    return "trip" if topic == "station" else topic


def _pieces(page: Page, grid: Grid, panel: Panel) -> Iterator[tuple[list[Row], list[StationRow]]]:
    """Each unbroken run of stations, with the other rows before it."""
    above: list[Row] = []
    stations: list[StationRow] = []
    for row in grid.rows:
        follows = bool(stations) and row.number == stations[-1].row.number + 1
        found = _station_row(page, panel, row, follows=follows)
        if stations and not (found and follows):
            yield above, stations
            above, stations = [], []
        if found:
            stations.append(found)
        elif any(row.cells[at] != "" for at in panel.columns):
            above.append(row)
    yield above, stations


def _station_row(page: Page, panel: Panel, row: Row, *, follows: bool) -> StationRow | None:
    if _topic(page, panel, row):
        return None
    label = row.cells[panel.names]
    kinds = page.kinds(row.cells[at] for at in panel.trains)
    events = [event_of(row.cells[at]) for at in panel.columns if at not in panel.trains and at != panel.names]
    station, event = (
        ("", event_of(label)) if page.kind(label) in ("event", "mark") else station_and_event(label)
    )
    event = event or next(filter(None, events), None)
    if not kinds["time"]:
        return StationRow(row, station, event) if not kinds["text"] and (event or kinds["mark"]) else None
    # Train numbers look like times, where those have no separator.
    is_numbers = not (station or event or follows) and page.times.notation != "clock"
    return None if is_numbers else StationRow(row, station, event)


def _take_footers(page: Page, table: PrintedTable, rows: list[Row]) -> list[Row]:
    """Give a table the rows directly under it that say what it lacks, and return the others."""
    for at, row in enumerate(rows):
        topic = _topic(page, table.panel, row)
        if row.number != table.stations[-1].row.number + at + 1 or topic in (
            None,
            "trip",
            "event",
            *table.heads,
        ):
            return rows[at:]
        if topic in ("block", "direction"):
            table.heads[topic] = row
    return []


def _headed(page: Page, panel: Panel, above: Sequence[Row], stations: list[StationRow]) -> PrintedTable:
    table = PrintedTable(panel, stations=stations)
    unlabelled = []
    for row in above:
        topic = _topic(page, panel, row)
        filled = [row.cells[at] for at in panel.trains if page.kind(row.cells[at]) in ("text", "time")]
        running = sum(any(each.row.cells[at] != "" for each in stations) for at in panel.trains)
        if topic in ("block", "direction", "event") or (topic == "trip" and filled):
            # "Station" over the names also heads a row of train numbers, but "Train" says so outright.
            if topic not in table.heads or topic_of(row.cells[panel.names]) != "station":
                table.heads[topic] = row
        elif (
            not topic
            and 2 * len(filled) >= running > 0
            and len(set(filled)) == len(filled) >= min(2, running)
        ):
            unlabelled.append(row)
        else:
            table.titles.append(row)
    if unlabelled:
        table.heads.setdefault("trip", unlabelled[-1])
    return table


def _continues(table: PrintedTable, piece: PrintedTable) -> bool:
    """Whether rows after a gap or a caption go on with the same trains."""
    if not piece.stations:
        return False
    if any(row.cells != table.heads.get(topic, Row(0, [])).cells for topic, row in piece.heads.items()):
        return False
    if any(direction_named(text_of(cell)) for row in piece.titles for cell in row.cells):
        return False
    first, last = piece.stations[0], table.stations[-1]
    pairs = first.station in ("", last.station) and (last.event, first.event) == ("arrival", "departure")
    known = {each.station for each in table.stations} - {""}
    return known.isdisjoint(each.station for each in piece.stations[pairs:])
