"""Which sheets of a file hold the demand, and what their names say of it."""

from dataclasses import replace

from model.formats.demand.evidence import band_among_words, is_date, is_time, is_written_time
from model.formats.demand.finding import (
    Found,
    IsStation,
    find_table,
    find_table_of_pairs,
    with_header_decided,
)
from model.formats.demand.layouts import Whole, layout_of
from model.formats.demand.periods import Periods
from model.formats.demand.records import Layout
from model.formats.demand.words import says, side_named, without_side
from model.formats.tables.account import Account
from model.formats.tables.cells import Cell, key_of, range_ends
from model.formats.tables.table import Sheet
from model.validation.errors import InputError
from model.validation.phrases import some

_TOGETHER = "together"
_NO_TABLE = (
    "no demand table found. It needs the columns hour, origin, destination and passengers; "
    "or station, hour, entries and exits; or a matrix with station names along the top and the side"
)


def read_layout(
    sheets: list[Sheet], is_station: IsStation, account: Account, *, has_profile: bool
) -> tuple[Layout, Sheet]:
    """The demand of a file, and its first sheet. Several are joined if each has a time, a date or a side."""
    tables = [found for sheet in sheets if (found := find_table(sheet, is_station))]
    tables = tables or [found for sheet in sheets if (found := find_table_of_pairs(sheet, is_station))]
    if not tables:
        raise InputError(f"{sheets[0].file}: {_NO_TABLE}")
    chosen = _chosen(tables, account)
    layout = Layout()
    for at, (found, whole) in enumerate(
        zip(chosen, _wholes(chosen, account, layout, has_profile), strict=True)
    ):
        found = with_header_decided(found, is_station, f"sheet{at + 1}." if at else "")
        part = layout_of(found, is_station, whole)
        if at and part.are_counts != layout.are_counts:
            raise InputError(
                f"{found.table.sheet.source}: is not laid out as the first sheet is; choose one sheet"
            )
        layout.records += part.records
        layout.faults += part.faults
        layout.notes += [note for note in part.notes if note not in layout.notes]
        layout.places, layout.are_counts = part.places | layout.places, part.are_counts
    if not all(found.is_named for found in chosen):
        account.insist(*account.decisions)
    used = [_name(found) for found in chosen]
    unread = [f'"{each.name}"' for each in sheets if each.name not in used and len(each.rows) > 1]
    if unread and key_of(used[0]) != "demand":
        read = f'sheet "{used[0]}" was' if len(used) == 1 else f"sheets {some([*map(_quoted, used)])} were"
        layout.notes.append(f"The {read} read, and not {', '.join(unread)}.")
    return layout, chosen[0].table.sheet


def _name(found: Found) -> str:
    return found.table.sheet.name


def _quoted(name: str) -> str:
    return f'"{name}"'


def _chosen(tables: list[Found], account: Account) -> list[Found]:
    if len(tables) == 1:
        return tables
    named = [found for found in tables if found.is_named] or tables
    own = [found for found in named if key_of(_name(found)) == "demand"]
    parts = [] if own else _parts(named)
    family = parts or [found for found in named if is_date(_name(found))]
    options = {_name(found): _name(found) for found in tables}
    if len(family) > 1:
        options = {_TOGETHER: f"Together: {some([*map(_name, family)], 4)}", **options}
    guess = _TOGETHER if parts else _name((own or named)[0])
    chosen = account.decide("sheet", "Which sheet has the demand?", options, guess)
    return [found for found in tables if _name(found) == chosen] or family


def _parts(tables: list[Found]) -> list[Found]:
    """The sheets that make one demand between them: one for each time, or the entries and the exits."""
    timed = [found for found in tables if _time(found, is_alone=False) is not None and not _has_times(found)]
    if len(timed) > 1:
        return timed
    first, *others = tables
    others = [found for found in others if _is_one_sided(first) and _is_one_sided(found)]
    for other in others:
        if {_side(first), _side(other)} == {"entries", "exits"}:
            return [first, other]
    for other in others:
        if _side(first) != _side(other):
            return [first, other]
    # Two sheets that do not say what they count are asked about, unless they are days.
    is_day = is_date(_name(first)) or says(_name(first), "weekday") or says(_name(first), "day")
    return [first, *others] if len(others) == 1 and not (is_day or _side(first) or _side(others[0])) else []


def _has_times(found: Found) -> bool:
    return found.across == "times" or bool({"hour", "start"} & set(found.table.columns))


def _is_one_sided(found: Found) -> bool:
    """Whether it may have stations' entries or exits, but not both."""
    table = found.table
    cells = [*table.header.cells, *(cell for row in table.body[:50] for cell in row.cells[:4])]
    is_trips = found.side is not None or "origin" in table.columns
    return not is_trips and len({side_named(cell) for cell in cells if isinstance(cell, str)} - {""}) < 2


def _side(found: Found) -> str:
    said = (*found.table.header.cells, _name(found), *found.titles, found.table.sheet.file)
    return next(filter(None, map(side_named, said)), "")


def _time(found: Found, *, is_alone: bool) -> Cell | None:
    """The time in a sheet's name, title or corner. A lone sheet's must be a range, like 07:00-08:00."""
    name = without_side(_name(found))
    if not is_alone and is_time(name):
        return name
    for cell in (name, *found.titles, found.table.header.at(0)):
        if is_written_time(cell) and (range_ends(cell) or not is_alone):
            return cell
        if inner := band_among_words(cell):
            return inner
    return None


def _wholes(chosen: list[Found], account: Account, layout: Layout, has_profile: bool) -> list[Whole]:
    is_alone = len(chosen) == 1
    sides = [_side(found) for found in chosen]
    wholes = []
    for at, found in enumerate(chosen):
        guess = "exits" if "entries" in sides or (at == 1 and "exits" not in sides) else "entries"
        doubt = (
            ""
            if any(sides)
            else f"{_quoted(_name(found) or found.table.sheet.file)} may count entries or exits."
        )
        day = _name(found) if is_date(_name(found)) else ""
        wholes.append(Whole(None, day, sides[at] or guess, doubt, has_profile))
    times = [None if _has_times(found) else _time(found, is_alone=is_alone) for found in chosen]
    if not (is_alone and has_profile) and (
        written := [(time, None, "") for time in times if time is not None]
    ):
        periods = Periods(account, "titles", "the sheets' names and titles", written)
        wholes = [
            whole
            if time is None
            else replace(whole, period=periods.bands.get((time, None, "")), has_profile=True)
            for whole, time in zip(wholes, times, strict=True)
        ]
        layout.notes += [*periods.notes, "The time of day was taken from the name or title of each sheet."]
    return wholes
