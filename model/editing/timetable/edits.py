"""The edits that a planner can make to a timetable, as records that can be stored and sent as JSON.

Services go by id and stations by name. Times are whole seconds after midnight.
"""

from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, Field, StrictBool

from model.core.clock import DAY, HOUR
from model.core.fields import LONGEST_NAME
from model.core.scenario import MAX_SERVICES
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.phrases import listed
from model.validation.records import Frozen

# The last time that `parse_clock` can read back.
LATEST_TIME = 1000 * HOUR - 1
MAX_COPIES = 1000


def _not_zero(seconds: int) -> int:
    if not seconds:
        raise ValueError("must not be 0")
    return seconds


_Text = Annotated[str, Field(max_length=LONGEST_NAME)]
_Ids = Annotated[
    tuple[_Text, ...],
    Field(min_length=1, max_length=2 * MAX_SERVICES),
    AfterValidator(lambda ids: tuple(dict.fromkeys(ids))),
]
_Time = Annotated[int, Field(strict=True, ge=0, le=LATEST_TIME)]
_Offset = Annotated[int, Field(strict=True, ge=-DAY, le=DAY)]


class Shift(Frozen):
    """Move services later, or earlier if `seconds` is negative."""

    do: Literal["shift"] = "shift"
    services: _Ids
    seconds: _Offset


class SetTime(Frozen):
    """Move a whole service so that it leaves a station then, or gets there then if it is its last."""

    do: Literal["time"] = "time"
    service: _Text
    station: _Text
    departure: _Time


class SetEnds(Frozen):
    """Turn a service short, extend it, or send it to another branch."""

    do: Literal["ends"] = "ends"
    service: _Text
    origin: _Text
    destination: _Text


class Add(Frozen):
    """A new service that calls at every station, at the line's times."""

    do: Literal["add"] = "add"
    origin: _Text
    destination: _Text
    departure: _Time


class Copy(Frozen):
    """`count` copies of each service, `every` so many seconds after it, or before it if that is negative."""

    do: Literal["copy"] = "copy"
    services: _Ids
    every: Annotated[_Offset, AfterValidator(_not_zero)]
    count: Annotated[int, Field(strict=True, ge=1, le=MAX_COPIES)]


class Cancel(Frozen):
    do: Literal["cancel"] = "cancel"
    services: _Ids


class Link(Frozen):
    """Have the train of the service `arrival` run the service `departure` next. With None, it pulls in."""

    do: Literal["link"] = "link"
    arrival: _Text
    departure: _Text | None


class Swap(Frozen):
    """Swap the rest of two trains' days, where they first stand at one terminal after these services."""

    do: Literal["swap"] = "swap"
    services: tuple[_Text, _Text]


class Lock(Frozen):
    do: Literal["lock"] = "lock"
    services: _Ids
    locked: StrictBool


_AnyEdit = Shift | SetTime | SetEnds | Add | Copy | Cancel | Link | Swap | Lock
Edit = Annotated[_AnyEdit, Field(discriminator="do")]
_KINDS: dict[str, type[Edit]] = {kind.model_fields["do"].default: kind for kind in get_args(_AnyEdit)}


def read_edit(data: Any) -> Edit:
    """An edit from its JSON values, which `model_dump(mode="json")` gives. Raises `InputError`."""
    do = data.get("do") if isinstance(data, dict) else None
    if not isinstance(do, str) or do not in _KINDS:
        raise InputError(f"An edit must say what to do. The choices are {listed(list(_KINDS))}.")
    return validated(_KINDS[do], data, "edit")
