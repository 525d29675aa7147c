"""Which train makes each run, and which of them stand at the terminal in between rather than pull in."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from model.evaluate.stabling import peak
from model.optimise.recovery.runs import Link, Run
from model.optimise.recovery.situation import Situation


def planned_links(situation: Situation, runs: Sequence[Run]) -> list[Link]:
    """Each train keeps to its own day."""
    place = {run.path: at for at, run in enumerate(runs) if not run.first}
    pairs = (pair for day in situation.days for pair in pairwise(day))
    return [(place[path], place[after]) for path, after in pairs if after in place and not after.done]


def new_links(situation: Situation, runs: Sequence[Run]) -> list[Link]:
    """A train for each run still to start: the planned one where it can be, and never a withdrawn one.

    The runs must have enough trains at their own times. One that takes a depot's stock has no link.
    """
    place = {run.path: at for at, run in enumerate(runs) if not run.first}
    leaving_service = (pair for way in situation.ways_out for pair in pairwise(way))
    links = [(place[one.path], place[other.path]) for one, other in leaving_service]
    standing = {run.path for run in situation.standing}
    arrivals, departures = defaultdict(list), defaultdict(list)
    for at, run in enumerate(runs):
        if not run.withdrawn and (run.path in standing or not run.path.finished):
            arrivals[run.destination].append(at)
            if not run.done:
                departures[run.origin].append(at)
    for station, leaving in departures.items():
        links += _at_station(situation, runs, station, arrivals[station], leaving)
    return links


def _at_station(
    situation: Situation, runs: Sequence[Run], station: int, arrivals: list[int], departures: list[int]
) -> Iterator[Link]:
    most, stock = situation.turnarounds[station][1], situation.stock[station]
    ending = {runs[at].path: at for at in arrivals if runs[at].last == runs[at].path.end}
    # The arrivals that can still form their planned departures.
    planned = ((situation.before.get(runs[at].path), at) for at in departures if not runs[at].first)
    booked = {
        ending[path]: after
        for path, after in planned
        if path in ending and situation.ready(runs[ending[path]]) <= runs[after].departure
    }
    locked = {pair[0] for pair in booked.items() if all(runs[at].path.service.locked for at in pair)}
    pool = sorted(arrivals, key=lambda at: runs[at].arrival)
    for after in sorted(departures, key=lambda at: runs[at].departure):
        time = runs[after].departure
        ready = [at for at in pool if situation.ready(runs[at]) <= time]
        own = [at for at in ready if booked.get(at) == after]
        free = [at for at in ready if at not in booked]
        others = sorted(ready, key=locked.__contains__)
        if station not in situation.depots:
            # No train can pull in, so one without work takes the turn of any that came later.
            waiting = [at for at in ready if at in own or at in free]
            choices = [*locked.intersection(own), *waiting, *others]
        else:
            # A planned pull-out comes from the depot. Any other run takes a train that is still standing.
            pulls_out = not runs[after].first and runs[after].path not in situation.before
            recent = [at for at in free if time - runs[at].arrival <= most and not pulls_out]
            if stock and not own and not recent:
                stock -= 1
                choices = []
            else:
                choices = [*own, *recent, *free, *others]
        for at in own:
            del booked[at]
        if choices:
            pool.remove(choices[0])
            yield choices[0], after


def standing_links(situation: Situation, runs: Sequence[Run], links: Sequence[Link]) -> list[Link]:
    """Those that stay within a chain. At a depot, a train pulls in if it has too long or no berth."""
    kept: list[Link] = []
    stands: dict[int, list[tuple[int, int]]] = defaultdict(list)

    def is_planned(link: Link) -> bool:
        return situation.after.get(runs[link[0]].path) is runs[link[1]].path

    for link in sorted(links, key=lambda link: (not is_planned(link), runs[link[0]].arrival)):
        before, after = (runs[at] for at in link)
        if (station := after.origin) in situation.depots:
            pulls_in = before.last == before.path.end and before.path not in situation.after
            pulls_out = after.as_planned and after.path not in situation.before
            if pulls_in and not before.path.added and (before.path.finished or pulls_out):
                continue
            moves = [(before.arrival, 1), (after.departure, -1)]
            berths = situation.scenario.rules_at(situation.track.names[station]).berths
            too_long = after.departure - before.arrival > situation.turnarounds[station][1]
            if too_long or (berths and peak(stands[station] + moves) > berths):
                continue
            stands[station] += moves
        kept.append(link)
    return kept
