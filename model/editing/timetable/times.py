"""One service with other times or other ends."""

from model.core.clock import clock
from model.core.plan import Call, Service
from model.core.scenario import Scenario
from model.core.timetable import keeps_trip_time, misfit, way_of
from model.core.track import Stretch, Track
from model.editing.lookup import require_stations
from model.editing.timetable.edits import LATEST_TIME
from model.validation.errors import InputError


def new_service(scenario: Scenario, name: str, origin: str, destination: str, departure: int) -> Service:
    """At the line's times, and with no chain yet."""
    stretch = _stretch(scenario.track, origin, destination)
    arrival = departure + round(scenario.running_factor(departure) * stretch.arrivals[-1])
    return _within_the_day(
        Service(
            id=name,
            direction=stretch.direction,
            origin=origin,
            destination=destination,
            departure=departure,
            arrival=arrival,
            chain=0,
        )
    )


def shifted(scenario: Scenario, service: Service, seconds: int) -> Service:
    """It keeps its own running times. It has calls for as long as the line's times would not give those."""
    if not seconds:
        return service
    stretch = _own_stretch(scenario.track, service)
    times = {"departure": service.departure + seconds, "arrival": service.arrival + seconds}
    moved = service.model_copy(update=times | {"calls": None})
    did_fit, fits = (keeps_trip_time(scenario, stretch, each) for each in (service, moved))
    calls = service.calls or (way_of(scenario, service) if did_fit and not fits else ())
    calls = [Call(station, arrival + seconds, departure + seconds) for station, arrival, departure in calls]
    if calls and not (fits and not did_fit and calls == way_of(scenario, moved)):
        moved = moved.model_copy(update={"calls": tuple(calls)})
    return _within_the_day(moved)


def time_at(scenario: Scenario, service: Service, station: str) -> int:
    """When it leaves or passes a station, or gets there if that is its last."""
    _own_stretch(scenario.track, service)
    require_stations(scenario.track, station)
    if station == service.destination:
        return service.arrival
    for call in way_of(scenario, service):
        if call.station == station:
            return call.departure
    raise InputError(f"{service.id} does not run through {station}.")


def with_ends(scenario: Scenario, service: Service, origin: str, destination: str) -> Service:
    """The calls that it keeps have their times, and new ones take the line's. It calls at both its ends."""
    track = scenario.track
    _own_stretch(track, service)
    stretch = _stretch(track, origin, destination)
    if stretch.direction != service.direction:
        raise InputError(f"{service.id} runs the other way, so it cannot run from {origin} to {destination}.")
    old = {call.station: call for call in way_of(scenario, service)}
    if old.keys().isdisjoint(track.names[at] for at in stretch.stations):
        raise InputError(
            f"{service.id} runs nowhere between {origin} and {destination}. Add a service there instead."
        )
    way = _continued(scenario, service, stretch, old)
    skipped = old.keys() - {call.station for call in service.calls or old.values()} - {origin, destination}
    calls = [call for call in way if call.station not in skipped]
    if origin != service.origin:
        calls[0] = calls[0]._replace(arrival=calls[0].departure)
    if destination != service.destination:
        calls[-1] = calls[-1]._replace(departure=calls[-1].arrival)
    called = {call.station for call in calls}
    ends = {"origin": origin, "destination": destination}
    times = {"departure": calls[0].departure, "arrival": calls[-1].arrival, "calls": None}
    closed = tuple(name for name in service.closed if name in called)
    plain = service.model_copy(update=ends | times | {"closed": closed})
    if not service.calls and keeps_trip_time(scenario, stretch, plain) and way_of(scenario, plain) == calls:
        return _within_the_day(plain)
    return _within_the_day(plain.model_copy(update={"calls": tuple(calls)}))


def _continued(scenario: Scenario, service: Service, stretch: Stretch, old: dict[str, Call]) -> list[Call]:
    """Times for each station of a stretch: the `old` ones, and the line's before and after those."""
    names = [scenario.track.names[at] for at in stretch.stations]
    factor = scenario.running_factor(service.departure)
    line = [
        Call(name, round(factor * arrival), round(factor * departure))
        for name, arrival, departure in zip(names, stretch.arrivals, stretch.departures, strict=True)
    ]
    kept = [at for at, name in enumerate(names) if name in old]
    first, last = kept[0], kept[-1]
    way = [old[names[at]] for at in kept]
    # Where it began or ended, it now stands for the line's dwell.
    if first and names[first] == service.origin:
        way[0] = way[0]._replace(arrival=way[0].departure - line[first].departure + line[first].arrival)
    if names[last] == service.destination != names[-1]:
        way[-1] = way[-1]._replace(departure=way[-1].arrival + line[last].departure - line[last].arrival)
    early, late = way[0].arrival - line[first].arrival, way[-1].departure - line[last].departure
    before = [Call(name, arrival + early, departure + early) for name, arrival, departure in line[:first]]
    after = [Call(name, arrival + late, departure + late) for name, arrival, departure in line[last + 1 :]]
    return before + way + after


def _stretch(track: Track, origin: str, destination: str) -> Stretch:
    require_stations(track, origin, destination)
    if origin == destination:
        raise InputError(f"A service needs two different ends, not {origin} twice.")
    if (stretch := track.stretch(origin, destination)) is None:
        raise InputError(f"No train can run from {origin} to {destination} without reversing.")
    return stretch


def _own_stretch(track: Track, service: Service) -> Stretch:
    if cause := misfit(track, service):
        raise InputError(f"{service.id} {cause}.")
    return _stretch(track, service.origin, service.destination)


def _within_the_day(service: Service) -> Service:
    calls = service.calls
    if (calls[0].arrival if calls else service.departure) < 0:
        raise InputError(f"{service.id} would start before {clock(0)}.")
    if (calls[-1].departure if calls else service.arrival) > LATEST_TIME:
        raise InputError(f"{service.id} would end after {clock(LATEST_TIME)}.")
    return service
