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
from model.formats.tables.account import Account, Choices
from model.formats.text import read_bytes
from model.passengers.demand import Demand
from model.passengers.gravity import Gravity
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.phrases import some
from model.validation.setting_names import place

__all__ = [
    "demand_for",
    "demand_notes",
    "is_bundled",
    "keep_demand",
    "load_demand",
    "read_demand_for",
    "with_demand_times",
]

_KEY = "passengers > demand"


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


def load_demand(
    scenario: Scenario, path: str | Path | None = None, choices: Choices | None = None
) -> DemandReading:
    """The demand in a file, or else the scenario's own, with notes on it. Raises `InputError`.

    `choices` answer the doubts about a file. For the scenario's own, they are added to its `demand_choices`.
    """
    if path is not None:
        return read_demand_for(scenario, read_bytes(Path(path)), Path(path).name, Account(choices or {}))
    reading = _reading(scenario, choices)
    if reading is None:
        raise InputError(
            'the scenario has no demand; give a file with --demand, or as demand = "FILE" under [passengers]'
        )
    return reading


def read_demand_for(scenario: Scenario, data: bytes, name: str, account: Account) -> DemandReading:
    """Read a new file as the scenario would, with the `account` filled even if that fails."""
    reading = read_demand(data, name, scenario.track, times=scenario.passengers.demand_times, account=account)
    return with_night_at_the_end(reading, *night_of(scenario))


def with_demand_times(scenario: Scenario, path: str | Path | None, times: DemandTimes | None) -> Scenario:
    """The scenario with which to read the demand at `path`, or its own if that is None.

    Its `demand_times` and `demand_choices` describe its own file. Another is timed at entry, or by `times`.
    """
    if times is None and path is None:
        return scenario
    own = {} if path is None else {"demand_choices": None}
    return scenario.changed(passengers={"demand_times": times or "entry", **own})


def _reading(scenario: Scenario, choices: Choices | None = None) -> DemandReading | None:
    name = scenario.passengers.demand
    if name is None:
        return None
    if is_kept(name):
        return _from_file(scenario, *kept_file(name), choices)
    # Only `load_scenario` knows what a relative path is relative to, and it leaves none.
    if Path(name).is_absolute():
        return _from_file(scenario, Path(name), Path(name).name, choices)
    return _bundled(scenario, name)


def _from_file(scenario: Scenario, path: Path, name: str, choices: Choices | None) -> DemandReading:
    own = scenario.passengers
    if choices:
        account = Account({**dict(own.demand_choices or ()), **choices})
        return read_demand_for(scenario, read_bytes(path), name, account)
    return _read(
        read_bytes(path), name, scenario.track, own.demand_times, night_of(scenario), own.demand_choices or ()
    )


@lru_cache(maxsize=4)
def _read(
    data: bytes,
    name: str,
    track: Track,
    times: DemandTimes,
    night: tuple[int, int],
    choices: tuple[tuple[str, str], ...],
) -> DemandReading:
    account = Account(dict(choices), settled=True)
    return with_night_at_the_end(read_demand(data, name, track, times=times, account=account), *night)


def _bundled(scenario: Scenario, name: str) -> DemandReading:
    bundled = bundled_demands()
    if name not in bundled:
        known = " or ".join(f'"{each}"' for each in bundled)
        raise InputError(
            f'{place(_KEY)}: "{name}" is not a bundled demand; use {known}, or a file\'s full path'
        )
    stations, demand = _estimate(bundled[name])
    names = scenario.track.names
    if lacking := [station for station in stations if station not in names]:
        raise InputError(
            f'{place(_KEY)}: "{name}" does not fit this line, which has no station "{lacking[0]}"; '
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
