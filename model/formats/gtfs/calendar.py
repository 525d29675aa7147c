"""The dates on which trips run: calendar.txt and calendar_dates.txt."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

from model.formats.gtfs.feed import Feed
from model.validation.errors import InputError

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAYS_LISTED_AT_EACH_END = 400


class _Weekly(NamedTuple):
    days: range  # as ordinals
    weekdays: tuple[bool, ...]


class Calendar:
    def __init__(self, feed: Feed) -> None:
        if not (feed.has("calendar.txt") or feed.has("calendar_dates.txt")):
            raise InputError("The feed has no calendar.txt or calendar_dates.txt, so no trip has a date")
        self._weekly: defaultdict[str, set[_Weekly]] = defaultdict(set)
        self._exceptions: defaultdict[str, dict[date, bool]] = defaultdict(dict)
        for row in feed.rows("calendar.txt", "service_id", "start_date", "end_date", *_WEEKDAYS):
            with feed.faults:
                days = range(row.date("start_date").toordinal(), row.date("end_date").toordinal() + 1)
                weekdays = tuple(row.choice(weekday, "0", "1") == "1" for weekday in _WEEKDAYS)
                self._weekly[row["service_id"]].add(_Weekly(days, weekdays))
        for row in feed.rows("calendar_dates.txt", "service_id", "date", "exception_type"):
            with feed.faults:
                added = row.choice("exception_type", "1", "2") == "1"
                self._exceptions[row["service_id"]][row.date("date")] = added

    def knows(self, service: str) -> bool:
        return bool(self._weekly[service] or self._exceptions[service])

    def runs(self, service: str, day: date) -> bool:
        if day in self._exceptions[service]:
            return self._exceptions[service][day]
        return any(day.toordinal() in days and on[day.weekday()] for days, on in self._weekly[service])

    def dates(self, service: str) -> list[date]:
        """Of a calendar that runs for years, only the dates near its two ends."""
        candidates = set(self._exceptions[service])
        for days, _ in self._weekly[service]:
            ends = {*days[:_DAYS_LISTED_AT_EACH_END], *days[-_DAYS_LISTED_AT_EACH_END:]}
            candidates.update(map(date.fromordinal, ends))
        return [day for day in candidates if self.runs(service, day)]
