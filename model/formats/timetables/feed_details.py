"""What a GTFS feed needs beyond a plan, and what a scenario lacks of it."""

import datetime
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, Self
from zoneinfo import available_timezones

from model.core.line import Station
from model.core.scenario import Operator, Scenario
from model.validation.phrases import did_you_mean, some

_MAX_NAMED = 5
_WEB_ADDRESS = re.compile(
    r"https?://([^\W_][\w-]*\.)+[^\W\d_][\w-]+(:\d{1,4})?([/?#][^\s<>\"]*)?", re.IGNORECASE
)


class ServiceDates(NamedTuple):
    """The plan runs on every day from `first` to `last`."""

    first: datetime.date
    last: datetime.date

    @classmethod
    def of(cls, first: datetime.date | None = None, last: datetime.date | None = None) -> Self:
        """By default from today, and for a year."""
        first = first or datetime.date.today()
        return cls(first, last or first + min(datetime.timedelta(days=364), datetime.date.max - first))


class Lack(NamedTuple):
    """`detail` is a key of `Operator`, "coordinates" or "dates"."""

    detail: str
    cause: str


def lacks(scenario: Scenario, dates: ServiceDates) -> list[Lack]:
    """Everything that stands in the way of a valid feed."""
    found = [*_operator_lacks(scenario.operator)]
    if unplaced := [station.name for station in scenario.track.stations if not is_placed(station)]:
        found.append(Lack("coordinates", f"No coordinates for {some(unplaced, _MAX_NAMED)}"))
    if dates.last < dates.first:
        found.append(Lack("dates", f"The last day, {dates.last}, is before the first, {dates.first}"))
    return found


def is_placed(station: Station) -> bool:
    """A point at a pole, or in the sea at 0, 0, is only a stand-in, and validators refuse it."""
    if station.lat is None or station.lon is None:
        return False
    return abs(station.lat) < 89 and max(abs(station.lat), abs(station.lon)) > 1


@cache
def time_zones() -> list[str]:
    # The names without a region include some that only this computer knows, such as "localtime".
    return sorted(name for name in available_timezones() if "/" in name or name == "UTC")


def _operator_lacks(operator: Operator) -> Iterator[Lack]:
    if not operator.name:
        yield Lack("name", "The operator's name is missing")
    if not operator.url:
        yield Lack("url", "The operator's web address is missing")
    elif not _WEB_ADDRESS.fullmatch(operator.url):
        yield Lack("url", f'"{operator.url}" is not a full web address, such as https://example.org')
    if not operator.timezone:
        yield Lack("timezone", "The time zone, such as Europe/Paris, is missing")
    elif operator.timezone not in time_zones():
        hint = did_you_mean(operator.timezone, time_zones()) or ", such as Europe/Paris"
        yield Lack("timezone", f'"{operator.timezone}" is not the name of a time zone{hint}')
