"""The empty runs that may be added, each to the next depot along the track."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from model.core.clock import HOUR
from model.core.track import Stretch
from model.editing.timetable.times import new_service
from model.optimise.recovery.runs import Path, Run, by_event
from model.optimise.recovery.situation import Situation

# To balance depots at night, so many trains may run from one to the next in each of so many hours.
_NIGHT_MOVES = 3


def empty_runs(situation: Situation, runs: Sequence[Run]) -> Iterator[Run]:
    """For a train that finds no return where one of the `runs` ends, and hourly from each depot."""
    for station, times in _ready_times(situation, runs).items():
        for stretch in ways_to_depots(situation, station):
            departures = {_clear_time(situation, stretch, time) for time in times}
            if station not in situation.depots:
                departures |= times
            for departure in sorted({_open_time(situation, stretch, time) for time in departures}):
                yield empty_run(situation, stretch, departure)


def _ready_times(situation: Situation, runs: Sequence[Run]) -> dict[int, set[int]]:
    start = situation.incident.at + 1
    clear = max(
        [start, *(each.end for each in situation.closures), *(each.leaves for each in situation.held)]
    )
    ready: dict[int, set[int]] = defaultdict(set)
    for run in (*situation.standing, *runs):
        if run.done or run.path.hold or (not run.late and run.arrival <= clear + HOUR):
            ready[run.destination].add(max(situation.ready(run), start))
    night = max([clear, *(situation.ready(run) for run in runs if run.done or not run.late)])
    for depot in situation.depots:
        ready[depot] = {*range(clear, night, HOUR)}
        if situation.scenario.limits.balanced:
            steps = product(range(_NIGHT_MOVES), repeat=2)
            ready[depot].update(night + hour * HOUR + train * situation.headway for hour, train in steps)
    return ready


def ways_to_depots(situation: Situation, station: int) -> Iterator[Stretch]:
    """To each that a train can reach without reversing, and without passing another."""
    track, depots = situation.track, situation.depots
    for depot in sorted(depots):
        stretch = track.stretch(track.names[station], track.names[depot])
        if stretch and depots.isdisjoint(stretch.stations[1:-1]):
            yield stretch


def _clear_time(situation: Situation, stretch: Stretch, time: int) -> int:
    """The first from `time` that is a headway clear of the planned departures."""
    headway = situation.headway
    planned = situation.departures.get((stretch.stations[0], stretch.direction), np.zeros(0))
    for departure in planned[planned > time - headway].tolist():
        if departure >= time + headway:
            break
        time = departure + headway
    return time


def _open_time(situation: Situation, stretch: Stretch, time: int) -> int:
    """The first from `time` at which it finds every section open."""
    times = time + by_event(np.array(stretch.departures), np.array(stretch.arrivals))
    return time + int((situation.earliest(stretch, times) - times).max())


def empty_run(situation: Situation, stretch: Stretch, departure: int) -> Run:
    """At the line's times, or as slowly as services then run. It waits wherever the track is closed."""
    scenario, stops = situation.scenario, np.ones(len(stretch.stations), dtype=bool)
    offsets = by_event(np.array(stretch.departures), np.array(stretch.arrivals))
    times = departure + np.rint(offsets * max(scenario.running_factor(departure), 1)).astype(np.int64)
    origin, destination = (situation.track.names[stretch.stations[at]] for at in (0, -1))
    service = new_service(scenario, "", origin, destination, departure)
    path = Path(service, stretch, stops, ~stops, times, situation.earliest(stretch, times), added=True)
    return Run(path, 0, path.end, path.least_times(0, path.end))
