"""Find the demand that a scenario names."""

import tomllib
from functools import cache, lru_cache
from pathlib import Path

from model.core.scenario import DemandTimes, Scenario
from model.core.track import Track
from model.formats.bundled import bundled_demands
from model.formats.demand.night import night_of, with_night_at_the_end
from model.formats.demand.reading import DemandReading, read_demand
from model.formats.demand.store import keep_demand, kept_file
from model.formats.kept_files import is_kept
from model.formats.text import read_bytes
from model.passengers.demand import Demand
from model.passengers.gravity import Gravity
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.phrases import some

__all__ = ["demand_for", "demand_notes", "is_bundled", "keep_demand", "load_demand", "with_demand_times"]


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


def with_demand_times(scenario: Scenario, path: str | Path | None, times: DemandTimes | None) -> Scenario:
    """The scenario with which to read the demand at `path`, or its own if that is None.

    Its own `demand_times` describes its own file. Another file is timed at entry, unless `times` is given.
    """
    if times is None and path is None:
        return scenario
    return scenario.changed(passengers={"demand_times": times or "entry"})


def _reading(scenario: Scenario) -> DemandReading | None:
    name = scenario.passengers.demand
    if name is None:
        return None
    if is_kept(name):
        return _from_file(scenario, *kept_file(name))
    # Only `load_scenario` knows what a relative path is relative to, and it leaves none.
    if Path(name).is_absolute():
        return _from_file(scenario, Path(name), Path(name).name)
    return _bundled(scenario, name)


def _from_file(scenario: Scenario, path: Path, name: str) -> DemandReading:
    times = scenario.passengers.demand_times
    return _read(read_bytes(path), name, scenario.track, times, night_of(scenario))


@lru_cache(maxsize=4)
def _read(data: bytes, name: str, track: Track, times: DemandTimes, night: tuple[int, int]) -> DemandReading:
    return with_night_at_the_end(read_demand(data, name, track, times=times), *night)


def _bundled(scenario: Scenario, name: str) -> DemandReading:
    bundled = bundled_demands()
    if name not in bundled:
        known = " or ".join(f'"{each}"' for each in bundled)
        raise InputError(
            f'passengers > demand: "{name}" is not a bundled demand; use {known}, or a file\'s full path'
        )
    stations, demand = _estimate(bundled[name])
    names = scenario.track.names
    if lacking := [station for station in stations if station not in names]:
        raise InputError(
            f'passengers > demand: "{name}" does not fit this line, which has no station "{lacking[0]}"; '
            "restore the stations, or leave the demand out"
        )
    if names == stations:
        return DemandReading(demand)
    added = [station for station in names if station not in stations]
    notes = (f"The estimate has no passengers for {some(added)}.",) if added else ()
    return DemandReading(demand.on_stations(stations, names), notes)


@cache
def _estimate(path: Path) -> tuple[tuple[str, ...], Demand]:
    gravity = validated(Gravity, tomllib.loads(path.read_text(encoding="utf-8")), path.name)
    return tuple(place.name for place in gravity.stations), gravity.demand()
