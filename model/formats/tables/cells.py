"""What a table's cell means, however it was typed. A cell that makes no sense raises ValueError."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable

from model.core.clock import (
    DAY,
    HOUR,
    Notation,
    WrittenTime,
    bare_time,
    clock,
    parse_duration,
    plain_text,
    written_duration,
    written_time,
)
from model.core.dates import date_readings

Cell = str | float  # only a workbook holds numbers; its times are turned into text

_SPACING = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_WITH_DECIMAL_MARK = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group}]\d{{2,3}})*[{group}]\d{{3}})(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_WITH_HOURS = re.compile(r"\d{1,3}:[0-5]\d:[0-5]\d(?: ?am)?")
_DATED = re.compile(
    r"(.{6,40}?)(?:(?<=\d)t|,? (?:- |at |um )?|(?<=日))"
    r"((?:[^\W\d]{2} ?)?\d\d?(?:[:h時时点시]|\.\d\d| ?[ap]m|$).*)"
)
_UTC_OFFSET = re.compile(r"(:\d\d:\d\d(?:\.\d+)?) ?[-+](?:0\d|1[0-4])(?::?(?:00|30|45))?$")
_UTC = re.compile(r"(?<=\d) ?(?:z|utc)$")
_RANGE = re.compile(
    r"[-‐‒–—―−ー~〜/→至到]|\.\.|から|부터| (?:to|till|until|bis|à|a|às|até|hasta|alle|tot|do|до) "
)
_AROUND_RANGE = re.compile(r"^(?:from|von|de|das|dalle|van|od|с|\[) ?| ?(?:まで|까지|[)\[\]])$")
_PACKED = re.compile(r"\d{3,4}")
_MAX_TIME_LETTERS = 100
_LAST_HOUR = 48
_HALF_DAY = DAY // 2
# Digits and signs as a Chinese or Japanese keyboard types them.
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_TOTALS = {"total", "totals", "sum", "grandtotal", "subtotal", "allstations", "合计", "总计"}


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def key_of(cell: Cell) -> str:
    """A heading or name without its case, spacing and punctuation."""
    text = unicodedata.normalize("NFKC", text_of(cell)).casefold()
    return "".join(letter for letter in text if unicodedata.category(letter)[0] in "LMN")


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and key_of(cell) in _TOTALS


def is_remarks(heading: Cell) -> bool:
    return key_of(heading).removesuffix("s") in ("remark", "note", "comment", "meaning")


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that most of these cells show beyond doubt, if any does."""
    votes = dict.fromkeys(".,", 0)
    for cell in cells:
        if isinstance(cell, str) and len(readings := _readings(cell)) == 1:
            votes[next(iter(readings))] += 1
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def number(cell: Cell, mark: str | None) -> float:
    """`mark` settles a number such as 1,234, which can be read in two ways."""
    readings = _readings(cell) if isinstance(cell, str) else {".": cell}
    values = set(readings.values())
    if not values or not all(map(math.isfinite, values)):
        raise ValueError(f'"{text_of(cell)}" is not a number')
    if len(values) == 1:
        return values.pop()
    if mark is None:
        raise ValueError(
            f'"{cell}" could be {min(values):g} or {max(values):g}; write it without a thousands separator'
        )
    return readings[mark]


def _readings(text: str) -> dict[str, float]:
    """The number under each decimal mark that makes sense of it."""
    text = _SPACING.sub("", text.translate(_FULL_WIDTH)).replace("−", "-").removesuffix("%").strip()
    return {
        mark: float(text.replace(group, "").replace(mark, "."))
        for mark, group in (".,", ",.")
        if _WITH_DECIMAL_MARK[mark].fullmatch(text)
    }


def duration_reader(cells: Iterable[Cell], beyond_belief: int = HOUR) -> Callable[[Cell], float]:
    """Reads these cells as seconds: a number as it is, any `written_duration`, or a fraction of a day.

    A spreadsheet takes a typed 2:30 for two and a half hours. That has happened if the times are all whole
    minutes, and one is as long as `beyond_belief`.
    """
    times = [time for cell in cells if (time := _with_hours(cell)) is not None]
    slipped = max(times, default=0) >= beyond_belief and not any(time % 60 for time in times)

    def seconds(cell: Cell) -> float:
        if (time := _with_hours(cell)) is not None:
            return time // 60 if slipped else time
        try:
            value = number(cell, decimal_mark([cell]) or ".")
        except ValueError:
            return parse_duration(text_of(cell))
        return round(value * DAY) if 0 < value < HOUR / DAY else value

    return seconds


def _with_hours(cell: Cell) -> int | None:
    """Seconds in 0:02:30, which a spreadsheet may also write as 12:02:30 AM."""
    time = isinstance(cell, str) and _WITH_HOURS.fullmatch(plain_text(cell)) and written_time(cell)
    return time.seconds if time else None


def date_and_time(cell: Cell) -> tuple[str, str]:
    """The text of a cell's date, for `core.dates`, and that of its time or range. Either may be empty."""
    text = text_of(cell)
    if isinstance(cell, str) and len("1/1/26") <= len(text) <= _MAX_TIME_LETTERS and not written_time(text):
        if date_readings(text):
            return text, ""
        if (found := _DATED.fullmatch(plain_text(text))) and date_readings(found[1]):
            return found[1], _UTC_OFFSET.sub(r"\1", found[2])
    return "", text


def time_of_day(cell: Cell, notation: Notation | None = None) -> int:
    """Seconds after midnight of any `written_time`, alone or after a date, or of a fraction of a day.

    Bare numbers are read in the `notation` of their column. Without one, 7, 7.30 and 0730 are times,
    but 730 and 1200 are not: they could as well be counts.
    """
    return _time(cell, notation).seconds


def _time(cell: Cell, notation: Notation | None) -> WrittenTime:
    if isinstance(cell, float) and 0 < cell < 2 and not cell.is_integer() and not notation:
        return WrittenTime(round(cell * DAY))
    day, text = date_and_time(cell)
    if day and _UTC.search(text):
        raise ValueError(f'"{cell}" is in UTC; write it in local time, without the Z or UTC')
    if notation and (seconds := bare_time(text, notation)) is not None:
        time: WrittenTime | None = WrittenTime(seconds, is_bare=True)
    else:
        text = re.sub(r"[.,]0+$", "", plain_text(text))
        time = None if _PACKED.fullmatch(text) and not re.match(r"0...", text) else written_time(text)
    if not time or time.seconds // HOUR > _LAST_HOUR:
        raise ValueError(f'"{text_of(cell)}" is not a time of day; write it like 7 or 07:30')
    return time


def range_ends(cell: Cell) -> tuple[str, str] | None:
    """The two times of a range such as `7:00-7:30`, `0700〜0730`, `5 to 6 pm` or an ISO interval."""
    if not isinstance(cell, str) or len(cell) > _MAX_TIME_LETTERS or _is_time(cell):
        return None
    text = _AROUND_RANGE.sub("", plain_text(cell))
    for sign in _RANGE.finditer(text):
        start, end = text[: sign.start()].strip(), text[sign.end() :].strip()
        if sign[0] == "/" and ":" not in start:
            continue
        if _PACKED.fullmatch(start) and re.match(r"\d{3}", end) and re.search(r"[05]\D+\d+[0459]\D*$", text):
            start, end = (f"{each} h" if each.isdecimal() else each for each in (start, end))
        if end.startswith("pt") and _is_time(start) and (length := written_duration(end)):
            return start, clock(time_of_day(start) + length)
        if _is_time(start) and (_is_time(end) or key_of(end) == "lasttrain"):
            return start, end
    return None


def _is_time(text: str) -> bool:
    try:
        time_of_day(text)
    except ValueError:
        return False
    return True


def period(start: Cell, end: Cell | None = None, notation: Notation | None = None) -> tuple[int, int]:
    """A start and an end. Alone, `start` is a range (see `range_ends`), or the beginning of an hour."""
    if end is None and (ends := range_ends(start)):
        start, end = ends
    opening = _time(start, notation)
    if end is None or key_of(end) == "lasttrain":
        return opening.seconds, opening.seconds + HOUR
    first, last = _sharing_am_or_pm(opening, _time(end, notation))
    last = _exclusive_end(first, last)
    days = _days_between(start, end)
    if days or first - last >= _HALF_DAY:  # 23:00 to 00:00
        last += DAY * (days or 1)
    if last <= first:
        raise ValueError(f"{text_of(start)} to {text_of(end)} does not end after it starts")
    if days and last - first > DAY:
        raise ValueError(f"{text_of(start)} to {text_of(end)} is longer than a day")
    return first, last


def _sharing_am_or_pm(start: WrittenTime, end: WrittenTime) -> tuple[int, int]:
    """In 5-6 pm and 11-1 pm, the end that does not say which is the nearest that it can be to the other."""
    first, last = start.seconds, end.seconds
    if end.says_am_or_pm and not start.says_am_or_pm and HOUR <= first < _HALF_DAY + HOUR:
        first = (last - ((last - first) % _HALF_DAY or _HALF_DAY)) % DAY
    elif start.says_am_or_pm and not end.says_am_or_pm and HOUR <= last < _HALF_DAY + HOUR:
        last = first + ((last - first) % _HALF_DAY or _HALF_DAY)
    return first, last


def _exclusive_end(first: int, last: int) -> int:
    """07:00 to 07:14 is a whole quarter of an hour, and 07:00 to 07:59:59 a whole hour."""
    for end in (last + 1, last + 60):
        is_band = end - first in (300, 600, 900, 1200, 1800) and first % (end - first) == 0
        if first % 300 == 0 and (is_band or end % (HOUR // 4) == 0):
            return end
    return last


def _days_between(start: Cell, end: Cell) -> int:
    first, last = (date_readings(date_and_time(cell)[0]) for cell in (start, end))
    return min(((last[order] - first[order]).days for order in first if order in last), key=abs, default=0)
