"""Random incidents, and a verifier of what recovery promises. It reads only the two timetables."""

import random
from collections import Counter, defaultdict
from itertools import accumulate, pairwise

from model.core.timetable import way_of
from model.core.turning import can_turn
from model.evaluate.check import check
from model.evaluate.measure import chains, measure
from model.evaluate.roster import roster
from model.optimise.recovery.incident import Incident

# Rules that trains already out may be unable to keep.
MAY_BREAK = {"turnaround", "berths", "depot-capacity", "balanced"}


def random_incident(scenario, plan, seed):
    draw, track = random.Random(seed), scenario.track
    service = draw.choice(plan.services)
    at = max(0, draw.choice([service.departure, draw.randint(service.departure - 300, service.arrival - 1)]))
    soon = [each.id for each in plan.services if each.departure - 600 <= at < each.arrival]
    parts = defaultdict(list)
    for kind in draw.choices(["close", "hold", "withdraw"], [3, 2, 1], k=draw.choice([1, 1, 1, 2, 3])):
        if kind == "close":
            way = track.way(service.origin, service.destination)
            ends = way[(start := draw.randrange(len(way) - 1)) : start + draw.choice([2, 2, 4])]
            between = track.names[ends[0]], track.names[ends[-1]]
            parts[kind].append({"between": between, "until": at + 60 * draw.choice([4, 15, 30, 60, 120])})
        elif kind == "hold":
            parts[kind].append({"service": draw.choice(soon), "seconds": 60 * draw.choice([1, 3, 8, 20])})
        else:
            parts[kind].append(draw.choice(soon))
    return Incident(at=at, **parts)


def broken_promises(scenario, plan, incident, outcome):
    """A message for each."""
    result = outcome.plan
    yield from _history(scenario, plan, incident, result)
    yield from _parts(scenario, plan, result)
    yield from _closures(scenario, incident, result)
    yield from _holds(scenario, plan, incident, result)
    yield from _trains(scenario, plan, incident, result)
    yield from _locks(scenario, plan, outcome)
    breaches = check(scenario, result)
    yield from (str(each) for each in breaches if each.rule not in MAY_BREAK or each not in outcome.breaches)


def _calls(scenario, service):
    return list(service.calls or way_of(scenario, service))


def _events(scenario, service):
    """Each departure and arrival, by its station and which it is."""
    legs = pairwise(_calls(scenario, service))
    return {
        key: time
        for one, other in legs
        for key, time in (((one.station, "out"), one.departure), ((other.station, "in"), other.arrival))
    }


def _history(scenario, plan, incident, result):
    def past(timetable):
        services = (each for each in timetable.services if each.departure < incident.at)
        events = ((each.id, *event) for each in services for event in _events(scenario, each).items())
        return {event for event in events if event[-1] < incident.at}

    planned, now = ({each.id: each for each in timetable.services} for timetable in (plan, result))
    yield from (f"history is lost: {each}" for each in past(plan) - past(result))
    for name, (station, _), time in past(result) - past(plan):
        # A closed call may state when an express passed.
        passed = name in planned and (station, time, time) in way_of(scenario, planned[name])
        if not (passed and (now[name].empty or station in now[name].closed)):
            yield f"history gains {name} at {station}"


def _parts(scenario, plan, result):
    planned, sections = {each.id: each for each in plan.services}, Counter()
    turning = {
        *can_turn(scenario),
        *(end for each in plan.services for end in (each.origin, each.destination)),
    }
    for train in chains(result).values():
        for one, other in pairwise(train):
            if one.direction != other.direction and other.origin not in {*turning, *scenario.track.ends}:
                yield f"{other.id} turns at {other.origin}"
    for part in result.services:
        if (whole := planned.get(part.id) or planned.get(part.id.rpartition("-")[0])) is None:
            if not part.empty:
                yield f"{part.id} is no part of the plan"
            continue
        old = {call.station: call for call in way_of(scenario, whole)}
        delays = [time - old[at][1 + (kind == "out")] for (at, kind), time in _events(scenario, part).items()]
        if any(later < earlier for earlier, later in pairwise([0, *delays])):
            yield f"{part.id} runs early or fast"
        sections.update((whole.id, call.station) for call in way_of(scenario, part)[1:])
    yield from (f"{each} is run twice" for each, times in sections.items() if times > 1)


def _closures(scenario, incident, result):
    track = scenario.track
    for closure in incident.close:
        closed = {track.names[at] for at in track.way(*closure.between)}
        for service in (each for each in result.services if each.arrival > incident.at):
            for one, other in pairwise(way_of(scenario, service)):
                if {one.station, other.station} <= closed and incident.at <= one.departure < closure.until:
                    yield f"{service.id} leaves {one.station} onto closed track"


def _holds(scenario, plan, incident, result):
    planned, now = ({each.id: each for each in timetable.services} for timetable in (plan, result))
    for hold in incident.hold:
        calls = _calls(scenario, planned[hold.service])
        stop = next((call for call in calls[:-1] if call.departure >= incident.at), calls[-1])
        if (held := now.get(hold.service)) is None or held.origin != calls[0].station:
            if not incident.withdraw and not incident.close:
                yield f"{hold.service} is cancelled in place of being held"
            continue
        events = _events(scenario, held)
        if (stop.station, "out") in events:
            late = events[stop.station, "out"] - stop.departure
        else:
            late = held.arrival - stop.arrival if stop.arrival > incident.at else hold.seconds
        if late < hold.seconds:
            yield f"{hold.service} is not held at {stop.station}"


def _trains(scenario, plan, incident, result):
    """The chains can be run with each depot's planned stock, and no withdrawn train."""
    stock, gone = Counter(measure(scenario, plan).fleet_by_depot), set()
    now = {each.id: each for each in result.services}
    for train in roster(scenario, plan):
        if not any(each.id in incident.withdraw for each in train.services):
            continue
        begun = {
            (each.id, each.origin, each.departure) for each in now.values() if each.departure <= incident.at
        }
        if left := [each for each in train.services if (each.id, each.origin, each.departure) in begun]:
            gone.add(now[left[-1].id].chain)
        else:
            stock[train.depot] -= 1
    moves = defaultdict(list)
    for number, services in chains(result).items():
        first, last = services[0], services[-1]
        moves[first.origin].append((first.departure, 1))
        if number not in gone:
            moves[last.destination].append((last.arrival + scenario.turnaround_at(last.destination)[0], -1))
            continue
        for service in (each for each in services if not each.empty):
            stops = [call for call in _calls(scenario, service) if call.station not in service.closed]
            if any(call.departure > incident.at for call in stops[:-1]):
                yield f"the withdrawn train still serves {service.id}"
    for depot, changes in moves.items():
        if max(accumulate(step for _, step in sorted(changes))) > stock[depot]:
            yield f"{depot} needs more than its {stock[depot]} trains"


def _locks(scenario, plan, outcome):
    now = {each.id: each for each in outcome.plan.services}
    for each in (each for each in plan.services if each.locked and each.id not in outcome.broken_locks):
        if not (now[each.id].locked and _calls(scenario, now[each.id]) == _calls(scenario, each)):
            yield f"the lock on {each.id} is broken, and not named"
