"""What boarding found: the load on every train, and the totals for passengers."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from model.core.arrays import Flags, Floats, Ints
from model.core.fields import AREAS, Direction
from model.core.line import Itinerary
from model.passengers.queues import spread
from model.passengers.waits import Waits, pooled


@dataclass(frozen=True, eq=False)
class Trains:
    """The services of one direction, in the order that they run."""

    direction: Direction
    route: Itinerary
    ids: tuple[str, ...]
    line_times: Ints
    short: Flags
    section_km: Floats | None

    @property
    def leaving(self) -> Flags:
        """Whether each train runs on from each station."""
        in_zone = self.section_areas == 2
        return np.pad(~self.short[:, None] | in_zone, ((0, 0), (0, 1)))

    @property
    def departures(self) -> Ints:
        """When each train leaves each station, or would if it ran on from there."""
        return self.line_times[:, None] + np.array(self.route.departures)

    def km(self, areas: tuple[int, ...]) -> float | None:
        """Train-km run in `areas`; None if the line gives no km."""
        if self.section_km is None:
            return None
        run = self.leaving[:, :-1].sum(axis=0) * self.section_km
        return float(run[np.isin(self.section_areas, areas)].sum())

    @property
    def section_areas(self) -> Ints:
        first, last = self.route.zone
        sections = np.arange(len(self.route.stations) - 1)
        return np.where((first <= sections) & (sections < last), 2, 1)


@dataclass
class Tally:
    """What became of the passengers of one area and direction."""

    passengers: float = 0.0
    outside_hours: float = 0.0
    long_gap: float = 0.0
    left_behind: float = 0.0
    waits: list[Waits] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Flow:
    """One direction's result. Arrays are train by station, both in travel order."""

    trains: Trains
    boarding: Floats
    alighting: Floats
    on_board: Floats
    tallies: dict[int, Tally]


@dataclass(frozen=True)
class Totals:
    """Waits are in seconds, over those carried. Passengers = carried + unserved."""

    passengers: float
    carried: float
    outside_hours: float  # came too long before their first train, or after their last
    long_gap: float  # came within the hours, but no train of use to them left within the longest wait
    left_behind: float  # every train of use to them within the longest wait was full
    mean_wait: float
    p95_wait: float
    crowded_minutes: float  # passenger-minutes spent running above load factor 1
    peak_load_factor: float
    train_km: float | None  # None if the line gives no km

    @property
    def unserved(self) -> float:
        return self.outside_hours + self.long_gap + self.left_behind


@dataclass(frozen=True, eq=False)
class Loads:
    """A demand boarded onto a plan. The table and the totals are worked out when asked for."""

    flows: tuple[Flow, ...]
    capacity: int

    @property
    def passengers(self) -> float:
        return self._overall.passengers

    @property
    def carried(self) -> float:
        return self._overall.carried

    @property
    def unserved(self) -> float:
        return self._overall.unserved

    @property
    def mean_wait(self) -> float:
        return self._overall.mean_wait

    @property
    def peak_load_factor(self) -> float:
        return float(max(flow.on_board.max(initial=0) for flow in self.flows) / self.capacity)

    @cached_property
    def _overall(self) -> Totals:
        return self.totals()

    def totals(self, *, direction: Direction | None = None, area: int | None = None) -> Totals:
        """The totals of the whole line, or of one direction, one area or both.

        A passenger belongs to area 1 if any part of the trip lies there. Crowding, the peak load and
        train-km belong to the area in which the train is running.
        """
        flows = [flow for flow in self.flows if direction in (None, flow.trains.direction)]
        areas = AREAS if area is None else (area,)
        tallies = [flow.tallies[each] for flow in flows for each in areas]
        waits = pooled(part for tally in tallies for part in tally.waits)
        crowded_seconds = peak = 0.0
        for flow in flows:
            route, sections = flow.trains.route, np.isin(flow.trains.section_areas, areas)
            running = np.subtract(route.arrivals[1:], route.departures[:-1])[sections]
            on_board = flow.on_board[:, :-1][:, sections]
            # Rounding must not tip a train at exactly its capacity into the crowded ones.
            crowded_seconds += (on_board * running)[on_board > self.capacity * (1 + 1e-9)].sum()
            peak = max(peak, on_board.max(initial=0))
        distances = [km for flow in flows if (km := flow.trains.km(areas)) is not None]
        return Totals(
            passengers=sum(tally.passengers for tally in tallies),
            carried=float(waits.passengers.sum()),
            outside_hours=sum(tally.outside_hours for tally in tallies),
            long_gap=sum(tally.long_gap for tally in tallies),
            left_behind=sum(tally.left_behind for tally in tallies),
            mean_wait=waits.mean(),
            p95_wait=waits.percentile(95),
            crowded_minutes=float(crowded_seconds / 60),
            peak_load_factor=float(peak / self.capacity),
            train_km=sum(distances) if distances else None,
        )

    def profile(self, direction: Direction, start: float, end: float) -> pd.DataFrame:
        """A row for each section in travel order, over the trains that enter it from `start` until `end`.

        `capacity` is what those trains offer at load factor 1. `load_factor` is NaN where none runs.
        """
        flow = self._flow(direction)
        trains = flow.trains
        counted = (trains.leaving & (start <= trains.departures) & (trains.departures < end))[:, :-1]
        sections = pd.DataFrame(
            {
                "station": trains.route.stations[:-1],
                "next_station": trains.route.stations[1:],
                "area": trains.section_areas,
                "trains": counted.sum(axis=0),
                "passengers": (flow.on_board[:, :-1] * counted).sum(axis=0),
                "capacity": counted.sum(axis=0) * float(self.capacity),
            }
        )
        return sections.assign(load_factor=sections["passengers"] / sections["capacity"])

    def grid(self, direction: Direction, step: int = 900) -> pd.DataFrame:
        """The load factor of the fullest train to leave each station in each `step` seconds, or NaN.

        Rows are the stations in travel order, less the last. Columns are the times at which steps start.
        """
        flow = self._flow(direction)
        trains = flow.trains
        train, station = np.nonzero(trains.leaving)
        steps = trains.departures[train, station] // step
        columns = np.arange(steps.min(), steps.max() + 1) if len(steps) else steps
        fullest = np.full((len(trains.route.stations) - 1, len(columns)), np.nan)
        np.fmax.at(fullest, (station, columns.searchsorted(steps)), flow.on_board[train, station])
        return pd.DataFrame(fullest / self.capacity, list(trains.route.stations[:-1]), columns * step)

    def _flow(self, direction: Direction) -> Flow:
        return next(flow for flow in self.flows if flow.trains.direction == direction)

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each service and each station that it calls at, with the load as it leaves.

        `area` is that of the section ahead. At a service's last station nobody stays on board,
        `departure` is its arrival and `area` is that of the section behind.
        """
        return pd.concat([self._rows(flow) for flow in self.flows], ignore_index=True)

    def _rows(self, flow: Flow) -> pd.DataFrame:
        trains, route = flow.trains, flow.trains.route
        ends = np.where(trains.short[:, None], route.ends(short=True), route.ends(short=False))
        train, stop = spread(ends[:, 0], ends[:, 1] + 1)
        last = stop == ends[train, 1]
        offsets = np.where(last, np.take(route.arrivals, stop), np.take(route.departures, stop))
        return pd.DataFrame(
            {
                "service": pd.array(trains.ids, dtype="str").take(train),
                "direction": trains.direction,
                "short": trains.short[train],
                "station": pd.array(route.stations, dtype="str").take(stop),
                "station_index": stop if trains.direction == "up" else len(route.stations) - 1 - stop,
                "area": trains.section_areas[stop - last],
                "departure": trains.line_times[train] + offsets,
                "boarding": flow.boarding[train, stop],
                "alighting": flow.alighting[train, stop],
                "on_board": flow.on_board[train, stop],
                "load_factor": flow.on_board[train, stop] / self.capacity,
            }
        )
