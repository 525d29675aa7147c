"""A demand file: origin-destination trips, long or as a matrix, or station entries and exits."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from model.core.arrays import Floats
from model.core.clock import DAY
from model.core.scenario import DemandTimes
from model.core.track import Track
from model.formats.demand.extras import Extras, extras_of
from model.formats.demand.layouts import Layout, Period, Record, layout_of
from model.formats.station_names import StationNames, share
from model.formats.tables.account import Account
from model.formats.tables.cells import key_of, text_of
from model.formats.tables.table import Sheet, read_sheets
from model.formats.text import encoding_notes
from model.passengers.demand import MAX_VALUES, Demand
from model.passengers.estimate import estimate_trips
from model.passengers.journeys import shifted_to_entry
from model.validation.errors import Faults, InputError
from model.validation.phrases import some

# A title that begins so marks the trips under it as an estimate.
ESTIMATE = "Estimate:"

_WHOLE_DAY = (0, DAY)
_ADD_CODES = 'use the line\'s names, or add a sheet with the columns "code" (as in this file) and "name"'
_ADD_PROFILE = (
    'has no times of day; add a time profile, with the columns "hour" and "share", '
    "on a sheet of its own or under the table"
)
_ADD_COUNTS = (
    "has station {present} but no {absent}, so where passengers travel cannot be estimated; "
    'add a column "{absent}", or a sheet of that name laid out in the same way'
)


@dataclass(frozen=True)
class DemandReading:
    """A demand, and sentences that say what was assumed or left out in reading it."""

    demand: Demand
    notes: tuple[str, ...] = ()


def read_demand(
    data: bytes, name: str, track: Track, *, times: DemandTimes = "entry", account: Account | None = None
) -> DemandReading:
    """Read a CSV file or workbook called `name`. `times` says when its trips were timed."""
    if times not in ("entry", "exit"):
        raise InputError(f'times: must be "entry" or "exit", not "{times}"')
    account = account or Account()
    extras = extras_of(read_sheets(data, name, account=account, names=track.names))
    sheets = [sheet for sheet in extras.rest if key_of(sheet.name) == "demand"] or extras.rest
    layout = _layout(sheets, name)
    account.refuse_doubts(name)
    names = StationNames(track.names, extras.codes)
    matched = _match_stations(layout, names)
    _refuse_faulty_cells(layout, extras, names)
    counts = _counted(layout, names, len(track.names), name)
    _refuse_gaps(layout, counts, extras, names, name)
    notes = encoding_notes(data, name, account) + layout.notes + matched + _station_notes(layout, names)
    bands, trips = np.array(list(counts), dtype=float), np.array(list(counts.values()))
    if layout.are_counts:
        notes += _count_notes(trips, daily=_is_daily(layout))
        trips = estimate_trips(bands, trips[:, :-1, -1], trips[:, -1, :-1], track)
    else:
        trips = _between_stations(trips[:, :-1, :-1], notes, name)
    if _is_daily(layout):
        _refuse_oversize(len(extras.profile), len(track.names), name)
        bands = np.array(list(extras.profile), dtype=float)
        trips = np.multiply.outer(list(extras.profile.values()), trips[0])
        notes.append("Every trip follows the same time profile, so neither direction has a peak of its own.")
    elif extras.profile:
        notes.append("The time profile was not used, since the table has its own times.")
    if times == "exit" and (_is_daily(layout) or not layout.are_counts):
        bands, trips = shifted_to_entry(bands, trips, track)
        notes.append("Times are of exit, so each trip was moved earlier by its time on the train.")
    basis = f"Estimated from the entries and exits in {name}" if layout.are_counts else _basis(sheets[0])
    account.close(name)
    return DemandReading(Demand(bands, trips, bool(basis), basis or name), (*notes, *account.notes()))


def _basis(sheet: Sheet) -> str:
    """What a sheet's title says of its estimate, if it is one."""
    title = text_of(sheet.rows[0].at(0)) if sheet.rows else ""
    return title.removeprefix(ESTIMATE).strip() if title.startswith(ESTIMATE) else ""


def _layout(sheets: list[Sheet], name: str) -> Layout:
    """The first sheet that holds demand, joined by a second if entries and exits have one each."""
    found = ((sheet, layout) for sheet in sheets if (layout := layout_of(sheet)))
    sheet, layout = next(found, (None, None))
    if sheet is None or layout is None:
        raise InputError(
            f"{name}: no demand table found. It needs the columns hour, origin, destination and passengers; "
            "or station, hour, entries and exits; or a matrix with station names along the top and the side"
        )
    used = [sheet.name]
    if layout.are_counts and (ends := _ends(layout)) != {"entries", "exits"}:
        for other, more in found:
            if more.are_counts and not _ends(more) & ends:
                layout.records += more.records
                layout.faults += more.faults
                used.append(other.name)
                break
    if unread := [f'"{each.name}"' for each in sheets if each.name not in used and len(each.rows) > 1]:
        layout.notes.append(f'The sheet "{sheet.name}" was read, and not {", ".join(unread)}.')
    if layout.days > 1:
        layout.notes.append(f"The file covers {layout.days} dates; this is their average day.")
    return layout


def _ends(layout: Layout) -> set[str]:
    return {"entries" if record.origin else "exits" for record in layout.records if record.passengers}


def _is_daily(layout: Layout) -> bool:
    return any(record.period is None for record in layout.records)


def _places(record: Record, names: StationNames) -> list[int | None]:
    """The two ends as indexes: None off the line, and -1 for the end that a station's count lacks."""
    return [names.place(*end) if end else -1 for end in (record.origin, record.destination)]


def _match_stations(layout: Layout, names: StationNames) -> list[str]:
    """Notes on the stations that the file calls by another name."""
    ends = (end for record in layout.records for end in (record.origin, record.destination) if end)
    for end in dict.fromkeys(ends):
        names.place(*end)
    return names.match_double_names()


def _refuse_faulty_cells(layout: Layout, extras: Extras, names: StationNames) -> None:
    """With them, the misspelt stations."""
    if faults := [*layout.faults, *extras.faults]:
        Faults([*faults, *names.misspelt()]).refuse()


def _counted(layout: Layout, names: StationNames, stations: int, name: str) -> dict[Period, Floats]:
    """A table for each period, in order. An extra last column holds entries, and a last row exits."""
    periods = sorted({record.period or _WHOLE_DAY for record in layout.records})
    _refuse_oversize(len(periods), stations, name)
    counts = {period: np.zeros((stations + 1, stations + 1)) for period in periods}
    for record in layout.records:
        origin, destination = _places(record, names)
        if origin is not None and destination is not None:
            counts[record.period or _WHOLE_DAY][origin, destination] += record.passengers / layout.days
    return counts


def _refuse_oversize(periods: int, stations: int, name: str) -> None:
    if periods > (most := min(2000, MAX_VALUES // stations**2)):
        raise InputError(f"{name}: has {periods:,} periods, and the most is {most:,}; add them up by hour")


def _refuse_gaps(
    layout: Layout, counts: dict[Period, Floats], extras: Extras, names: StationNames, name: str
) -> None:
    """Say all that the file still needs."""
    if not any(record.passengers for record in layout.records):
        raise InputError(f"{name}: has no passengers")
    whole = np.sum(list(counts.values()), axis=0)
    faults = []
    if layout.are_counts and len(ends := _ends(layout)) == 1:
        (absent,) = {"entries", "exits"} - ends
        faults.append(_ADD_COUNTS.format(present=ends.pop(), absent=absent))
    elif not (whole[-1].any() and whole[:, -1].any() if layout.are_counts else whole.any()):
        example = next((f', such as "{each}"' for each in names.absent()), "")
        faults.append(f"none of its passengers travels between the line's stations{example}; {_ADD_CODES}")
    if _is_daily(layout) and not extras.profile:
        faults.append(_ADD_PROFILE)
    Faults([*(f"{name}: {fault}" for fault in faults), *names.misspelt()]).refuse()


def _station_notes(layout: Layout, names: StationNames) -> list[str]:
    off_line: dict[str, float] = defaultdict(float)
    lost = total = 0.0
    # With station counts, a passenger is counted once: on entering.
    for record in layout.records:
        if record.origin and (passengers := record.passengers / layout.days):
            ends = filter(None, (record.origin, record.destination))
            strangers = {end.name for end in ends if names.place(*end) is None}
            total += passengers
            lost += passengers if strangers else 0
            for stranger in strangers:
                off_line[stranger] += passengers
    notes = [names.off_line_note(off_line, lost, total)] if lost else []
    exits = {record.destination for record in layout.records if record.passengers and not record.origin}
    if unsaid := sorted({end.name for end in exits if end and names.place(*end) is None} - set(off_line)):
        notes.append(f"Left out the exits at stations that are not on the line: {some(unsaid)}.")
    if absent := names.absent():
        notes.append(f"The file has no passengers for {'; '.join(absent)}.")
    return notes


def _count_notes(counts: Floats, *, daily: bool) -> list[str]:
    entries, exits = counts[:, :, -1].sum(), counts[:, -1].sum()
    period = "daily " if daily else ""
    notes = [f"Trips are an estimate from {period}station entries and exits, not a count."]
    if abs(entries - exits) > entries / 1000:
        notes.append(f"The {exits:,.0f} exits were scaled to match the {entries:,.0f} entries.")
    return notes


def _between_stations(trips: Floats, notes: list[str], name: str) -> Floats:
    """Without the trips that end where they began, which `notes` gains a word about."""
    moving = trips * (1 - np.eye(trips.shape[1]))
    if not moving.any():
        raise InputError(f"{name}: every trip on the line ends at the station where it starts")
    if staying := trips.diagonal(0, 1, 2).sum():
        notes.append(
            f"Left out {staying:,.0f} passengers ({share(staying, trips.sum())}) "
            "who enter and leave at the same station."
        )
    return moving
