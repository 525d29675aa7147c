"""The kinds of value that scenarios and plans are made of."""

import datetime
import difflib
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Generic, Literal, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    model_serializer,
    model_validator,
)

from model.clock import DAY, clock, parse_clock, parse_duration

Direction = Literal["up", "down"]
DIRECTIONS: tuple[Direction, Direction] = ("up", "down")
AREAS = (1, 2)

LONGEST_DURATION = DAY
LONGEST_NAME = 200


def opposite(direction: Direction) -> Direction:
    return "down" if direction == "up" else "up"


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, if any is near."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    nearest = difflib.get_close_matches(name.casefold(), by_folded, n=1)
    return f'; did you mean "{by_folded[nearest[0]]}"?' if nearest else ""


def refuse(faults: Iterable[str]) -> None:
    """Fail a validator with all of its faults, one to a line."""
    if message := "\n".join(faults):
        raise ValueError(message)


class Frozen(BaseModel):
    """Immutable, hashable, and strict about keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class CrossChecked(Frozen):
    """A record whose fields must agree with one another."""

    def cross_checks(self) -> list[Iterator[str]]:
        """Generators of faults. They also run on a record that lacks its faulty fields."""
        raise NotImplementedError

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        refuse(fault for check in self.cross_checks() for fault in check)
        return self


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"must be a number, not {str(value).lower()}")
    return value


def _read_duration(value: Any) -> Any:
    return parse_duration(value) if isinstance(value, str) else _not_boolean(value)


def _read_clock(value: Any) -> int:
    # A bare number is refused: `start = 7` would otherwise mean seven seconds past midnight.
    if isinstance(value, datetime.time):
        value = value.strftime("%H:%M:%S")
    return parse_clock(str(value))


def _tidy_name(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", name).split())
    if not name:
        raise ValueError("must not be empty")
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
        raise ValueError("must not hold control characters")
    return name


Number = Annotated[float, BeforeValidator(_not_boolean)]
Count = Annotated[int, Field(gt=0), BeforeValidator(_not_boolean)]
Seconds = Annotated[int, Field(ge=0, le=LONGEST_DURATION), BeforeValidator(_read_duration)]
PositiveSeconds = Annotated[int, Field(gt=0, le=LONGEST_DURATION), BeforeValidator(_read_duration)]
TimeOfDay = Annotated[int, BeforeValidator(_read_clock), PlainSerializer(lambda seconds: clock(seconds))]
Name = Annotated[str, Field(max_length=LONGEST_NAME), AfterValidator(_tidy_name)]

Value = TypeVar("Value")


class EachWay(Frozen, Generic[Value]):
    """A value for each direction, written as one number when both are the same."""

    up: Value
    down: Value

    def __getitem__(self, direction: Direction) -> Value:
        return self.up if direction == "up" else self.down

    @model_validator(mode="before")
    @classmethod
    def _one_for_both(cls, value: Any) -> Any:
        return value if isinstance(value, dict | EachWay) else {"up": value, "down": value}

    @model_serializer
    def _shortest_form(self) -> Any:
        return self.up if self.up == self.down else {"up": self.up, "down": self.down}
