"""The stations of a new branch, as they are typed or pasted: a line of text for each."""

import re

from model.core.clock import parse_duration
from model.editing.branches import NewStation
from model.validation.errors import InputError

# The name may hold a comma, so the numbers are found from the end.
_STATION = re.compile(r"(.+?) ?[,;] ?([\d:]+)(?: ?[,;] ?(\d+(?:[.,]\d+)?))?")
_MAX_LETTERS = 300


def read_stations(text: str) -> list[NewStation]:
    """`Elm, 2:30` or `Elm, 2:30, 1.8`: the name, and the running time and km from the station before."""
    stations, faults = [], []
    for number, typed in enumerate(text.splitlines(), start=1):
        line = " ".join(typed.strip().replace("\t", ";").split())
        try:
            stations += [_station(line)] if line else []
        except ValueError as error:
            faults.append(f"Line {number}: {error}.")
    if faults:
        raise InputError(*faults)
    return stations


def _station(line: str) -> NewStation:
    if not (found := len(line) <= _MAX_LETTERS and _STATION.fullmatch(line)):
        raise ValueError('write a name, a comma and a running time, such as "Elm, 2:30"')
    run, distance = parse_duration(found[2]), float(found[3].replace(",", ".")) if found[3] else None
    if not run or distance == 0:
        raise ValueError("the running time and the km must be above 0")
    return NewStation(found[1], run, distance)
