"""Which columns of a grid hold trains, and which name their stations."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from model.formats.stop_times.findings import quoted
from model.formats.stop_times.grid_cells import Grid, Page
from model.formats.stop_times.grid_turning import likeness
from model.formats.stop_times.words import topic_of
from model.formats.tables.cells import text_of
from model.validation.errors import InputError


class Panel(NamedTuple):
    """The columns that one column of station names serves. `trains` are those that hold times."""

    names: int
    columns: range
    trains: list[int]


def panels(page: Page, grid: Grid) -> Iterator[Panel]:
    """More than one where tables stand side by side."""
    if not (timed := [row for row in grid.rows if page.has_times(row)]):
        return
    cells = list(zip(*(row.cells for row in timed), strict=True))
    # A column goes by the nearest heading above its first entry.
    above = [row.cells for row in grid.rows if row.number < timed[0].number][::-1]
    topics = [next((topic_of(row[at]) for row in above if row[at] != ""), None) for at in range(len(cells))]
    trains: set[int] = set()
    labels = {}
    for at, column in enumerate(cells):
        kinds, is_aside = page.kinds(column), topics[at] in ("km", "other")
        like = likeness(page, column) if kinds["text"] > 2 * kinds["time"] else None
        if like and not (trains and is_aside):
            labels[at] = (like, topics[at] == "station", not is_aside, len(set(column)))
        elif kinds["time"] and not is_aside:
            trains.add(at)
    # Of neighbouring columns of labels, one names the stations. Any after the last train repeat it.
    runs = [
        list(run) for is_label, run in groupby(sorted([*trains, *labels]), labels.__contains__) if is_label
    ]
    last = max(trains, default=0)
    names = [max(run, key=labels.__getitem__) for run in [run for run in runs if run[0] < last] or runs[:1]]
    for at in names[1:]:
        if not (set(cells[at]) & set(cells[names[0]])) - {""}:
            row = next(row for row in timed if page.kind(row.cells[at]) == "text")
            raise InputError(
                f"{page.sheet.source}: {grid.spot(row, at)}: {quoted(text_of(row.cells[at]))} stands among "
                "the trains, and could be a remark or another table's station; move it to a sheet of its own"
            )
    starts = [
        0,
        *(next(each for each in range(at, 0, -1) if each - 1 in trains) for at in names[1:]),
        len(cells),
    ]
    for at, ends in zip(names, pairwise(starts), strict=False):
        if own := sorted(trains.intersection(range(*ends))):
            yield Panel(at, range(*ends), own)
