"""When each service is at each station."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import attrgetter, itemgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from model.core.arrays import Flags, Ints
from model.core.fields import Direction
from model.core.plan import Call, Service
from model.core.scenario import Scenario
from model.core.track import Stretch, Track

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class ServiceGroup:
    """The services that call at the same stations, in order of departure.

    Columns follow `stretch.stations`. A train `stops` where it has a call, and passengers may board and
    alight where that is `open`. `short` services do not run from one end of the track to another.
    """

    stretch: Stretch
    stops: Flags
    open: Flags
    short: bool
    services: tuple[Service, ...]
    #: Whether services without calls spread the time that they take over the line's times.
    scaled: bool

    @property
    def direction(self) -> Direction:
        return self.stretch.direction

    @property
    def empty(self) -> bool:
        return not self.open.any()

    @property
    def arrivals(self) -> Ints:
        """Service by station. Where a train passes without a call, its time is interpolated."""
        return self._times[0]

    @property
    def departures(self) -> Ints:
        """As `arrivals`. A first call may arrive before the service's departure, and a last leave later."""
        return self._times[1]

    def departures_from(self, column: int) -> Ints:
        """One column of `departures`, without the cost of the others where the line's times hold."""
        if self.services[0].calls or self.scaled:
            return self.departures[:, column]
        return self._starts + self.stretch.departures[column]

    @cached_property
    def _starts(self) -> Ints:
        return np.array([service.departure for service in self.services], dtype=np.int64)

    @cached_property
    def _times(self) -> Ints:
        times = self._stated_times() if self.services[0].calls else self._line_times()
        times.flags.writeable = False
        return times

    def _line_times(self) -> Ints:
        offsets = np.array([self.stretch.arrivals, self.stretch.departures], dtype=np.int64)[:, None]
        if self.scaled:
            taken = np.array([service.arrival for service in self.services]) - self._starts
            offsets = np.rint(offsets * (taken / self.stretch.arrivals[-1])[:, None]).astype(np.int64)
        return self._starts[:, None] + offsets

    def _stated_times(self) -> Ints:
        calls = [call for service in self.services for call in service.calls or ()]
        stated = np.array([[call[1] for call in calls], [call[2] for call in calls]], dtype=np.int64)
        times = np.zeros((2, len(self.services), len(self.stops)), dtype=np.int64)
        times[:, :, self.stops] = stated.reshape(2, len(self.services), -1)
        called, passed = np.flatnonzero(self.stops), np.flatnonzero(~self.stops)
        before, after = called[called.searchsorted(passed) - 1], called[called.searchsorted(passed)]
        running = np.cumsum([0, *np.subtract(self.stretch.arrivals[1:], self.stretch.departures[:-1])])
        share = (running[passed] - running[before]) / (running[after] - running[before])
        left, reached = times[1][:, before], times[0][:, after]
        times[:, :, passed] = left + np.rint(share * (reached - left)).astype(np.int64)
        return times


def service_groups(scenario: Scenario, services: Sequence[Service]) -> tuple[ServiceGroup, ...]:
    """Every service that fits the track, up ones first. `misfit` says what is wrong with any other."""
    return _groups(scenario.track, _Same(services), _is_scaled(scenario))


def way_of(scenario: Scenario, service: Service) -> list[Call]:
    """When a service that fits the track is at each station on its way, whether or not it calls there."""
    track = scenario.track
    if (stretch := track.stretch(service.origin, service.destination)) is None:
        raise ValueError(f"{service.id} does not fit the track")
    group = _group(track, stretch, [service], _is_scaled(scenario))
    names = (track.names[at] for at in stretch.stations)
    return list(map(Call, names, group.arrivals[0].tolist(), group.departures[0].tolist()))


def keeps_trip_time(scenario: Scenario, stretch: Stretch, service: Service) -> bool:
    """Whether it takes the line's time over its stretch, as it is or at the `running` factor of its start."""
    taken, usual = service.arrival - service.departure, stretch.arrivals[-1]
    if taken == usual:
        return True
    factor = scenario.running_factor(service.departure)
    # Each run and each dwell may have been rounded by itself.
    return factor != 1 and abs(taken - factor * usual) <= len(stretch.sections)


def _is_scaled(scenario: Scenario) -> bool:
    return any(interval.running for interval in scenario.intervals)


def misfit(track: Track, service: Service) -> str | None:
    """Why a service's stations cannot be run in that order on this track, or None if they can."""
    called = [call.station for call in service.calls or ()]
    for name in (service.origin, service.destination, *called):
        if name not in track.index:
            return f'names "{name}", which is not a station'
    ends = f"from {service.origin} to {service.destination}"
    if (stretch := track.stretch(service.origin, service.destination)) is None:
        return f"runs {ends}, which no train can do without reversing"
    if stretch.direction != service.direction:
        return f"is marked {service.direction}, but {ends} is {stretch.direction}"
    way = [track.names[at] for at in stretch.stations]
    if service.calls is not None:
        if called[:1] + called[-1:] != [service.origin, service.destination]:
            return f"runs {ends}, but its calls do not begin and end there"
        ahead = iter(way)
        if stray := next((name for name in called if name not in ahead), None):
            return f"calls at {stray} out of order, or off its way {ends}"
    if stray := next((name for name in service.closed if name not in (called or way)), None):
        return f'is closed at "{stray}", where it does not call'
    return None


def stop_times(scenario: Scenario, services: Sequence[Service]) -> "DataFrame":
    """A row for each call of each service, in the order given. `station_index` is the track's number.

    `open` is whether passengers may board and alight there.
    """
    # Checking a plan needs the rest of this module, and should not wait for pandas to load.
    import pandas as pd

    place = {id(service): at for at, service in enumerate(services)}
    parts = [_stop_columns(group, place) for group in service_groups(scenario, services)]
    columns = np.concatenate(parts, axis=1) if parts else np.zeros((5, 0), dtype=np.int64)
    number, station, arrival, departure, is_open = columns[:, np.argsort(columns[0], kind="stable")]
    return pd.DataFrame(
        {
            "service": pd.array([service.id for service in services], dtype="str").take(number),
            "direction": pd.array([service.direction for service in services], dtype="str").take(number),
            "chain": pd.Series([service.chain for service in services]).to_numpy()[number],
            "station": pd.array(scenario.track.names, dtype="str").take(station),
            "station_index": station,
            "arrival": arrival,
            "departure": departure,
            "open": is_open.astype(bool),
        }
    )


def _stop_columns(group: ServiceGroup, place: dict[int, int]) -> Ints:
    numbers = np.array([place[id(service)] for service in group.services])[:, None]
    columns = np.broadcast_arrays(
        numbers, group.stretch.stations, group.arrivals, group.departures, group.open
    )
    return np.stack(columns)[:, :, group.stops].reshape(len(columns), -1)


class _Same:
    """Services as the key of a cache: equal only if they are the very same, which is quick to see."""

    def __init__(self, services: Sequence[Service]) -> None:
        self.services = tuple(services)
        self._ids = tuple(map(id, self.services))

    def __hash__(self) -> int:
        return hash(self._ids)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and self._ids == other._ids


@lru_cache(maxsize=8)
def _groups(track: Track, same: _Same, scaled: bool) -> tuple[ServiceGroup, ...]:
    alike: dict[Any, list[Service]] = defaultdict(list)
    for each in sorted(same.services, key=attrgetter("departure", "id")):
        called = None if each.calls is None else tuple(map(itemgetter(0), each.calls))
        alike[each.direction, each.origin, each.destination, called, each.closed, each.empty].append(each)
    groups = [
        _group(track, stretch, members, scaled)
        for (_, origin, destination, *_), members in alike.items()
        if misfit(track, members[0]) is None and (stretch := track.stretch(origin, destination))
    ]
    return tuple(sorted(groups, key=lambda group: group.direction != "up"))


def _group(track: Track, stretch: Stretch, services: list[Service], scaled: bool) -> ServiceGroup:
    sample = services[0]
    way = [track.names[at] for at in stretch.stations]
    called = {call.station for call in sample.calls} if sample.calls else set(way)
    served = [name for name in way if name in called and name not in sample.closed]
    # With one open call, there is nowhere to ride to.
    if sample.empty or len(served) < 2:
        served = []
    short = bool(served) and not {served[0], served[-1]} <= track.ends
    stops, is_open = (np.array([name in names for name in way]) for names in (called, set(served)))
    return ServiceGroup(stretch, stops, is_open, short, tuple(services), scaled)
