"""The date on which routes run the most trips."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import NamedTuple

_MAX_CANDIDATES = 20


class RunningDates(NamedTuple):
    first: date
    last: date
    busiest: date


def running_dates(trips: Mapping[str, int], dates_of: Callable[[str], Iterable[date]]) -> RunningDates | None:
    """From the trips under each service_id. None if they never run.

    The busiest is the first weekday with the most trips; a weekend day only if no weekday has any.
    """
    services = defaultdict(list)
    for service in trips:
        for day in dates_of(service):
            services[day].append(service)
    if not services:
        return None
    first_of: dict[frozenset[str], date] = {}
    for day in sorted([day for day in services if day.weekday() < 5] or services):
        first_of.setdefault(frozenset(services[day]), day)
    totals = {running: sum(trips[service] for service in running) for running in first_of}
    ranked = sorted(totals, key=lambda running: -totals[running])
    busiest = next((each for each in ranked[:_MAX_CANDIDATES] if not _is_doubled(each, totals)), ranked[0])
    return RunningDates(min(services), max(services), first_of[busiest])


def _is_doubled(running: frozenset[str], totals: Mapping[frozenset[str], int]) -> bool:
    """Whether these services are two whole timetables, as where one ends on the day that the next begins."""
    for part, trips in totals.items():
        rest = totals[running] - trips
        if part < running and (rest == trips or (running - part in totals and trips / 2 < rest <= trips)):
            return True
    return False
