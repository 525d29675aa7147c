"""A row of a feed's file, and what its cells mean."""

import datetime
import math
import re
from dataclasses import dataclass
from functools import lru_cache

from model.core.clock import DAY, parse_clock
from model.core.fields import LONGEST_NAME
from model.validation.errors import InputError

LATEST_TIME = 7 * DAY

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
# Most times are written twice in a row, as an arrival and a departure.
_parsed_clock = lru_cache(maxsize=1024)(parse_clock)


@dataclass(slots=True)
class FeedRow:
    """A column that the file lacks reads as empty. A value that cannot be read raises `InputError`."""

    file: str
    line: int
    cells: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.file}, row {self.line}: {cause}")

    def wrong(self, column: str, wanted: str) -> InputError:
        found = f'"{self[column][:60]}"' if self[column] else "empty"
        return self.fault(f"{column} is {found}, and must be {wanted}")

    def name(self, column: str) -> str:
        """On one line, and fit to be a name in a scenario."""
        return " ".join(_CONTROL.sub(" ", self[column][:LONGEST_NAME]).split())

    def code(self, column: str) -> str:
        """A flag or a type. A program that took its column for decimals writes 1 as 1.0."""
        return self.cells.get(column, "").removesuffix(".0")

    def time(self, column: str) -> int:
        try:
            seconds = _parsed_clock(self[column])
        except ValueError:
            raise self.wrong(column, "a time like 07:05:00") from None
        if seconds > LATEST_TIME:
            raise self.wrong(column, "within a week of the service day")
        return seconds

    def date(self, column: str) -> datetime.date:
        try:
            return datetime.date.fromisoformat(self[column])
        except ValueError:
            raise self.wrong(column, "a date like 20260311") from None

    def number(self, column: str, least: float = 0, most: float = math.inf) -> float:
        try:
            value = float(self[column].replace(",", "."))
        except ValueError:
            value = math.nan
        if not (math.isfinite(value) and least <= value <= most):
            upper = "up" if most == math.inf else f"to {most:g}"
            raise self.wrong(column, f"a number from {least:g} {upper}")
        return value

    def choice(self, column: str, *allowed: str) -> str:
        if self.code(column) not in allowed:
            raise self.wrong(column, " or ".join(allowed))
        return self.code(column)
