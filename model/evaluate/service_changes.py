"""What differs between two timetables, service by service. A service is known by its id."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from model.core.plan import Plan, Service
from model.core.scenario import Scenario
from model.core.timetable import service_groups

# A service is moved if all its times shift alike, and retimed if it keeps only its stops.
Kind = Literal["Moved", "Retimed", "Re-routed", "Added", "Cancelled"]


class ServiceChange(NamedTuple):
    """`service` is as it now runs, unless it is cancelled. `old` and `new` are its departures."""

    kind: Kind
    service: Service
    old: int | None
    new: int | None
    old_ends: tuple[str, str] | None = None

    @property
    def move(self) -> int | None:
        """Seconds later. None if the two departures are not of the same route."""
        if self.old is None or self.new is None or self.kind == "Re-routed":
            return None
        return self.new - self.old

    @property
    def description(self) -> str:
        return self.kind + (f" (was {' to '.join(self.old_ends)})" if self.old_ends else "")


class _Run(NamedTuple):
    """`stops` are each station called at, and whether it is open. `times` count from the departure."""

    service: Service
    stops: tuple[tuple[str, bool], ...]
    times: bytes


def service_changes(earlier: tuple[Scenario, Plan], later: tuple[Scenario, Plan]) -> list[ServiceChange]:
    """In order of departure. A change of chain alone is not listed."""
    before, after = dict(_runs(*earlier)), dict(_runs(*later))
    changes = [
        ServiceChange("Cancelled", run.service, run.service.departure, None)
        for name, run in before.items()
        if name not in after
    ]
    changes += filter(None, (_change(before.get(name), run) for name, run in after.items()))
    return sorted(changes, key=lambda each: (each.service.departure, each.service.id))


def _change(before: _Run | None, after: _Run) -> ServiceChange | None:
    service = after.service
    if before is None:
        return ServiceChange("Added", service, None, service.departure)
    old, new = before.service.departure, service.departure
    if before.stops != after.stops:
        ends = before.service.origin, before.service.destination
        same_ends = ends == (service.origin, service.destination)
        return ServiceChange("Re-routed", service, old, new, None if same_ends else ends)
    if before.times != after.times:
        return ServiceChange("Retimed", service, old, new)
    return ServiceChange("Moved", service, old, new) if old != new else None


def _runs(scenario: Scenario, plan: Plan) -> Iterator[tuple[str, _Run]]:
    names = scenario.track.names
    for group in service_groups(scenario, plan.services):
        calls = zip(group.stretch.stations, group.stops, group.open.tolist(), strict=True)
        stops = tuple((names[at], is_open) for at, stop, is_open in calls if stop)
        arrivals, departures = group.arrivals[:, group.stops][:, 1:], group.departures[:, group.stops][:, :-1]
        for service, *times in zip(group.services, arrivals, departures, strict=True):
            yield (
                service.id,
                _Run(service, stops, b"".join((each - service.departure).tobytes() for each in times)),
            )
