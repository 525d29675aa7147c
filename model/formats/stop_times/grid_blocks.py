"""Cut a grid into its printed tables, one below another."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from model.core.clock import HOUR
from model.core.line import MAX_STATIONS
from model.formats.stop_times.grid_cells import Grid, Page
from model.formats.stop_times.grid_panels import Panel, panels
from model.formats.stop_times.words import (
    Event,
    direction_named,
    event_of,
    is_passing,
    station_and_event,
    topic_of,
)
from model.formats.tables.cells import text_of
from model.formats.tables.table import Row
from model.validation.errors import InputError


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
    for panel in panels(page, grid):
        tables: list[PrintedTable] = []
        for above, stations in _pieces(page, grid, panel):
            if is_amid := tables and _are_amid_stations(page, tables[-1], above, stations):
                garbled = [row for row in above if _is_garbled(page, panel, row, stations[0].row)]
                tables[-1].stations += [
                    StationRow(row, text_of(row.at(panel.names)), None) for row in garbled
                ]
                above = []
            elif tables:
                above = _take_footers(page, tables[-1], above, is_last=not stations)
            piece = _headed(page, panel, above, stations)
            if tables and (is_amid or _continues(tables[-1], piece)):
                tables[-1].stations += stations
            elif stations:
                tables.append(piece)
            # Each may have a row for arrivals and one for departures.
            if tables and len(tables[-1].stations) > 2 * MAX_STATIONS:
                raise InputError(f"{page.sheet.source}: has too many stations; the limit is {MAX_STATIONS}")
        yield from tables


def _topic(page: Page, panel: Panel, row: Row) -> str | None:
    """What a row says of each train, by its label."""
    before = [row.cells[at] for at in panel.columns if at < max(panel.trains[0], panel.names)]
    labels = [row.cells[panel.names]] if row.cells[panel.names] != "" else before
    kinds = page.kinds(row.cells[at] for at in panel.trains)
    if kinds["event"] > kinds["text"] + kinds["time"]:
        return "event"
    topics = [topic for label in labels if (topic := topic_of(label))]
    topic = min(topics, key=("km", "other").__contains__, default=None)
    if topic != "station":
        return topic
    # A stop may be called Station.
    return None if page.times.notation is None and kinds["time"] else "trip"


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
    asides = [row.cells[at] for at in sorted({*panel.columns} - {*panel.trains, panel.names})]
    if any(map(is_passing, asides)):
        return None
    station, event = (
        ("", event_of(label)) if page.kind(label) in ("event", "mark") else station_and_event(label)
    )
    event = event or next(filter(None, map(event_of, asides)), None)
    if not kinds["time"]:
        return StationRow(row, station, event) if not kinds["text"] and (event or kinds["mark"]) else None
    # Train numbers look like times, where those have no separator.
    is_numbers = not (station or event or follows) and page.times.notation is not None
    return None if is_numbers else StationRow(row, station, event)


def _are_amid_stations(page: Page, table: PrintedTable, between: list[Row], below: list[StationRow]) -> bool:
    """Whether rows of words, such as platforms, are all that parts a table from its other stations."""
    return (
        bool(between and below)
        and below[0].row.number == table.stations[-1].row.number + len(between) + 1
        and all(_topic(page, table.panel, row) in (None, "km", "other") for row in between)
        and _continues(table, PrintedTable(table.panel, titles=between, stations=below))
    )


def _is_garbled(page: Page, panel: Panel, row: Row, neighbour: Row) -> bool:
    """Whether its words are times that were mistyped: they have the hours of the station beside it."""
    alike = [
        len(digits) > 1 and digits.lstrip("0").startswith(str(time // HOUR or ""))
        for at in panel.trains
        if (time := page.times.get(neighbour.cells[at])) is not None
        and (digits := re.sub(r"\D", "", text_of(row.cells[at])))
    ]
    return not _topic(page, panel, row) and 2 * sum(alike) >= max(len(alike), 1)


def _take_footers(page: Page, table: PrintedTable, rows: list[Row], *, is_last: bool) -> list[Row]:
    """Give a table the rows directly under it that say what it lacks, and return the others."""
    for at, row in enumerate(rows):
        topic = _topic(page, table.panel, row)
        heads_the_next = topic in ("trip", "event") and not is_last
        if (
            not topic
            or topic in table.heads
            or heads_the_next
            or row.number > table.stations[-1].row.number + at + 1
        ):
            return rows[at:]
        if topic not in ("km", "other"):
            table.heads[topic] = row
    return []


def _headed(page: Page, panel: Panel, above: Sequence[Row], stations: list[StationRow]) -> PrintedTable:
    table = PrintedTable(panel, stations=stations)
    if stations and _names_trains_by_time(panel, stations):
        table.heads["trip"] = stations.pop(0).row
    running = sum(any(each.row.cells[at] != "" for each in stations) for at in panel.trains)
    numbers = []
    for row in above:
        topic = _topic(page, panel, row)
        filled = [row.cells[at] for at in panel.trains if page.kind(row.cells[at]) in ("text", "time")]
        differ = len(set(filled)) == len(filled) >= max(min(2, running), running / 2, 1)
        if topic in ("block", "direction", "event"):
            table.heads[topic] = row
        elif (topic == "trip" and filled) or (not topic and differ):
            numbers.append((bool(topic), len(set(filled)), row.number, row))
        else:
            table.titles.append(row)
    if numbers:
        table.heads["trip"] = max(numbers)[-1]
    return table


def _names_trains_by_time(panel: Panel, stations: Sequence[StationRow]) -> bool:
    """Whether the first row is headed Station, and only repeats a time of each train."""
    first, *others = stations
    repeats = (any(each.row.cells[at] == first.row.cells[at] for each in others) for at in panel.trains)
    return topic_of(first.station) == "station" and all(repeats)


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
    return _are_new(table, piece.stations[pairs:])


def _are_new(table: PrintedTable, stations: Sequence[StationRow]) -> bool:
    return ({each.station for each in table.stations} - {""}).isdisjoint(each.station for each in stations)
