"""The main path: its stations, the paper's zone, and how long a train takes along it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Annotated

from pydantic import Field

from model.core.fields import Direction, EachWay, Name, Number, PositiveSeconds, Seconds
from model.validation.errors import InputError
from model.validation.phrases import did_you_mean
from model.validation.records import CrossChecked, Frozen
from model.validation.setting_names import setting

MAX_STATIONS = 400
FURTHEST_KM = 100_000
NEEDS_A_ZONE = "This needs a line with one short-turn zone (format 1), and the scenario is in format 2."


class Station(Frozen):
    """A stop. `run` is the running time between it and the station listed before it."""

    name: Name
    km: Annotated[Number, Field(ge=-FURTHEST_KM, le=FURTHEST_KM)] | None = None
    run: EachWay[PositiveSeconds] | None = None
    dwell: EachWay[Seconds] = EachWay[Seconds](up=0, down=0)
    lat: Annotated[Number, Field(ge=-90, le=90)] | None = None
    lon: Annotated[Number, Field(ge=-180, le=180)] | None = None
    can_turn: bool | None = None


@dataclass(frozen=True)
class Itinerary:
    """One direction of the line, in travel order. Times are seconds after a service's line time."""

    stations: tuple[str, ...]
    arrivals: tuple[int, ...]
    departures: tuple[int, ...]
    zone: tuple[int, int]

    def ends(self, *, short: bool) -> tuple[int, int]:
        """Where a service starts and finishes, as indexes into `stations`."""
        return self.zone if short else (0, len(self.stations) - 1)


class Line(CrossChecked):
    """The main path's stations in the up direction. Only the paper's line has a zone, `short_turn`."""

    short_turn: tuple[Name, Name] | None = None
    stations: tuple[Station, ...] = Field(min_length=2, max_length=MAX_STATIONS)
    depots: tuple[Name, ...] | None = None
    overtaking: tuple[Name, ...] | None = None
    coordinates_credit: Name | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(station.name for station in self.stations)

    @property
    def zone(self) -> tuple[int, int]:
        """The zone's first and last station, as indexes into `stations`."""
        first, last = sorted(self.names.index(name) for name in self.zone_ends)
        return first, last

    @property
    def zone_ends(self) -> tuple[str, str]:
        """The zone's two stations, as the scenario names them."""
        if self.short_turn is None:
            raise InputError(NEEDS_A_ZONE)
        return self.short_turn

    @property
    def turn_backs(self) -> tuple[str, ...]:
        """The stations that can turn trains: the line's two ends, and the others by their `can_turn`."""
        able = marked_to_turn(self.stations)
        return self.names[0], *(name for name in self.names[1:-1] if name in able), self.names[-1]

    @property
    def has_km(self) -> bool:
        return self.stations[0].km is not None

    @property
    def positions(self) -> tuple[float, ...]:
        """How far each station is from the first: in km, or in seconds of running where km are not given."""
        if self.has_km:
            marks = [station.km or 0.0 for station in self.stations]
            return tuple(abs(mark - marks[0]) for mark in marks)
        return tuple(accumulate(self._runs("up"), initial=0.0))

    def heading(self, direction: Direction) -> str:
        """A direction as passengers know it: "to Tiangongyuan"."""
        return f"to {self.stations[-1 if direction == 'up' else 0].name}"

    def route(self, direction: Direction) -> Itinerary:
        step = 1 if direction == "up" else -1
        stations = self.stations[::step]
        dwells = [station.dwell[direction] for station in stations[1:-1]] + [0]
        arrivals, departures = [0], [0]
        for run, dwell in zip(self._runs(direction)[::step], dwells, strict=True):
            arrivals.append(departures[-1] + run)
            departures.append(arrivals[-1] + dwell)
        names = self.names[::step]
        first, last = sorted(names.index(name) for name in self.zone_ends)
        return Itinerary(names, tuple(arrivals), tuple(departures), (first, last))

    def _runs(self, direction: Direction) -> list[int]:
        return [station.run[direction] for station in self.stations[1:] if station.run]

    def cross_checks(self) -> list[Iterator[str]]:
        return [self._station_faults(), self._km_faults(), self._zone_faults()]

    def _station_faults(self) -> Iterator[str]:
        repeats = Counter(name.casefold() for name in self.names)
        for name in self.names:
            if (times := repeats.pop(name.casefold(), 0)) > 1:
                yield f'station "{name}" is listed {times} times; give each station its own name'
        # A station may lack a faulty field here, which must not hide the faults of the others.
        if getattr(self.stations[0], "run", None):
            yield f'"{self.names[0]}" is first, so it takes no run (the time from the station before)'
        yield from run_faults(self.stations)

    def _km_faults(self) -> Iterator[str]:
        yield from km_faults(self.stations)

    def _zone_faults(self) -> Iterator[str]:
        if self.short_turn is None:
            return
        for key, named in (("short_turn", self.short_turn), ("depots", self.depots or ())):
            for name in named:
                if name not in self.names:
                    hint = did_you_mean(name, self.names)
                    yield f'{setting(key)} names "{name}", which is not a station{hint}'
        zone = setting("short_turn")
        if self.short_turn[0] == self.short_turn[1]:
            yield f'{zone} needs two different stations, not "{self.short_turn[0]}" twice'
        elif set(self.short_turn) == {self.names[0], self.names[-1]}:
            yield f"{zone} covers the whole line; the zone must leave out at least one end"


def marked_to_turn(stations: Sequence[Station]) -> set[str]:
    """Those whose `can_turn` allows it. An unmarked station can, unless some station is marked true."""
    unmarked_can = not any(each.can_turn for each in stations)
    return {each.name for each in stations if (unmarked_can if each.can_turn is None else each.can_turn)}


def run_faults(stations: Sequence[Station]) -> Iterator[str]:
    for before, station in pairwise(stations):
        if not getattr(station, "run", True):
            yield f'station "{station.name}" needs a run, the running time from "{before.name}"'


def km_faults(stations: Sequence[Station]) -> Iterator[str]:
    stations = [station for station in stations if hasattr(station, "km")]
    marks = [(station.name, station.km) for station in stations if station.km is not None]
    if not marks:
        return
    for station in stations:
        if station.km is None:
            yield f'station "{station.name}" has no km; give km for every station, or for none'
    # Kilometre posts may count either way along the line.
    sign = 1 if marks[-1][1] >= marks[0][1] else -1
    for (before, km_before), (name, km) in pairwise(marks):
        if sign * (km - km_before) <= 0:
            yield f'station "{name}" (km {km:g}) does not lie beyond "{before}" (km {km_before:g})'


def station_faults(stations: Sequence[Station]) -> list[str]:
    """What would keep these stations from making a line, whatever its zone."""
    line = Line.model_construct(stations=tuple(stations))
    return [*line._station_faults(), *line._km_faults()]
