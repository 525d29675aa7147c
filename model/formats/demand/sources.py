"""Find the demand that a scenario names, and the stations at which to show its loads."""

import tomllib
from dataclasses import replace
from functools import cache, lru_cache
from itertools import zip_longest
from pathlib import Path

from model.core.clock import DAY, clock
from model.core.scenario import DemandTimes, Scenario
from model.core.track import Track
from model.formats.bundled import DATA
from model.formats.demand.reading import DemandReading, read_demand
from model.formats.demand.store import is_kept, keep_demand, kept_file
from model.formats.text import read_bytes
from model.passengers.demand import Demand
from model.passengers.gravity import Gravity
from model.validation.errors import InputError
from model.validation.messages import validated

__all__ = ["demand_for", "demand_notes", "is_bundled", "keep_demand", "load_demand", "stations_shown"]


def demand_for(scenario: Scenario) -> Demand | None:
    """The scenario's demand, or None if it names none."""
    reading = _reading(scenario)
    return reading.demand if reading else None


def demand_notes(scenario: Scenario) -> tuple[str, ...]:
    """Sentences that say what was assumed or left out in reading the scenario's demand."""
    reading = _reading(scenario)
    return reading.notes if reading else ()


def is_bundled(scenario: Scenario) -> bool:
    """Whether the scenario's demand comes with Turnback, and is not a file of the user's."""
    name = scenario.passengers.demand
    return name is not None and not is_kept(name) and not Path(name).is_absolute()


def load_demand(scenario: Scenario, path: str | Path | None = None) -> DemandReading:
    """The demand in a file, or else the scenario's own, with notes on it. Raises `InputError`."""
    reading = _reading(scenario) if path is None else _from_file(scenario, Path(path), Path(path).name)
    if reading is None:
        raise InputError(
            'the scenario has no demand; give a file with --demand, or as demand = "FILE" under [passengers]'
        )
    return reading


def _reading(scenario: Scenario) -> DemandReading | None:
    name = scenario.passengers.demand
    if name is None:
        return None
    if is_kept(name):
        return _from_file(scenario, *kept_file(name))
    # Only `load_scenario` knows what a relative path is relative to, and it leaves none.
    if Path(name).is_absolute():
        return _from_file(scenario, Path(name), Path(name).name)
    return DemandReading(_bundled(scenario, name))


def _from_file(scenario: Scenario, path: Path, name: str) -> DemandReading:
    last_end = scenario.intervals[-1].end
    night_ends = min(last_end - DAY, scenario.intervals[0].start)
    return _read(read_bytes(path), name, scenario.track, scenario.passengers.demand_times, max(night_ends, 0))


@lru_cache(maxsize=4)
def _read(data: bytes, name: str, track: Track, times: DemandTimes, night_ends: int) -> DemandReading:
    """Counts by the clock put the last trains' passengers at hour 0, where the scenario says 24."""
    reading = read_demand(data, name, track, times=times)
    late = reading.demand.bands[:, :1] < night_ends
    if not (night_ends and late.any()):
        return reading
    note = f"Passengers before {clock(night_ends)} were put at the end of the day, after midnight."
    return DemandReading(
        replace(reading.demand, bands=reading.demand.bands + DAY * late), (*reading.notes, note)
    )


def _bundled(scenario: Scenario, name: str) -> Demand:
    bundled = {path.stem: path for path in sorted((DATA / "demand").glob("*.toml"))}
    if name not in bundled:
        known = " or ".join(f'"{each}"' for each in bundled)
        raise InputError(
            f'passengers > demand: "{name}" is not a bundled demand; use {known}, or a file\'s full path'
        )
    stations, demand = _estimate(bundled[name])
    for number, pair in enumerate(zip_longest(stations, scenario.track.names), start=1):
        if pair[0] != pair[1]:
            expected, found = (f'"{station}"' if station else "none" for station in pair)
            raise InputError(
                f'passengers > demand: "{name}" does not fit this line: as station {number} it has '
                f"{expected} and the line has {found}; restore the stations, or leave the demand out"
            )
    return demand


@cache
def _estimate(path: Path) -> tuple[tuple[str, ...], Demand]:
    gravity = validated(Gravity, tomllib.loads(path.read_text(encoding="utf-8")), path.name)
    return tuple(place.name for place in gravity.stations), gravity.demand()


def stations_shown(scenario: Scenario) -> tuple[str, str]:
    """A station of area 1 and one of area 2 for the load charts: those named, if they still lie there.

    Otherwise area 2 shows its middle, and area 1 the station next to the zone on its longer side,
    where its trains are fullest.
    """
    names = scenario.line.names
    first, last = scenario.line.zone
    zone, before, beyond = names[first : last + 1], names[:first], names[last + 1 :]
    outer, inner = scenario.passengers.stations_shown or ("", "")
    if outer not in before + beyond:
        outer = before[-1] if len(before) > len(beyond) else beyond[0]
    return outer, inner if inner in zone else zone[len(zone) // 2]
