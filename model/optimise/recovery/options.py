"""The runs to choose from: each service whole or in parts, and on time or late."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

import numpy as np

from model.core.arrays import Ints
from model.optimise.recovery.cost import cost_of
from model.optimise.recovery.cuts import cuts_of, depots_beside
from model.optimise.recovery.queueing import timed
from model.optimise.recovery.runs import Path, Run
from model.optimise.recovery.situation import Situation

# The delays that are offered, as shares of the tolerance. The longer ones are for sparse service.
_STEPS = (1 / 3, 2 / 3, 1)
_LONG_STEPS = (2, 4)


class Options:
    """`waiting` are the runs when trains only wait. With `whole`, no service is cut."""

    def __init__(self, situation: Situation, waiting: Iterable[Run], *, whole: bool) -> None:
        self._situation, self._whole, self._tolerance = situation, whole, situation.incident.tolerance
        self._waiting = {run.path: run for run in waiting if run.is_whole}
        self._paths = [path for path in situation.paths if not path.finished]
        self._cuts = {path: set() if whole else cuts_of(situation, path) for path in self._paths}
        self._queues = [self._queue(turning=turning) for turning in (True, False)]

    def runs(self, affected: Sequence[tuple[int, int]] = ()) -> Iterator[Run]:
        """A service may be made late to meet a train only if it runs in one of the `affected` periods."""
        yield from (run for run in self._situation.withdrawn.values() if run.path.added)
        for path in self._paths:
            leaves, arrives = path.service.departure, path.service.arrival
            yield from self._of(path, any(leaves <= end and start <= arrives for start, end in affected))

    def _of(self, path: Path, delayable: bool) -> Iterator[Run]:
        cuts = self._cuts[path]
        depots = depots_beside(self._situation, path, cuts) - cuts
        columns, free_from = {0, path.end, *cuts, *depots}, path.reached
        if out := self._situation.withdrawn.get(path):
            yield self._queues[0].get(path, out)
            columns.add(free_from := out.last)
        for first, last in combinations(sorted(columns), 2):
            goes_on = not first and not out and last >= path.reached
            if (goes_on or first >= free_from) and not {first, last} <= depots:
                yield from self._timings(path, first, last, delayable and depots.isdisjoint((first, last)))

    def _timings(self, path: Path, first: int, last: int, delayable: bool) -> Iterator[Run]:
        left = bool(path.done) and not first
        offered = [self._unblocked(path, first, path.least_times(first, last))]
        if left:
            # Behind the trains that cannot turn, or behind all that have left.
            offered = [_behind(offered[0], queue[path]) for queue in self._queues if path in queue] or offered
        if delayable:
            offered += self._later(path, first, offered[0], left)
        if (first, last) == (0, path.end) and path in self._waiting:
            offered.append(self._waiting[path].times)
        if left and self._cuts[path]:
            latest = offered[0][-1] + _LONG_STEPS[-1] * self._tolerance
            offered = [each for each in offered if each[-1] <= latest]
        # A train that stands where there is no depot has to leave in the end.
        stranded = path.whole.origin not in self._situation.depots
        needed = self._whole or left or (not first and (bool(path.hold) or stranded))
        for times in {each.tobytes(): each for each in offered}.values():
            run = Run(path, first, last, times)
            if needed or not run.late or (cost_of(run, self._tolerance) < 0 and self._may_set_out(run)):
                yield run

    def _may_set_out(self, run: Run) -> bool:
        """Beyond the tolerance, only if it is ahead of when the next train is due."""
        if run.late <= self._tolerance:
            return True
        due = int(run.planned[0])
        departures = self._situation.departures[run.origin, run.path.stretch.direction]
        return not ((due < departures) & (departures <= due + run.late)).any()

    def _later(self, path: Path, first: int, times: Ints, left: bool) -> Iterator[Ints]:
        """A train that has left waits longer where it waits already. Any other sets out late."""
        delays = times - path.planned[2 * first : 2 * first + len(times)]
        for share in _STEPS if left or self._whole else (*_STEPS, *_LONG_STEPS):
            step = round(share * self._tolerance)
            if left and delays[-1]:
                yield times + step * (delays == delays[-1])
            elif not left and step > delays[-1]:
                yield self._unblocked(path, first, times - delays + step)

    def _unblocked(self, path: Path, first: int, times: Ints) -> Ints:
        """It waits for the platform of any held train that it meets, and leaves a headway after that."""
        stations = path.stretch.stations
        for held in self._situation.held:
            stretch = held.path.stretch
            meets = stretch.direction == path.stretch.direction and stretch.stations[held.column] in stations
            if meets and held.path is not path:
                leaving = 2 * (stations.index(stretch.stations[held.column]) - first)
                waits = {leaving: held.leaves + self._situation.headway}
                waits |= {leaving - 1: held.leaves} if held.column else {}
                came = held.path.planned[max(2 * held.column - 1, 0)]
                bounds = times.copy()
                for event in waits.keys() & range(len(times)):
                    if times[event] > (came if event % 2 else held.due):
                        bounds[event] = max(times[event], waits[event])
                times = path.carried_on(first, bounds)
        return times

    def _queue(self, *, turning: bool) -> dict[Path, Run]:
        """The trains now running, by themselves. With `turning`, any that can turns short of a long wait."""
        runs = []
        for path in (each for each in self._paths if each.done):
            out = self._situation.withdrawn.get(path)
            last = out.last if out else self._turn(path) if turning else path.end
            runs.append(Run(path, 0, last, path.planned[: 2 * last], out.unloads if out else None))
        return {run.path: run for run in timed(self._situation, runs) or ()}

    def _turn(self, path: Path) -> int:
        too_late = self._unblocked(path, 0, path.least_times(0, path.end)) - path.planned > self._tolerance
        stuck = (int(too_late.argmax()) + 1) // 2 if too_late.any() else -1
        return max((each for each in self._cuts[path] if path.reached <= each <= stuck), default=path.end)


def _behind(times: Ints, queued: Run) -> Ints:
    """A run's `times`, no earlier than its train has in a queue."""
    bounds, shared = times.copy(), min(len(times), len(queued.times))
    bounds[:shared] = np.maximum(times[:shared], queued.times[:shared])
    return queued.path.carried_on(0, bounds)
