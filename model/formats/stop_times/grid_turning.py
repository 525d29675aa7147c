"""Which way round a printed grid is: stations down the side, or across the top."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import pairwise

from model.formats.stop_times.grid_cells import Grid, Page
from model.formats.stop_times.layouts import ACROSS, DOWN, chosen_layout, decide_layout
from model.formats.stop_times.words import direction_named, station_and_event, topic_of
from model.formats.tables.cells import Cell, key_of
from model.formats.tables.table import Row

_FIRST_WORD = re.compile(r"[^\W\d_]+")
_MAX_LABELS = 400  # as many as it takes to tell


class Likeness(IntEnum):
    """How like the names of stations some labels are."""

    NONE = 0
    NUMBERS = 1
    CODES = 2
    NAMES = 3


def likeness(page: Page, cells: Sequence[Cell]) -> Likeness:
    """`cells` are the labels of the rows, or of the columns, that hold times."""
    cells = cells[:_MAX_LABELS]
    labels = [
        station_and_event(cell)[0] for cell in cells if page.kind(cell) == "text" and not topic_of(cell)
    ]
    distinct = [label for label in set(labels) if not _is_of_a_train(label)]
    if len(distinct) < 2 or 4 * len(labels) < len(cells):
        return Likeness.NONE
    worded = [label for label in distinct if _FIRST_WORD.search(label)]
    plain = [label for label in worded if not re.search(r"\d", label) or _first_topic(label) == "station"]
    if 3 * len(plain) >= len(distinct) and len(plain) > 1:
        return Likeness.NAMES
    return Likeness.CODES if worded else Likeness.NUMBERS


def grids(page: Page, prefix: str) -> list[Grid]:
    """The sheet's tables, each turned so that its stations run down. Empty if nothing names any stations."""
    bands = list(_bands(page))
    # A title may hold a time, and so make a band of its own.
    sample = max(bands, key=lambda band: sum(page.kinds(row.cells)["time"] for row in band[:_MAX_LABELS]))
    down_the_side, doubt = _stations_run_down(page, sample)
    if down_the_side is None and not chosen_layout(page.sheet, prefix):
        return []
    layout = decide_layout(page.sheet, prefix, DOWN if down_the_side else ACROSS, doubt)
    if doubt:
        page.sheet.account.refuse_doubts(page.sheet.file)
    return [Grid(page.rows)] if layout == DOWN else [_turned(band) for band in bands]


def _bands(page: Page) -> Iterator[list[Row]]:
    """Each row of labels that follows times begins a new table. Titles are in none."""
    timed = {row.number for row in page.rows if page.has_times(row)}
    columns = _time_columns(page, [row for row in page.rows if row.number in timed])
    rows = [row for row in page.rows if row.number in timed or row.cells.count("") < page.width - 1]
    starts, follows_times = [0], False
    labels: set[Cell] = set()
    for at, row in enumerate(rows):
        if row.number in timed:
            follows_times = True
            continue
        texts = [row.cells[column] for column in columns if page.kind(row.cells[column]) == "text"]
        # Remarks in the midst of the trains do not rename the stations.
        apart = row.number > rows[at - 1].number + 1 or not labels.isdisjoint(texts)
        if follows_times and len(texts) > 1 and apart:
            starts.append(at)
            follows_times = False
        labels.update(texts)
    for start, end in pairwise([*starts, len(rows)]):
        if any(row.number in timed for row in rows[start:end]):
            yield rows[start:end]


def _time_columns(page: Page, rows: Sequence[Row]) -> list[int]:
    return sorted({at for row in rows for at, cell in enumerate(row.cells) if page.kind(cell) == "time"})


def _stations_run_down(page: Page, band: Sequence[Row]) -> tuple[bool | None, str]:
    """None if nothing names any stations; and any doubt."""
    timed = [row for row in band if page.has_times(row)]
    heads = [row for row in band if row.number < timed[0].number]
    columns = _time_columns(page, timed)
    sides = [
        [row.cells[at] for row in timed]
        for at in range(page.width)
        if _may_name_stations([row.cells[at] for row in heads])
    ]
    tops = [
        [row.cells[at] for at in columns if not topic_of(row.cells[at])]
        for row in heads
        if _may_name_stations(row.cells[: columns[0]])
    ]
    side, top = (
        max((likeness(page, each) for each in lines), default=Likeness.NONE) for lines in (sides, tops)
    )
    if side != top and Likeness.NAMES in (side, top):
        return side > top, ""
    if side == top == Likeness.NONE:
        return None, ""
    # Each of a table's stations is listed once or twice, but many trains are "Local".
    varied = [
        any(2 * len(set(each)) >= len(each) and likeness(page, each) for each in lines)
        for lines in (sides, tops)
    ]
    if side == top == Likeness.NAMES and varied[0] != varied[1]:
        return varied[0], ""
    corners = [str(cell) for row in heads for cell in row.cells[: columns[0]] if topic_of(cell)]
    for corner in corners:
        topic, names_both = topic_of(corner), all(word in key_of(corner) for word in ("station", "train"))
        # One word may head the column under it, or the row beside it.
        if topic == "station" and (names_both or side >= top):
            return True, ""
        if topic == "trip" and (names_both or top > side > Likeness.NONE):
            return False, ""
    return True, f"From row {timed[0].number}, either the rows or the columns could be the stations."


def _may_name_stations(headings: Sequence[Cell]) -> bool:
    """Not under a heading such as Destination or Type, unless that heads a row and this is the corner."""
    topics = set(map(topic_of, headings)) - {None}
    return not topics or not topics.isdisjoint(("trip", "station"))


def _first_topic(label: str) -> str | None:
    word = _FIRST_WORD.match(label)
    return word and topic_of(word[0])


def _is_of_a_train(label: str) -> bool:
    """Such as "Train 4", "Train B" or "Up"."""
    *_, last = words = label.split()
    numbered = len(words) == 2 and (len(last) == 1 or any(map(str.isdigit, last)))
    return (numbered and _first_topic(label) == "trip") or (len(words) == 1 and bool(direction_named(label)))


def _turned(band: Sequence[Row]) -> Grid:
    columns = (
        Row(at, list(cells)) for at, cells in enumerate(zip(*(row.cells for row in band), strict=True))
    )
    return Grid(
        [row for row in columns if any(cell != "" for cell in row.cells)], [row.number for row in band]
    )
