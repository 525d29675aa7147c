"""Dates as people write them. 02/03/2026 has two readings, and neither is chosen here."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from typing import Literal

from model.core.clock import plain_text

Order = Literal["day-first", "month-first"]
ORDERS: tuple[Order, Order] = ("day-first", "month-first")

_MAX_LETTERS = 60
# How each month's name begins, in the commoner European languages.
_MONTHS = [
    re.compile(starts)
    for starts in (
        "jan|jän|ene|gen|янв",
        "feb|f[eé]v|фев",
        "mar|mär|mrz|maa|mrt|мар",
        "apr|avr|abr|апр",
        "ma[yig]|mei|ма[йя]",
        "jun|juin|giu|июн",
        "jul|juil|lug|июл",
        "aug|ao[uû]|ago|авг",
        "se[pt]|сен",
        "o[ck]t|ott|out|окт",
        "nov|ноя",
        "d[eé][cz]|dic|дек",
    )
]
_WORD = r"[^\W\d_]{2,12}"
_WEEKDAY = re.compile(rf"^{_WORD}(?:-feira)?\.?,? | ?\([^\W\d_]{{1,12}}\.?\)$|,? {_WORD}\.?$")
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?) ?[.日일号]?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?")
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|\.)?"
_NAMED = [
    re.compile(rf"{_DAY}(?: de |[-/ ])?(?P<month>{_WORD})\.?,?(?: de |[-/ ])?(?P<year>\d{{4}}|\d\d)"),
    re.compile(rf"(?P<month>{_WORD})\.? {_DAY},? (?P<year>\d{{4}})"),
]


def parse_date(text: str, order: Order | None = None) -> date:
    """Raises ValueError, also for a date with two readings and no `order`."""
    readings = date_readings(text)
    if not readings or (order and order not in readings):
        raise ValueError(f'"{text}" is not a date; write it as year, month and day, like 2026-03-11')
    first, *others = sorted({readings[order]} if order else set(readings.values()))
    if others:
        raise ValueError(f'"{text}" could be {first} or {others[0]}; write it as one of those')
    return first


def date_orders(texts: Iterable[str]) -> list[Order]:
    """The orders that make sense of all these dates: one if that is settled or makes no difference."""
    readings = [found for text in set(texts) if (found := date_readings(text))]
    orders = [order for order in ORDERS if all(order in each for each in readings)]
    return orders if any(len(set(each.values())) > 1 for each in readings) else orders[:1]


def date_readings(text: str) -> dict[Order, date]:
    """The date under each order that makes sense of it; empty if it is no date."""
    with suppress(ValueError):
        return dict.fromkeys(ORDERS, date.fromisoformat(text.strip()))
    if len(text) > _MAX_LETTERS:
        return {}
    text = plain_text(text)
    return _readings(text) or _readings(_WEEKDAY.sub("", text, count=1))


def _readings(text: str) -> dict[Order, date]:
    if found := _YEAR_FIRST.fullmatch(text):
        return _valid(ORDERS, found[1], int(found[2]), found[3])
    if found := _YEAR_LAST.fullmatch(text):
        first, mark, second, year = found.groups()
        if mark == ".":  # where dates have points, the day comes first
            return _valid(ORDERS, year, int(second), first)
        return _valid(ORDERS[:1], year, int(second), first) | _valid(ORDERS[1:], year, int(first), second)
    for pattern in _NAMED:
        if found := pattern.fullmatch(text):
            month = next((at for at, name in enumerate(_MONTHS, start=1) if name.match(found["month"])), 0)
            return _valid(ORDERS, found["year"], month, found["day"])
    return {}


def _valid(orders: Iterable[Order], year: str, month: int, day: str) -> dict[Order, date]:
    try:
        return dict.fromkeys(orders, date(int(year) + (2000 if len(year) == 2 else 0), month, int(day)))
    except ValueError:
        return {}
