"""Find the demand that a scenario names, and the stations at which to show its loads."""

import tomllib
from functools import cache
from itertools import zip_longest
from pathlib import Path

from model.bundled import DATA
from model.errors import InputError
from model.passengers.demand import Demand
from model.passengers.gravity import Gravity
from model.scenario import Scenario
from model.validation import validated


def demand_for(scenario: Scenario) -> Demand | None:
    """The scenario's demand, or None if it names none."""
    name = scenario.passengers.demand
    if name is None:
        return None
    bundled = {path.stem: path for path in sorted((DATA / "demand").glob("*.toml"))}
    if name not in bundled:
        known = " or ".join(f'"{each}"' for each in bundled)
        raise InputError(
            f'passengers > demand: "{name}" is not a bundled demand; use {known}, or leave it out'
        )
    stations, demand = _estimate(bundled[name])
    for number, pair in enumerate(zip_longest(stations, scenario.line.names), start=1):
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
