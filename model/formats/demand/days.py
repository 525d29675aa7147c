"""One day from a file that has several, or that splits its passengers in some other way."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from model.core.clock import HOUR
from model.core.dates import ORDERS, date_readings
from model.formats.demand.records import Layout, Record
from model.formats.demand.totals import WHY, totals_among
from model.formats.demand.words import says
from model.formats.tables.account import Account
from model.formats.tables.cells import Cell, is_total
from model.validation.phrases import some

_ADD, _AVERAGE, _WEEKDAYS = "add", "average", "weekdays"
_NIGHT_ENDS = 4 * HOUR
_MAX_OFFERED = 400


def dates_of(texts: Iterable[str]) -> dict[str, date]:
    """Empty unless all are dates. Day and month go in the order that keeps them closest together."""
    readings = {text: date_readings(text) for text in texts if text}
    orders = [order for order in ORDERS if readings and all(order in each for each in readings.values())]
    whole = [{text: each[order] for text, each in readings.items()} for order in orders]
    return min(whole, key=lambda days: max(days.values()) - min(days.values()), default={})


def one_day(layout: Layout, account: Account) -> None:
    """Leave the records of the average day, or of the chosen one."""
    texts = {each.day for each in layout.records} - {""}
    if len(texts) < 2:
        return
    if len(others := {text for text in texts if not date_readings(text)}) < len(texts) / 2 and others:
        for text in sorted(others):
            account.leave_out(f'the rows of "{text}"', "that is not one of the dates")
        layout.records, texts = [each for each in layout.records if each.day not in others], texts - others
    dates = dates_of(texts)
    day_of = {text: str(dates.get(text, text)) for text in texts}
    by_day = {day_of[each.day] for each in layout.records if each.day and not _is_at_night(each)}
    # A date that has only the small hours is the end of the day before.
    for text, day in dates.items():
        if day > date.min and str(day) not in by_day and (eve := str(day - timedelta(days=1))) in by_day:
            day_of[text] = eve
    days = sorted(set(day_of.values()))
    if len(days) < 2:
        layout.notes.append(
            "The date that has only the hours after midnight was read as part of the day before."
        )
        return
    weekdays = [day for day in days if dates and date.fromisoformat(day).weekday() < 5]
    options = {_AVERAGE: f"The average of all {len(days)} dates"}
    if 1 < len(weekdays) < len(days):
        options[_WEEKDAYS] = f"The average of the {len(weekdays)} from Monday to Friday"
    options |= {day: f"{date.fromisoformat(day):%A} {day}" if dates else day for day in days[:_MAX_OFFERED]}
    chosen = account.decide("days", "Which day is wanted?", options, _AVERAGE)
    used = {_AVERAGE: days, _WEEKDAYS: weekdays}.get(chosen, [chosen])
    kept = {"", *(text for text, day in day_of.items() if day in used)}
    layout.records = _divided([each for each in layout.records if each.day in kept], len(used))
    if chosen == _AVERAGE:
        mixed = ", with weekdays and weekends together" if 0 < len(weekdays) < len(days) else ""
        layout.notes.append(f"The file covers {len(days)} dates; this is their average day{mixed}.")
    else:
        layout.notes.append(f"The file covers {len(days)} dates. Used: {options[chosen]}.")


def _is_at_night(record: Record) -> bool:
    return record.period is not None and record.period[0] < _NIGHT_ENDS


def _divided(records: list[Record], days: int) -> list[Record]:
    return records if days == 1 else [Record(*each[:5], each.passengers / days) for each in records]


def settle_group(layout: Layout, index: int, account: Account, key: str, title: str, heading: Cell) -> None:
    """Add, average or choose among the rows that differ in one of the `groups`, such as a kind of day."""
    values = list(dict.fromkeys(each.groups[index] for each in layout.records))
    if len(values) < 2:
        return
    entries = [
        (each.groups[index], (*each[:4], each.groups[:index], each.groups[index + 1 :]), each.passengers)
        for each in layout.records
    ]
    totals = {*filter(is_total, values), *(totals_among(entries, set(values)) if len(values) > 2 else ())}
    parts = [value for value in values if value not in totals]
    guess, is_sure = _likeliest(parts, heading, is_summed=bool(totals))
    options = {_ADD: "Add them up", _AVERAGE: "Take their average"}
    only = {(value or "(empty)")[:200]: value for value in values[:_MAX_OFFERED] if value not in options}
    options |= {name: f'Only "{name}"' for name in only}
    named = some([f'"{value}"' for value in parts], 4)
    doubt = f"The rows are split by {title} into {named}, which could be parts of one day or different days."
    guess = guess if guess in options else _ADD
    chosen = account.decide(
        key, f"What of the rows that differ in {title}?", options, guess, "" if is_sure else doubt
    )
    used = {only[chosen]} if chosen in only else set(parts)
    records = [each for each in layout.records if each.groups[index] in used]
    layout.records = _divided(records, len(used) if chosen == _AVERAGE else 1)
    for value in (value for value in values if value not in used):
        account.leave_out(
            f'the rows of "{value}"', WHY if value in totals else f'only "{chosen}" is used', key
        )
    if chosen not in only and not account.decisions[key].doubt:
        layout.notes.append(
            f"The rows of {named} in {title} were {'added up' if chosen == _ADD else 'averaged'}."
        )


def _likeliest(values: list[str], heading: Cell, *, is_summed: bool) -> tuple[str, bool]:
    """What to do with them, and whether that is beyond doubt."""
    if len(weekdays := [value for value in values if says(value, "weekday")]) == 1:
        return weekdays[0], True
    if says(heading, "date"):
        return _AVERAGE, all(value.isdecimal() for value in values) and max(map(len, values)) <= 2
    if weekdays or any(says(value, "day") or re.fullmatch(r"(19|20)\d\d", value) for value in values):
        return _AVERAGE, False
    return _ADD, is_summed or says(heading, "part") or any(
        says(value, "part") or says(value, "kind") for value in values[:20]
    )
