"""The time bands of a table, where one cell cannot tell: their notation, and their length."""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from typing import cast

from model.core.clock import HOUR, Notation, clock
from model.formats.demand.evidence import amount, hours_of_date, is_date, is_written_time
from model.formats.demand.records import Period
from model.formats.demand.words import says
from model.formats.tables.account import Account
from model.formats.tables.cells import Cell, key_of, period, range_ends, text_of

# A start, an end if there is a column for it, and "am" or "pm" if that is said apart.
Written = tuple[Cell, Cell | None, str]

_UNITS = {
    "clock": "Times on the clock",
    "dotted": "Hours and minutes: 7.30 is 07:30",
    "decimal": "Decimal hours: 7.5 is 07:30",
    "digits": "Digits: 730 is 07:30",
    "minutes": "Minutes after midnight: 450 is 07:30",
    "pm": "Afternoon times: 5 is 17:00",
    "dates": "Hours that became dates: 8 July is 7-8",
}
_UNTIL_NEXT, _MOMENTS = "next", "moments"
_QUARTER = HOUR // 4


class Periods:
    """Reads the times of one column, or of a header. Its decisions are `KEY.unit` and `KEY.length`."""

    def __init__(
        self, account: Account, key: str, title: str, times: Iterable[Written], heading: Cell = ""
    ) -> None:
        self._account, self._key, self._title = account, key, title
        self.notes: list[str] = []
        times = set(times)
        guess, doubt = _unit({cell for each in times for cell in each[:2] if cell not in (None, "")}, heading)
        question = f"How are the times in {title} written?"
        self.unit = account.decide(f"{key}.unit", question, _UNITS, guess, doubt and f"In {title}, {doubt}")
        if self.unit in ("decimal", "minutes", "pm", "dates"):
            self.notes.append(f"Read {title} as {_UNITS[self.unit][0].lower()}{_UNITS[self.unit][1:]}.")
        self.bands: dict[Written, Period] = {}
        for each in times:
            with suppress(ValueError):
                self.bands[each] = self.read(each)
        # By itself 07:00-07:04 is five minutes, but not if the next band starts at 07:04.
        starts = {start for start, _ in self.bands.values()}
        for each, (start, end) in self.bands.items():
            if start < end - 60 and end - 60 in starts and end not in starts:
                self.bands[each] = start, end - 60
        open_ended = [each for each in self.bands if each[1] is None and not range_ends(self._cell(each[0]))]
        if open_ended:
            bands = self._from_starts(sorted({self.bands[each][0] for each in open_ended}), heading)
            self.bands |= {each: bands[self.bands[each][0]] for each in open_ended}

    def read(self, written: Written) -> Period:
        """One band by itself. Raises ValueError."""
        start, end, half = written
        start, end = self._cell(start), None if end is None else self._cell(end)
        if half := half or ("pm" if self.unit == "pm" else ""):
            start, end = (
                (f"{text_of(start)} {half}", None) if end is None else (start, f"{text_of(end)} {half}")
            )
        if self.unit not in ("dotted", "decimal", "digits"):
            return period(start, end)
        if end is None and (ends := _number_range(start)):
            start, end = ends
        return period(start, end, cast("Notation", self.unit))

    def cause(self, written: Written) -> str:
        """Why it is no band, or "" if it is one."""
        try:
            self.read(written)
        except ValueError as error:
            return "is empty" if "" in written[:2] else str(error)
        return ""

    def _cell(self, cell: Cell) -> Cell:
        if self.unit == "minutes" and (minutes := amount(cell)) is not None and 0 <= minutes < 48 * 60:
            return clock(round(minutes * 60))
        if self.unit == "dates":
            return hours_of_date(cell) or cell
        return (
            "-".join(f"{each} h" for each in ends)
            if self.unit == "digits" and (ends := _number_range(cell))
            else cell
        )

    def _from_starts(self, starts: list[int], heading: Cell) -> dict[int, Period]:
        guess, doubt = _length(starts)
        # The documented heading says how long a band is, so a file that follows the manual needs no answer.
        is_stated = bool(doubt) and guess == "60" and key_of(heading) == "hour"
        gaps = [later - one for one, later in pairwise(starts)]
        minutes = sorted({5, 10, 15, 20, 30, 60, *([min(gaps) // 60] if gaps else [])} - {0})
        options = {str(each): f"{each} minutes" for each in minutes}
        options |= {_UNTIL_NEXT: "Until the next time", _MOMENTS: "They are moments: add up by quarter hour"}
        question = f"How long is the band that starts at each time in {self._title}?"
        doubt = f"In {self._title}, {doubt}" if doubt and not is_stated else ""
        length = self._account.decide(f"{self._key}.length", question, options, guess, doubt)
        if length == _MOMENTS:
            self.notes.append(f"The times in {self._title} were added up by quarter hour.")
            return {each: (each - each % _QUARTER, each - each % _QUARTER + _QUARTER) for each in starts}
        if length == _UNTIL_NEXT:
            ends = [*starts[1:], starts[-1] + (gaps[-1] if gaps else HOUR)]
            return {start: (start, end) for start, end in zip(starts, ends, strict=True)}
        if length != "60" or is_stated:
            self.notes.append(f"Each time in {self._title} was read as the start of {length} minutes.")
        return {each: (each, each + 60 * int(length)) for each in starts}


def _number_range(cell: Cell) -> tuple[str, str] | None:
    found = re.fullmatch(r"([\d.,]+) ?[-–] ?([\d.,]+)", text_of(cell))
    return (found[1], found[2]) if found else None


def _unit(cells: set[Cell | None], heading: Cell) -> tuple[str, str]:
    """The likeliest notation, and any doubt."""
    dates = [cell for cell in cells if cell and is_date(cell) and not is_written_time(cell)]
    if dates and all(map(hours_of_date, dates)):
        return "dates", ""
    parts = [part for cell in cells if cell is not None for part in _number_range(cell) or [cell]]
    bare = (part.replace(",", ".") if isinstance(part, str) else part for part in parts)
    values = {value for part in bare if (value := amount(part)) is not None}
    if says(heading, "afternoon") and not says(heading, "morning"):
        return "pm", ""
    if not values or (max(values) < 2 and not any(isinstance(part, str) for part in parts)):
        return "clock", ""
    if max(values) >= 100:
        is_packed = all(value % 100 < 60 and value % 5 == 0 and value < 4800 for value in values)
        is_minutes = says(heading, "minute") and max(values) < 48 * 60
        return "minutes" if is_minutes else "digits" if is_packed else "clock", ""
    hundredths = {round(value % 1 * 100) for value in values}
    if hundredths == {0}:
        return "clock", ""
    if hundredths <= {0, 25, 50, 75} or (max(hundredths) >= 60):
        if 0 not in hundredths and max(hundredths) < 60 and len(hundredths) == 1:
            example = min(values)
            return "dotted", f"{example:.2f} could be hours and minutes, or {clock(round(example * HOUR))}."
        return "decimal", ""
    return "dotted", ""


def _length(starts: list[int]) -> tuple[str, str]:
    """The likeliest length of bands that have only a start, and any doubt."""
    gaps = [later - one for one, later in pairwise(starts)]
    step = min(gaps, default=HOUR)
    if step >= HOUR:
        if len(gaps) > 2 and len(set(gaps)) == 1 and step > HOUR:
            return (
                "60",
                f"the times are {step // 60} minutes apart: each band could last an hour, or until the next.",
            )
        return "60", ""
    if step < 300 and len(set(gaps)) > 3:
        return _MOMENTS, ""
    # Gaps in the data are common, but a run of longer steps is a run of longer bands.
    has_longer = any(step < one == other <= HOUR for one, other in pairwise(gaps))
    if has_longer or step % 60 or any(gap % step for gap in gaps if gap < HOUR):
        return _UNTIL_NEXT, "the times are unevenly spaced, so the length of each band is not clear."
    return str(step // 60), ""
