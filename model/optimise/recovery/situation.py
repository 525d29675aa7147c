"""The line as an incident starts: what has happened, where the trains are, and what is in their way."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from model.core.arrays import Ints
from model.core.fields import Direction
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.timetable import ServiceGroup, service_groups
from model.core.track import Stretch, sections_along
from model.core.turning import can_turn
from model.evaluate.roster import roster
from model.optimise.cached import cached
from model.optimise.recovery.incident import Incident
from model.optimise.recovery.runs import Path, Run, by_event


class Closed(NamedTuple):
    sections: frozenset[int]
    end: int


class Held(NamedTuple):
    """A train that stands at a `column` of its path from when it is `due` to leave until it `leaves`."""

    path: Path
    column: int
    due: int
    leaves: int

    @property
    def section(self) -> int:
        return self.path.stretch.sections[self.column]


class Situation:
    """Stations go by number. The plan must keep the operating rules."""

    def __init__(self, scenario: Scenario, plan: Plan, incident: Incident) -> None:
        self.scenario, self.plan, self.incident = scenario, plan, incident
        self.track = track = scenario.track
        self.headway = scenario.limits.headway[0]
        self.turnarounds = [scenario.turnaround_at(name) for name in track.names]
        ways = ((track.way(*each.between), each.until) for each in incident.close)
        self.closures = [Closed(frozenset(sections_along(way)), until) for way, until in ways]
        self._reopening = np.zeros(len(track.sections), dtype=np.int64)
        for closure in sorted(self.closures, key=lambda each: each.end):
            self._reopening[list(closure.sections)] = closure.end
        by_id = {
            path.service.id: path
            for group in service_groups(scenario, plan.services)
            for path in self._paths(group)
        }
        self.held = sorted(self._hold(by_id), key=lambda each: each.due)
        self.paths = [by_id[each.id] for each in plan.services]
        #: Each train's services through the day, as planned.
        self.days = [[by_id[each.id] for each in train.services] for train in roster(scenario, plan)]
        pairs = [pair for day in self.days for pair in pairwise(day)]
        #: What each service's train has just run, unless it comes from a depot.
        self.before = {after: path for path, after in pairs if path.service.chain == after.service.chain}
        self.after = {path: after for after, path in self.before.items()}
        self.depots = self._depots()
        reversing = (
            after.service.origin
            for after, path in self.before.items()
            if path.stretch.direction != after.stretch.direction
        )
        self.turning = {track.index[name] for name in (*can_turn(scenario), *reversing)}
        #: The runs of each withdrawn train, from the last that it began before the incident.
        self.ways_out: list[list[Run]] = []
        #: The days of the other trains.
        self.available: list[list[Path]] = []
        for day in self.days:
            if any(path.service.id in incident.withdraw for path in day):
                self.ways_out.append(list(self._way_out(day)))
            else:
                self.available.append(day)
        self.withdrawn = {run.path: run for way in self.ways_out for run in way}
        #: How many available trains stand in each depot, and have not run yet.
        self.stock = Counter(day[0].whole.origin for day in self.available if not day[0].done)
        latest = (_latest(day) for day in self.available if day[0].done)
        #: The last run of each that has run, and is now standing.
        self.standing = [path.whole for path in latest if path.finished]

    @property
    def locked_links(self) -> list[tuple[Path, Path]]:
        """Those still to be made."""
        return [
            (path, after)
            for after, path in self.before.items()
            if path.service.locked and after.service.locked and not after.done
        ]

    @cached
    def departures(self) -> dict[tuple[int, Direction], Ints]:
        """When the plan's trains leave or pass each station, each way, in order."""
        found = defaultdict(list)
        for group in service_groups(self.scenario, self.plan.services):
            for station, times in zip(group.stretch.stations[:-1], group.departures.T, strict=False):
                found[station, group.direction].append(times)
        return {place: np.sort(np.concatenate(times)) for place, times in found.items()}

    def ready(self, run: Run) -> int:
        """When its train can leave again."""
        return run.arrival + self.turnarounds[run.destination][0]

    def earliest(self, stretch: Stretch, planned: Ints) -> Ints:
        """For events still to come: as planned, or as a closed section reopens."""
        times = planned.copy()
        times[..., ::2] = np.maximum(planned[..., ::2], self._reopening[list(stretch.sections)])
        return times

    def _paths(self, group: ServiceGroup) -> Iterator[Path]:
        at, planned = self.incident.at, by_event(group.departures, group.arrivals)
        for service, times, earliest in zip(
            group.services, planned, self.earliest(group.stretch, planned), strict=True
        ):
            # What is due at that very second happens, unless the incident itself prevents it.
            done = int(np.append((times < at) | (earliest <= at), False).argmin())
            earliest[:done] = times[:done]
            yield Path(service, group.stretch, group.stops, group.open, times, earliest, done)

    def _hold(self, by_id: dict[str, Path]) -> Iterator[Held]:
        """Give each held service its hold. One that is on its last section blocks none."""
        seconds: Counter[str] = Counter()
        for hold in self.incident.hold:
            seconds[hold.service] += hold.seconds
        for name, total in seconds.items():
            path = by_id[name]
            ahead = path.stops & np.append(path.planned[::2] >= self.incident.at, True)
            column = int(ahead.argmax())
            by_id[name] = path = replace(path, hold=(column, total), done=min(path.done, 2 * column))
            if column < path.end:
                due = int(path.planned[2 * column])
                yield Held(path, column, due, due + total)

    def _depots(self) -> set[int]:
        """Format 1 gives any terminal a depot, but a station gains none because an incident turns trains."""
        track = self.track
        used = {path.service.origin for path in self.paths if path not in self.before}
        used |= {path.service.destination for path in self.paths if path not in self.after}
        names = {*track.terminals, *(self.scenario.line.depots or ()), *used}
        return {track.index[name] for name in names if track.has_depot(name)}

    def _way_out(self, day: list[Path]) -> Iterator[Run]:
        """It sets down at its next stop, and runs empty in its own paths to the first depot on its way."""
        if not day[0].done:
            return
        for path in day[day.index(_latest(day)) :]:
            unloads = path.reached + int(path.stops[path.reached :].argmax()) if path.done else 0
            stations = path.stretch.stations
            ahead = (column for column in range(max(unloads, 1), path.end) if stations[column] in self.depots)
            last = next(ahead, path.end)
            yield Run(path, 0, last, path.least_times(0, last), unloads)
            if stations[last] in self.depots:
                return


def _latest(day: list[Path]) -> Path:
    return next(path for path in reversed(day) if path.done)
