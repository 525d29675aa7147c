"""Every plan of a tiny scenario, by enumeration. It shares no code with the optimiser or the checker.

Each rule bounds the difference of two times, and each deviation is the size of such a difference less a
target. So when all of a scenario's durations are multiples of `STEP`, some best plan lies on that grid too.
"""

from collections import Counter
from functools import cache, partial
from itertools import accumulate, pairwise, product
from random import Random
from typing import NamedTuple

from model import Scenario

STEP = 120


class Trip(NamedTuple):
    origin: str
    departure: int
    destination: str
    arrival: int


class Station(NamedTuple):
    """What one plan does at one terminal: when chains begin and end there, and when any trip does."""

    name: str
    pull_outs: tuple[int, ...]
    pull_ins: tuple[int, ...]
    departures: tuple[int, ...]
    arrivals: tuple[int, ...]


def keeps_fleet_cap(scenario, stations):
    cap = scenario.limits.max_fleet
    return cap is None or sum(_stock(scenario, station) for station in stations) <= cap


def uses_only_depots(scenario, stations):
    line = scenario.line
    if line.depots is None:
        return True
    depots = {*line.depots, line.stations[0].name, line.stations[-1].name}
    return all(station.name in depots for station in stations if station.pull_outs or station.pull_ins)


def keeps_balance(scenario, stations):
    return not scenario.limits.balanced or all(len(at.pull_outs) == len(at.pull_ins) for at in stations)


def keeps_berths(scenario, stations):
    return all(
        _by(moment, at.arrivals)
        - _by(moment, at.pull_ins)
        - _by(moment, at.departures)
        + _by(moment, at.pull_outs)
        <= berths
        for at in stations
        if (berths := scenario.rules_at(at.name).berths)
        for moment in at.arrivals
    )


def keeps_depot_capacity(scenario, stations):
    return all(
        _stock(scenario, at) + _by(moment, at.pull_ins) - _by(moment, at.pull_outs) <= capacity
        for at in stations
        if (capacity := scenario.rules_at(at.name).depot_capacity)
        for moment in (0, *at.pull_ins)
    )


RULES = (keeps_fleet_cap, uses_only_depots, keeps_balance, keeps_berths, keeps_depot_capacity)


@cache
def best_front(scenario, strategy, rules=RULES, by="pull-outs"):
    """Every undominated (trains, deviation), least deviation first; none if no plan keeps the rules.

    A rule is a predicate of the scenario and of a plan's `Station`s.
    """
    least = {}
    trains_at = cache(lambda at: _stock(scenario, at) if by == "fleet" else len(at.pull_outs))
    ways_at = cache(partial(_ways_at, scenario))
    ups, downs = (list(_timetables(scenario, strategy, direction)) for direction in ("up", "down"))
    for (up_deviation, up), (down_deviation, down) in product(ups, downs):
        deviation = up_deviation + down_deviation
        for stations in _chainings(ways_at, up + down):
            trains = sum(map(trains_at, stations))
            better = trains not in least or deviation < least[trains]
            if better and all(rule(scenario, stations) for rule in rules):
                least[trains] = deviation
    return [
        (trains, deviation)
        for trains, deviation in sorted(least.items(), reverse=True)
        if all(least[fewer] > deviation for fewer in least if fewer < trains)
    ]


def tiny_scenario(seed):
    """Four or five services each way on four or five stations, with a zone anywhere, all on the grid."""
    random = Random(seed)

    def each_way(low, high, unit=STEP):
        return {direction: unit * random.randint(low, high) for direction in ("up", "down")}

    count = random.randint(4, 5)
    stations = [{"name": "S0"}]
    stations += [{"name": f"S{at}", "run": each_way(1, 1), "dwell": 0} for at in range(1, count)]
    random.choice(stations[1:]).update(run=each_way(1, 2), dwell=each_way(0, 1))
    first = random.randrange(count - 1)
    zone = first, random.randint(first + 1, count - 1 if first else count - 2)
    edges = 0, 6, 2 * random.randint(6, 9)
    intervals = [
        {
            "start": f"06:{start:02}",
            "end": f"06:{end:02}",
            "area2_headway": each_way(1, 3),
            "area1_headway": each_way(2, 5),
            "services": services,
        }
        for (start, end), services in zip(pairwise(edges), (2, each_way(2, 3, unit=1)), strict=True)
    ]
    least_turnaround = STEP * random.randint(0, 1)
    limits = {
        "headway": [STEP, STEP * random.randint(3, 5)],
        "turnaround": [least_turnaround, least_turnaround + STEP * random.randint(0, 2)],
    }
    line = {"short_turn": [f"S{end}" for end in zone], "stations": stations}
    return Scenario.from_dict({"line": line, "limits": limits, "interval": intervals})


def _timetables(scenario, strategy, direction):
    """The deviation and the trips of each way to time and type one direction's services."""
    intervals = [interval for interval in scenario.intervals for _ in range(interval.services[direction])]
    start, end = scenario.intervals[0].start, scenario.intervals[-1].end
    least, most = scenario.limits.headway
    choices = (False, True) if strategy == "short-turn" else (False,)
    for gaps in product(range(least, most + 1, STEP), repeat=len(intervals) - 1):
        times = list(accumulate(gaps, initial=start))
        if times[-1] != end:
            continue
        for inner in product(choices, repeat=len(times) - 2):
            shorts = (False, *inner, False)
            blocks = list(pairwise(at for at, short in enumerate(shorts) if not short))
            if any(to - at > 3 or times[to] - times[at] > most for at, to in blocks):
                continue
            errors = [gap - intervals[at].area2_headway[direction] for at, gap in enumerate(gaps)]
            errors += [times[to] - times[at] - intervals[at].area1_headway[direction] for at, to in blocks]
            trips = [_trip(scenario.line, direction, *service) for service in zip(times, shorts, strict=True)]
            yield sum(map(abs, errors)), trips


def _trip(line, direction, line_time, short):
    stations = line.stations if direction == "up" else line.stations[::-1]
    arrivals, departures = {}, {stations[0].name: line_time}
    for before, station in pairwise(stations):
        run = (station if direction == "up" else before).run[direction]
        arrivals[station.name] = departures[before.name] + run
        departures[station.name] = arrivals[station.name] + station.dwell[direction]
    calls = [name for name in departures if not short or name in line.short_turn]
    return Trip(calls[0], departures[calls[0]], calls[-1], arrivals[calls[-1]])


def _chainings(ways_at, trips):
    """Each way to chain the trips, as one `Station` for each terminal."""
    options = []
    for name in {trip.origin for trip in trips} | {trip.destination for trip in trips}:
        arrivals = tuple(trip.arrival for trip in trips if trip.destination == name)
        departures = tuple(trip.departure for trip in trips if trip.origin == name)
        options.append(ways_at(name, departures, arrivals))
    return product(*options)


def _ways_at(scenario, name, departures, arrivals):
    ways = _unmatched(departures, arrivals, scenario.turnaround_at(name))
    return [Station(name, *moves, departures, arrivals) for moves in ways]


@cache
def _unmatched(departures, arrivals, turnaround):
    """The departures and the arrivals left over by each way of connecting some of them."""
    if not arrivals:
        return {(departures, ())}
    arrival, later = arrivals[0], arrivals[1:]
    found = {(outs, (arrival, *ins)) for outs, ins in _unmatched(departures, later, turnaround)}
    for departure in departures:
        if turnaround[0] <= departure - arrival <= turnaround[1]:
            found |= _unmatched(tuple(other for other in departures if other != departure), later, turnaround)
    return found


def _by(moment, times):
    return sum(time <= moment for time in times)


def _stock(scenario, station):
    """The trains that a depot must start the day with."""
    least_turnaround, _ = scenario.turnaround_at(station.name)
    return _most_away(station.pull_outs, station.pull_ins, least_turnaround)


@cache
def _most_away(pull_outs, pull_ins, least_turnaround):
    leaving = Counter(pull_outs)
    leaving.subtract(arrival + least_turnaround for arrival in pull_ins)
    return max(accumulate((leaving[time] for time in sorted(leaving)), initial=0))
