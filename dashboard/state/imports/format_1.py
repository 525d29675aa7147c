"""Open an import of format 1, which held only its trips' ends and their calls on the main path."""

import datetime
from dataclasses import replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any

from pydantic import Field

from model.core.fields import Format
from model.core.plan import Call, Plan, Service
from model.core.scenario import Scenario
from model.formats.importing.exact import import_day
from model.formats.importing.imported import Imported
from model.formats.importing.source_day import Notes, Site, SourceDay, Trip, Visit
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.records import Frozen


class _Day(Frozen):
    format: Format
    route: str
    date: datetime.date
    stations: tuple[str, ...]
    trips: tuple[Service, ...] = Field(min_length=1)
    fleet: int
    chains_inferred: bool


class _File(Frozen):
    format: Format
    scenario: Scenario
    published: _Day
    assumptions: tuple[str, ...]
    blocks: int


class ImportOfFormat1:
    """It reads as a `KeptImport`. The timetable is made when it is first wanted."""

    def __init__(self, data: Any) -> None:
        self.stored = validated(_File, data)
        self.name = f"{self.stored.published.route}, {self.stored.published.date}"
        self.assumptions, self.blocks = self.stored.assumptions, self.stored.blocks

    @property
    def scenario(self) -> Scenario:
        return self._imported.scenario

    @property
    def plan(self) -> Plan:
        return self._imported.plan

    @property
    def doubts(self) -> tuple[str, ...]:
        return self._imported.doubts

    @cached_property
    def _imported(self) -> Imported:
        day, line = self.stored.published, self.stored.scenario.line
        trips = [_trip(service) for service in day.trips]
        # Distances are known for the main path alone, and must be given for every station or for none.
        on_path = all(name in line.names for trip in trips for name in trip.stations)
        sites = {each.name: Site(each.lat, each.lon, each.km if on_path else None) for each in line.stations}
        least = min([self.stored.scenario.limits.turnaround[0], *_turnarounds(day.trips)])
        try:
            imported = import_day(SourceDay(self.name, trips, sites), Notes(), turnaround=least)
        except InputError as error:
            imported = self._along_the_main_path(error.faults[0])
        return replace(
            imported, plan=imported.plan.model_copy(update={"chains_inferred": day.chains_inferred})
        )

    def _along_the_main_path(self, cause: str) -> Imported:
        """As the day was drawn when it was imported: each run one way along the main path is a service."""
        day, scenario = self.stored.published, self.stored.scenario
        legs = [leg for service in day.trips for leg in _legs(service, scenario.line.names)]
        doubt = (
            f"This import cannot be shown exactly ({cause}). Its {len(day.trips):,} trips, which needed "
            f"{day.fleet} trains, are shown as their {len(legs):,} runs along the main path."
        )
        plan = Plan(format=2, name="Today", services=tuple(legs))
        return Imported(scenario, plan, (doubt,), self.assumptions, len(day.trips), self.blocks)


def _trip(service: Service) -> Trip:
    visits = [Visit(*call) for call in service.calls or ()]
    if not visits or visits[0].station != service.origin:
        visits.insert(0, Visit(service.origin, service.departure, service.departure))
    if visits[-1].station != service.destination or len(visits) == 1:
        visits.append(Visit(service.destination, service.arrival, service.arrival))
    return Trip(service.id, str(service.chain), "0" if service.direction == "up" else "1", tuple(visits))


def _turnarounds(services: tuple[Service, ...]) -> list[int]:
    in_chains = pairwise(sorted(services, key=lambda each: (each.chain, each.departure)))
    return [max(0, then.departure - one.arrival) for one, then in in_chains if one.chain == then.chain]


def _legs(service: Service, path: tuple[str, ...]) -> list[Service]:
    def is_up(step: tuple[Call, Call]) -> bool:
        return path.index(step[0].station) < path.index(step[1].station)

    legs: list[Service] = []
    for up, group in groupby(
        pairwise(call for call in service.calls or () if call.station in path), key=is_up
    ):
        steps = list(group)
        first, last = steps[0][0], steps[-1][1]
        legs.append(
            Service(
                id=f"{service.id} ({len(legs) + 1})" if legs else service.id,
                direction="up" if up else "down",
                origin=first.station,
                destination=last.station,
                departure=first.departure,
                arrival=last.arrival,
                chain=service.chain,
                calls=(first, *(after for _, after in steps)),
            )
        )
    return legs
