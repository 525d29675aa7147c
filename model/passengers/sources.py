"""Find the demand that a scenario names."""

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
