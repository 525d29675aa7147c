"""A user's answers to what a GTFS feed needs, from flags or from the dialog."""

import datetime
from dataclasses import dataclass

from model.core.dates import parse_date
from model.core.scenario import Scenario
from model.formats.coordinates_table import with_coordinates
from model.formats.timetables.feed_details import Lack, ServiceDates, lacks
from model.validation.errors import InputError


@dataclass(frozen=True)
class Completed:
    """A scenario with the answers in it, ready for a feed unless something is still `lacking`."""

    scenario: Scenario
    dates: ServiceDates
    lacking: list[Lack]


def complete(
    scenario: Scenario,
    operator: dict[str, str | None],
    coordinates: tuple[bytes, str] | None,
    days: tuple[str | None, str | None],
) -> Completed:
    """`coordinates` is a table and its name. An answer of None leaves the scenario's own, or the default."""
    faults = []
    for key, answer in operator.items():
        try:
            if answer is not None:
                scenario = scenario.changed(operator={key: answer.strip() or None})
        except InputError as error:
            faults.append(Lack(key, str(error)))
    try:
        scenario = with_coordinates(scenario, *coordinates) if coordinates else scenario
    except InputError as error:
        faults.append(Lack("coordinates", str(error)))
    try:
        dates = ServiceDates.of(*map(_day, days))
    except InputError as error:
        dates = ServiceDates.of()
        faults.append(Lack("dates", str(error)))
    unreadable = {fault.detail for fault in faults}
    faults += [lack for lack in lacks(scenario, dates) if lack.detail not in unreadable]
    return Completed(scenario, dates, faults)


def _day(text: str | None) -> datetime.date | None:
    try:
        return None if text is None else parse_date(text)
    except ValueError as error:
        raise InputError(str(error)) from None
