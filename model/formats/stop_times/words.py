"""The words and signs that timetables use."""

import re
from functools import lru_cache
from typing import Literal

from model.formats.tables.cells import Cell, key_of, text_of

Event = Literal["arrival", "departure"]
Topic = Literal["trip", "block", "direction", "station", "km", "other"]

_NUMBER = "(no|nr|num|number|nummer|id|name|code|号|番号)?"
_TRIP = f"((train|trip|service|run|journey|working|course|zug|fahrt|tren|车次|列车|列車)s?{_NUMBER})"
_STATION = f"((station|stop|location|haltestelle|车站|站名|駅)s?{_NUMBER})"
_TOPICS: dict[Topic, re.Pattern[str]] = {
    "trip": re.compile(f"{_TRIP}{_STATION}?|no|nr|number|id|headcode"),
    "block": re.compile(f"(block|chain|diagram|vehicle|unit|set|trainset|rake|umlauf|车底|表号){_NUMBER}"),
    "direction": re.compile("dir|direction(id)?|richtung|sens|方向"),
    "station": re.compile(f"{_STATION}{_TRIP}?"),
    "km": re.compile("km|kms|kilomet(re|er)s?|(chainage|dist|distance)(in)?km|chainage|里程"),
    "other": re.compile(
        "(note|remark|comment|day|platform|mile|min|minute|total|operator|origin|destination)s?|type|pattern"
        "|from|to|via|line|route|date|seq|order|dist|distance|dwell(time)?s?|headway|duration|formedby|forms"
        "|(train|service|trip)type|(run|running|journey|travel|trip|total)time(s|mins?)?"
        "|(next|previous)(trip|train|service|departure|working).*|min(ute)?sfrom.*"
    ),
}
_EVENTS: dict[str, Event] = {
    **dict.fromkeys(("arr", "arrive", "arrives", "arrival", "an", "ank", "到", "到达", "着"), "arrival"),
    **dict.fromkeys(("dep", "depart", "departs", "departure", "ab", "abf", "发", "出发", "発"), "departure"),
}
# A capital A or D may be a station.
_INITIALS: dict[Cell, Event] = {"a": "arrival", "a.": "arrival", "d": "departure", "d.": "departure"}
_WITH_EVENT = re.compile(r"(.+?)[\s,:(\[–-]+(\w+\.?)[)\]]?")
_NO_CALL = re.compile(r"[-–—−|¦│｜.…·:_/\\~<>↓↑→←▼▲‖=*ǁ⋮レ\s]+|pass(es|ing)?|skips?|n/?a|nan|null|none", re.I)
_UP_OR_DOWN = {"0": re.compile(r"\bup\b|上行|上り", re.I), "1": re.compile(r"\b(down|dn)\b|下行|下り", re.I)}
# "Sun Valley" is no day.
_DAY_KINDS = {
    "weekdays": re.compile(r"\b(week ?days?|mon(day)?s?\W+(to\W+)?fri(day)?s?)\b|工作日|平日", re.I),
    "Saturdays": re.compile(r"\b(saturdays?\b|weekends?\b|sat\b(?! \w))|周末|休日", re.I),
    "Sundays": re.compile(r"\b(sundays?\b|weekends?\b|sun\b(?! \w))|周末|休日", re.I),
}
_WHOLE = re.compile(r"^(\d+)\.0$")
_DENIAL = re.compile(r"\b(no|not|except)\b", re.I)


@lru_cache(maxsize=4096)
def topic_of(label: Cell) -> Topic | None:
    """What the row or column under this label holds, if the label is a heading and not a name."""
    key = key_of(label)
    return next((topic for topic, pattern in _TOPICS.items() if pattern.fullmatch(key)), None)


@lru_cache(maxsize=4096)
def event_of(cell: Cell) -> Event | None:
    return _INITIALS.get(cell) or _EVENTS.get(key_of(cell))


def station_and_event(label: Cell) -> tuple[str, Event | None]:
    """The two parts of a label such as "Alder (arr)"."""
    found = _WITH_EVENT.fullmatch(text_of(label))
    event = found and event_of(found[2])
    return (found[1], event) if found and event else (text_of(label), None)


def is_no_call(cell: Cell) -> bool:
    """Whether this stands where a train passes or does not run."""
    return isinstance(cell, str) and (not cell or _NO_CALL.fullmatch(cell) is not None)


def label_of(cell: Cell) -> str:
    """The name of a block, train or direction. A program may have written 7 as 7.0."""
    return _WHOLE.sub(r"\1", text_of(cell))


def is_passing(cell: Cell) -> bool:
    """Whether this says that a time beside it is when the train passes."""
    return isinstance(cell, str) and cell.lower() in ("pass", "passes", "passing")


def direction_named(text: str) -> str:
    """A trip's `direction_id`, if the text says up or down and not both."""
    named = [direction for direction, pattern in _UP_OR_DOWN.items() if pattern.search(text)]
    return named[0] if len(named) == 1 else ""


def days_named(text: str) -> frozenset[str]:
    if _DENIAL.search(text):
        return frozenset()
    return frozenset(days for days, pattern in _DAY_KINDS.items() if pattern.search(text))
