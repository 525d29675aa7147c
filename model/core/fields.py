"""The kinds of value that scenarios and plans are made of."""

import datetime
import unicodedata
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    model_serializer,
    model_validator,
)

from model.core.clock import DAY, clock, parse_clock, parse_duration
from model.validation.messages import known_format
from model.validation.records import Shorthand

Direction = Literal["up", "down"]
DIRECTIONS: tuple[Direction, Direction] = ("up", "down")
AREAS = (1, 2)

LONGEST_DURATION = DAY
LONGEST_NAME = 200


def opposite(direction: Direction) -> Direction:
    return "down" if direction == "up" else "up"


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
Format = Annotated[Count, AfterValidator(known_format)]
Seconds = Annotated[int, Field(ge=0, le=LONGEST_DURATION), BeforeValidator(_read_duration)]
PositiveSeconds = Annotated[int, Field(gt=0, le=LONGEST_DURATION), BeforeValidator(_read_duration)]
TimeOfDay = Annotated[int, BeforeValidator(_read_clock), PlainSerializer(lambda seconds: clock(seconds))]
Name = Annotated[str, Field(max_length=LONGEST_NAME), AfterValidator(_tidy_name)]

Value = TypeVar("Value")


class EachWay(Shorthand, Generic[Value]):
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
