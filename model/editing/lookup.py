"""Check the names that an edit is given."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from model.core.branches import Area, Pattern
from model.core.line import Station
from model.core.track import Track
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.phrases import did_you_mean

Named = TypeVar("Named", Area, Pattern, Station)


def named(records: Sequence[Named] | None, name: str, kind: str) -> Named:
    by_name = {each.name: each for each in records or ()}
    if name not in by_name:
        raise InputError(f'The line has no {kind} "{name}"{did_you_mean(name, by_name) or "."}')
    return by_name[name]


def require_stations(track: Track, *names: str) -> None:
    for name in names:
        named(track.stations, name, "station")


def new_name(typed: str, taken: Iterable[str], kind: str) -> str:
    """The name as a scenario would hold it, unless it is not one, or is taken in any case of letters."""
    name = validated(Station, {"name": typed}).name
    if name.casefold() in map(str.casefold, taken):
        raise InputError(f'Another {kind} is called "{name}". Give each its own name.')
    return name
