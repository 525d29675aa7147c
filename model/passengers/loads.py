"""What boarding found: the load on every train, and the totals for passengers."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from model.core.arrays import Floats
from model.core.fields import Direction
from model.core.track import Track
from model.passengers.section_rows import sections_along
from model.passengers.trains import NO_SECTION, Trains
from model.passengers.waits import Waits, pooled


@dataclass
class Tally:
    """What became of the passengers of one area and direction."""

    passengers: float = 0.0
    outside_hours: float = 0.0
    long_gap: float = 0.0
    left_behind: float = 0.0
    no_service: float = 0.0
    waits: list[Waits] = field(default_factory=list)

    def add_unserved(self, outside_hours: float, long_gap: float, left_behind: float) -> None:
        self.outside_hours += outside_hours
        self.long_gap += long_gap
        self.left_behind += left_behind


@dataclass(frozen=True, eq=False)
class Flow:
    """One direction's result. Arrays are train by station, as in `trains`, and `tallies` are by area."""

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
    no_service: float  # no train of the day makes their trip, even with one change
    mean_wait: float
    p95_wait: float
    crowded_minutes: float  # passenger-minutes spent running above load factor 1
    peak_load_factor: float
    train_km: float | None  # None if the line gives no km

    @property
    def unserved(self) -> float:
        return self.outside_hours + self.long_gap + self.left_behind + self.no_service


@dataclass(frozen=True, eq=False)
class Loads:
    """A demand boarded onto a plan. The table and the totals are worked out when asked for."""

    flows: tuple[Flow, ...]
    capacity: int

    @property
    def track(self) -> Track:
        return self.flows[0].trains.track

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

        A passenger belongs to the area on the trip that the fewest patterns run through, and to the
        direction in which the trip begins. Crowding, the peak load and train-km belong to the area in
        which the train is running.
        """
        flows = [flow for flow in self.flows if direction in (None, flow.trains.direction)]
        tallies = [tally for flow in flows for each, tally in flow.tallies.items() if area in (None, each)]
        waits = pooled(part for tally in tallies for part in tally.waits)
        track = self.track
        lengths = np.array([section.km or 0.0 for section in track.sections])
        crowded_seconds = peak = km = 0.0
        for flow in flows:
            trains = flow.trains
            counted = (trains.sections != NO_SECTION) & (area is None or trains.areas == area)
            on_board = flow.on_board[counted]
            # Rounding must not tip a train at exactly its capacity into the crowded ones.
            crowded = on_board > self.capacity * (1 + 1e-9)
            crowded_seconds += (on_board * trains.running[counted])[crowded].sum()
            peak = max(peak, on_board.max(initial=0))
            km += float((np.bincount(trains.sections[counted], minlength=len(lengths)) * lengths).sum())
        return Totals(
            passengers=sum(tally.passengers for tally in tallies),
            carried=float(waits.passengers.sum()),
            outside_hours=sum(tally.outside_hours for tally in tallies),
            long_gap=sum(tally.long_gap for tally in tallies),
            left_behind=sum(tally.left_behind for tally in tallies),
            no_service=sum(tally.no_service for tally in tallies),
            mean_wait=waits.mean(),
            p95_wait=waits.percentile(95),
            crowded_minutes=float(crowded_seconds / 60),
            peak_load_factor=float(peak / self.capacity),
            train_km=km if track.has_km else None,
        )

    def profile(self, direction: Direction, start: float, end: float) -> pd.DataFrame:
        """`sections_along`, over the trains in service that enter each from `start` until `end`.

        `capacity` is what those trains offer at load factor 1. `load_factor` is NaN where none runs.
        """
        flow = self._flow(direction)
        trains, rows = flow.trains, sections_along(self.track, direction)
        counted = trains.in_service & (start <= trains.departures) & (trains.departures < end)
        count, passengers = (
            np.bincount(trains.sections[counted], weights, len(rows))[rows.index]
            for weights in (None, flow.on_board[counted])
        )
        rows = rows.assign(trains=count, passengers=passengers, capacity=count * float(self.capacity))
        return rows.assign(load_factor=rows["passengers"] / rows["capacity"]).reset_index(drop=True)

    def grid(self, direction: Direction, step: int = 900) -> pd.DataFrame:
        """The load factor of the fullest train to enter each section in each `step` seconds, or NaN.

        Rows have the labels of `sections_along`. Columns are the times at which steps start.
        """
        flow = self._flow(direction)
        trains, rows = flow.trains, sections_along(self.track, direction)
        counted = trains.in_service
        steps = trains.departures[counted] // step
        columns = np.arange(steps.min(), steps.max() + 1) if len(steps) else steps
        fullest = np.full((len(rows), len(columns)), np.nan)
        np.fmax.at(fullest, (trains.sections[counted], columns.searchsorted(steps)), flow.on_board[counted])
        return pd.DataFrame(fullest[rows.index] / self.capacity, rows["label"].tolist(), columns * step)

    def riding_from(self, station: str) -> dict[Direction, float]:
        """The day's passengers on board as trains that call at a station leave it."""
        at = self.track.index.get(station)
        here = {flow: flow.trains.stations == at for flow in self.flows}
        return {
            flow.trains.direction: float((flow.on_board[:, column] * flow.trains.calls[:, column]).sum())
            for flow, column in here.items()
        }

    def _flow(self, direction: Direction) -> Flow:
        return next(flow for flow in self.flows if flow.trains.direction == direction)

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each service and each station that it calls at, with the load as it leaves.

        `area` is that of the section ahead, and `in_service` whether passengers may ride over that.
        At a service's last station nobody stays on board, `departure` is its arrival and `area` is that
        of the section behind.
        """
        return pd.concat([self._rows(flow) for flow in self.flows], ignore_index=True)

    def _rows(self, flow: Flow) -> pd.DataFrame:
        trains = flow.trains
        train, column = calls = np.nonzero(trains.calls)
        last = trains.sections[calls] == NO_SECTION
        return pd.DataFrame(
            {
                "service": pd.array(trains.ids, dtype="str").take(train),
                "direction": trains.direction,
                "short": trains.short[train],
                "station": pd.array(trains.track.names, dtype="str").take(trains.stations[column]),
                "station_index": trains.stations[column],
                "area": trains.areas[calls],
                "departure": np.where(last, trains.arrivals[calls], trains.departures[calls]),
                "boarding": flow.boarding[calls],
                "alighting": flow.alighting[calls],
                "on_board": flow.on_board[calls],
                "load_factor": flow.on_board[calls] / self.capacity,
                "in_service": trains.in_service[calls],
            }
        )
