"""What a table's cell means, however it was typed. A cell that makes no sense raises ValueError."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable

from model.core.clock import DAY, HOUR, parse_clock, parse_duration

Cell = str | float  # only a workbook holds numbers; its times are turned into text

_SPACING = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_WITH_DECIMAL_MARK = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group}]\d{{2,3}})*[{group}]\d{{3}})(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_TIME = re.compile(r"(\d{1,2})(?:[:.h](\d\d)(:\d\d)?)?\s*(?:([ap])\.?m\.?|h|hrs)?", re.IGNORECASE)
_WITH_HOURS = re.compile(r"\d{1,3}:[0-5]\d:[0-5]\d")
_RANGE = re.compile(r"\s*(?:[-–—~－～]|\bto\b)\s*", re.IGNORECASE)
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
    """Reads these cells as seconds: `150`, `2:30`, `0:02:30` or a workbook's fraction of a day.

    A spreadsheet takes a typed 2:30 for two and a half hours. That has happened if the times are all whole
    minutes, and one is as long as `beyond_belief`.
    """
    times = [parse_duration(str(cell)) for cell in cells if _WITH_HOURS.fullmatch(str(cell))]
    slipped = max(times, default=0) >= beyond_belief and not any(time % 60 for time in times)

    def seconds(cell: Cell) -> float:
        text = text_of(cell).translate(_FULL_WIDTH)
        if slipped and _WITH_HOURS.fullmatch(text):
            return parse_duration(text) // 60
        try:
            value = number(cell, decimal_mark([cell]) or ".")
        except ValueError:
            return parse_duration(text)
        return round(value * DAY) if 0 < value < HOUR / DAY else value

    return seconds


def time_of_day(cell: Cell) -> int:
    """Seconds after midnight of `7`, `7:00`, `07:00:00`, `7 pm` or a workbook's fraction of a day."""
    if isinstance(cell, float) and 0 < cell < 2 and not cell.is_integer():
        return round(cell * DAY)
    found = _TIME.fullmatch(re.sub(r"[.,]0+$", "", text_of(cell).translate(_FULL_WIDTH)))
    if not found or int(found[1]) > (12 if found[4] else 48):
        raise ValueError(f'"{text_of(cell)}" is not a time of day; write it like 7 or 07:30')
    hour = int(found[1]) % 12 + (12 if found[4] in "pP" else 0) if found[4] else int(found[1])
    return parse_clock(f"{hour}:{found[2] or '00'}{found[3] or ''}")


def period(start: Cell, end: Cell | None = None) -> tuple[int, int]:
    """A start and an end. Alone, `start` is a range such as `7:00-7:30`, or the beginning of an hour."""
    if end is None and isinstance(start, str) and len(ends := _RANGE.split(start)) == 2 and all(ends):
        start, end = ends
    first = time_of_day(start)
    if end is None or key_of(end) == "lasttrain":
        return first, first + HOUR
    last = time_of_day(end)
    if last % HOUR in (HOUR - 60, HOUR - 1) and first % 300 == 0:  # 07:00 to 07:59 is the whole hour
        last += -last % HOUR
    if first - last >= DAY / 2:  # 23:00 to 00:00
        last += DAY
    if last <= first:
        raise ValueError(f"{text_of(start)} to {text_of(end)} does not end after it starts")
    return first, last
