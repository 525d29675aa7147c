"""The times of one table, however they are written."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import Literal, NamedTuple

from model.core.clock import DAY, HOUR
from model.formats.tables.cells import Cell, text_of
from model.validation.errors import InputError

Notation = Literal["clock", "digits", "dotted", "fraction"]

MAX_HOUR = 47
_MAX_DATED_SPAN = 30 * HOUR
_NOON = 12 * HOUR
_CLOCK = re.compile(
    r"(?:(\d{4}-\d\d-\d\d)[ T])?(\d{1,2})(?:([:.h]?)(\d\d)(?:[:.](\d\d)(?:[.,](0+\d{0,4}|999\d*))?)?)?"
    r"( ?1⁄2)? ?(?:([ap])\.? ?(?:m\.?)?|h|hrs|uhr)?",
    re.IGNORECASE,
)
_DIGITS = re.compile(r"(\d{1,4}|\d{5,6})(?:[.,]0)?( ?1⁄2)?")
_DOTTED = re.compile(r"(\d{1,2})(?:[.,](\d\d?))?")
_FRACTION = re.compile(r"[01](?:[.,]\d+)?")
_NEARLY_A_TIME = re.compile(r"\S?\d{1,3}:\d\S{0,8}")
_READ_AS: dict[Notation, str] = {
    "digits": "Times without a separator were read as hours and minutes: 705 is 07:05.",
    "dotted": "Times with a point were read as hours and minutes: 7.05 is 07:05, and 7.3 is 07:30.",
    "fraction": "Times were read as a spreadsheet's fractions of a day: 0.25 is 06:00.",
}


class _Stated(NamedTuple):
    seconds: int
    says_am_or_pm: bool = False
    day: date | None = None


class Times:
    """A bare number is a time only in the `notation` that most of the table's times have."""

    def __init__(self, cells: Iterable[Cell], source: str) -> None:
        counts = Counter(cells)
        self.notation = _notation(counts)
        stated = {cell: time for cell in counts if (time := _stated(_plain(cell), self.notation))}
        _refuse_unmarked_hours(stated, source)
        self.says_am_or_pm = any(time.says_am_or_pm for time in stated.values())
        first = min((time.day for time in stated.values() if time.day), default=date.min)
        self._seconds = {
            cell: time.seconds + ((time.day or first) - first).days * DAY for cell, time in stated.items()
        }
        dated = [self._seconds[cell] for cell, time in stated.items() if time.day]
        if dated and max(dated) - min(dated) > _MAX_DATED_SPAN:
            raise InputError(f"{source}: its times cover several days from {first}; keep one day's trips")

    @property
    def notes(self) -> list[str]:
        return [_READ_AS[self.notation]] if self.notation in _READ_AS else []

    def is_meant(self, cell: Cell) -> bool:
        """Whether a cell is a time, or so like one that it must not be passed over as a label."""
        return cell in self._seconds or (isinstance(cell, str) and bool(_NEARLY_A_TIME.fullmatch(cell)))

    def seconds(self, cell: Cell) -> int:
        """After midnight. Raises ValueError."""
        if cell not in self._seconds:
            raise ValueError(f'"{text_of(cell)}" is not a time of day; write it like 07:05 or 07:05:30')
        return self._seconds[cell]


def _plain(cell: Cell) -> str:
    text = text_of(cell)
    return text if text.isascii() else unicodedata.normalize("NFKC", text.replace("½", " ½"))


def _notation(counts: Counter[Cell]) -> Notation:
    votes: Counter[Notation] = Counter()
    for cell, count in counts.items():
        text = _plain(cell)
        if _on_the_clock(text):
            # Train numbers and kilometres are numbers too, so a few real times outweigh them.
            votes["clock"] += 4 * count
        elif _FRACTION.fullmatch(text) and len(text) > len("0.1234"):
            votes["fraction"] += 2 * count
        elif _DOTTED.fullmatch(text) and not text.isdecimal():
            votes["dotted"] += 2 * count
        elif _DIGITS.fullmatch(text) and len(text) > 2:
            votes["digits"] += count
    return max(votes, key=lambda each: (votes[each], each == "clock"), default="clock")


def _stated(text: str, notation: Notation) -> _Stated | None:
    if time := _on_the_clock(text):
        return time
    if notation == "digits" and (found := _DIGITS.fullmatch(text)):
        digits = found[1].zfill(4) + ("30" if found[2] else "00") if len(found[1]) < 5 else found[1].zfill(6)
        return _checked(int(digits[:2]), int(digits[2:4]), int(digits[4:]))
    if notation == "dotted" and (found := _DOTTED.fullmatch(text)):
        return _checked(int(found[1]), int((found[2] or "").ljust(2, "0")), 0)
    if notation == "fraction" and _FRACTION.fullmatch(text):
        return _Stated(round(float(text.replace(",", ".")) * DAY))
    return None


def _on_the_clock(text: str) -> _Stated | None:
    """A time that no number looks like: 7:05, 7h05, 7.05.30 or 7.05 pm."""
    if not (found := _CLOCK.fullmatch(text)):
        return None
    day, hours, mark, minutes, seconds, fraction, half, meridiem = found.groups()
    if not (mark in (":", "h", "H") or seconds or (meridiem and (mark or "m" in text.lower()))):
        return None
    hour = int(hours)
    if meridiem:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if meridiem in "pP" else 0)
    try:
        # A spreadsheet puts a time that has no date in 1899 or 1900.
        dated = date.fromisoformat(day) if day and day > "1905" else None
    except ValueError:
        return None
    time = _checked(hour, int(minutes or 0), int(seconds or (30 if half else 0)))
    # A spreadsheet's 07:05:00 may come out as 07:04:59.999.
    return time and _Stated(time.seconds + round(float(f"0.{fraction or 0}")), bool(meridiem), dated)


def _checked(hours: int, minutes: int, seconds: int) -> _Stated | None:
    valid = hours <= MAX_HOUR and minutes < 60 and seconds < 60
    return _Stated(hours * HOUR + minutes * 60 + seconds) if valid else None


def _refuse_unmarked_hours(stated: dict[Cell, _Stated], source: str) -> None:
    marked = [cell for cell, time in stated.items() if time.says_am_or_pm]
    unmarked = [cell for cell, time in stated.items() if not time.says_am_or_pm]
    doubtful = [cell for cell in unmarked if HOUR <= stated[cell].seconds < _NOON + HOUR]
    # Beside afternoon times that run to 23:00, a morning time needs no mark.
    if marked and doubtful and all(stated[cell].seconds < _NOON + HOUR for cell in unmarked):
        raise InputError(
            f'{source}: "{text_of(doubtful[0])}" could be am or pm, as "{marked[0]}" says which; '
            "mark every time, or use the 24-hour clock"
        )
