"""A demand file: origin-destination trips, long or as a matrix, or station entries and exits."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import numpy as np

from model.core.arrays import Floats
from model.core.clock import DAY
from model.core.scenario import DemandTimes
from model.core.track import Track
from model.formats.demand.assumptions import assumed_profile, other_side
from model.formats.demand.days import one_day
from model.formats.demand.extras import Extras, extras_of
from model.formats.demand.matching import match_stations
from model.formats.demand.records import Layout, Period
from model.formats.demand.sheets import read_layout
from model.formats.demand.words import says
from model.formats.station_names import StationNames, share
from model.formats.tables.account import Account
from model.formats.tables.cells import text_of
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
    names = StationNames(track.names, extras.codes)
    is_station = cache(lambda cell: cell != "" and names.look_up(text_of(cell)) is not None)
    layout, sheet = read_layout(extras.rest, is_station, account, has_profile=bool(extras.profile))
    one_day(layout, account)
    _refuse_faulty_cells(layout, extras, names, account, name)
    notes = (
        encoding_notes(data, name, account)
        + layout.notes
        + match_stations(layout.places, names, account, name)
    )
    is_daily, profile, assumed = _is_daily(layout, name), extras.profile, []
    if is_daily and not profile:
        profile, spread = assumed_profile(account, is_weekend=says(sheet.name, "day"))
        assumed.append("an assumed time profile")
        notes.append(f"The file has no times of day, so they are assumed: {spread}.")
    account.close(name)
    bands, trips = _counted(layout, names, name)
    notes += _station_notes(layout, names)
    if layout.are_counts:
        trips, basis = _from_counts(bands, trips, track, notes, name, daily=is_daily)
    else:
        trips, basis = _between_stations(trips[:, :-1, :-1], notes, name), _basis(sheet)
    if is_daily:
        _refuse_oversize(len(profile), len(track.names), name)
        bands = np.array(list(profile), dtype=float)
        trips = np.multiply.outer(list(profile.values()), trips[0])
        notes.append("Every trip follows the same time profile, so neither direction has a peak of its own.")
    elif profile:
        notes.append("The time profile was not used, since the table has its own times.")
    if times == "exit" and (is_daily or not layout.are_counts):
        bands, trips = shifted_to_entry(bands, trips, track)
        notes.append("Times are of exit, so each trip was moved earlier by its time on the train.")
    basis = ", with ".join([basis or f"Estimated from {name}", *assumed]) if assumed else basis
    return DemandReading(Demand(bands, trips, bool(basis), basis or name), (*notes, *account.notes()))


def _basis(sheet: Sheet) -> str:
    """What a sheet's title says of its estimate, if it is one."""
    title = text_of(sheet.rows[0].at(0)) if sheet.rows else ""
    return title.removeprefix(ESTIMATE).strip() if title.startswith(ESTIMATE) else ""


def _is_daily(layout: Layout, name: str) -> bool:
    kinds = {record.period is None for record in layout.records}
    if len(kinds) > 1:
        raise InputError(f"{name}: some of its sheets have times of day and some have none; choose one sheet")
    return True in kinds


def _refuse_faulty_cells(
    layout: Layout, extras: Extras, names: StationNames, account: Account, name: str
) -> None:
    """With them, the misspelt stations. A doubt comes first, as a wrong guess may be their cause."""
    if faults := [*layout.faults, *extras.faults]:
        account.refuse_doubts(name)
        for station, where in layout.places.items():
            names.place(station, where)
        names.match_double_names()
        Faults([*faults, *names.misspelt()]).refuse()


def _counted(layout: Layout, names: StationNames, name: str) -> tuple[Floats, Floats]:
    """The bands in order, and a table for each. An extra last column holds entries, and a last row exits."""
    if not any(record.passengers for record in layout.records):
        raise InputError(f"{name}: has no passengers")
    size = len(names.all) + 1
    periods: list[Period] = sorted({record.period or _WHOLE_DAY for record in layout.records})
    _refuse_oversize(len(periods), size - 1, name)
    band_of = {period: at for at, period in enumerate(periods)}
    places: dict[str | None, int | None] = {station: names.look_up(station) for station in layout.places}
    places[None] = -1
    counts = np.zeros((len(periods), size, size))
    for period, origin, destination, _, _, passengers in layout.records:
        if (start := places[origin]) is not None and (end := places[destination]) is not None:
            counts[band_of[period or _WHOLE_DAY], start, end] += passengers
    if not counts.any():
        example = next((f', such as "{each}"' for each in names.absent()), "")
        raise InputError(
            f"{name}: none of its passengers travels between the line's stations{example}; {_ADD_CODES}"
        )
    return np.array(periods, dtype=float), counts


def _refuse_oversize(periods: int, stations: int, name: str) -> None:
    if periods > (most := min(2000, MAX_VALUES // stations**2)):
        raise InputError(f"{name}: has {periods:,} periods, and the most is {most:,}; add them up by hour")


def _station_notes(layout: Layout, names: StationNames) -> list[str]:
    strangers = set(names.strangers())
    off_line: dict[str, float] = defaultdict(float)
    lost = total = 0.0
    exits = set()
    for _, origin, destination, _, _, passengers in layout.records if strangers else ():
        # With station counts, a passenger is counted once: on entering.
        if origin and passengers:
            total += passengers
            ends = strangers.intersection((origin, destination))
            lost += passengers if ends else 0
            for stranger in ends:
                off_line[stranger] += passengers
        elif passengers and destination and destination in strangers:
            exits.add(destination)
    notes = [names.off_line_note(off_line, lost, total)] if lost else []
    if unsaid := sorted(exits - set(off_line)):
        notes.append(f"Left out the exits at stations that are not on the line: {some(unsaid)}.")
    if absent := names.absent():
        notes.append(f"The file has no passengers for {'; '.join(absent)}.")
    return notes


def _from_counts(
    bands: Floats, counts: Floats, track: Track, notes: list[str], name: str, *, daily: bool
) -> tuple[Floats, str]:
    """Estimated trips, and their label. `notes` gains what was assumed."""
    entries, exits = counts[:, :-1, -1], counts[:, -1, :-1]
    counted = (
        "entries and exits" if entries.any() and exits.any() else "entries" if entries.any() else "exits"
    )
    notes.append(f"Trips are an estimate from {'daily ' * daily}station {counted}, not a count.")
    if not (entries.any() and exits.any()):
        absent, given = "exits" if entries.any() else "entries", entries + exits
        if np.count_nonzero(given.sum(axis=0)) < 2:
            raise InputError(
                f"{name}: has {counted} at one station and no {absent}, so no trips can be estimated"
            )
        guessed, assumption = other_side(bands, given)
        entries, exits = (given, guessed) if entries.any() else (guessed, given)
        notes.append(
            f"The file has no {absent}. They were assumed from the {counted}: {assumption}. "
            "Those who change from another line are missing."
        )
    elif abs(entries.sum() - exits.sum()) > entries.sum() / 1000:
        notes.append(f"The {exits.sum():,.0f} exits were scaled to match the {entries.sum():,.0f} entries.")
    return estimate_trips(bands, entries, exits, track), f"Estimated from the {counted} in {name}"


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
