"""Each direction's services in order, between the first and last train that format 1 gives both."""

from collections.abc import Sequence
from typing import NamedTuple

from model.core.clock import clock
from model.core.fields import DIRECTIONS, Direction
from model.core.line import Line
from model.formats.importing.departures import Departures
from model.formats.importing.source_day import Notes
from model.formats.importing.zone.path import Run
from model.validation.errors import InputError

_SLIGHT_MOVE = 0.1  # of a headway


class Services(NamedTuple):
    """`times` are line times, and `through` says which run beyond the zone.

    The gaps after the `odd` ones are no headways: breaks in the service, and the waits at the day's two ends.
    """

    times: list[int]
    through: list[bool]
    odd: set[int]


def service_sequences(
    line: Line, runs: Sequence[Run], notes: Notes, *, zoned: bool
) -> dict[Direction, Services]:
    """`zoned` is whether trains turn short today."""
    found = _line_times(line, runs, notes, zoned=zoned)
    ways = [way for way in DIRECTIONS if len(found[way]) > 1]
    if not ways:
        raise InputError("The route has no two trips the same way on that date, and so no headway")
    if len(ways) == 1:
        notes.doubts.append(
            f"The route has a regular service only {line.heading(ways[0])}; the scenario runs the same "
            f"{len(found[ways[0]]):,} services back, and so about twice the published trips."
        )
        found = dict.fromkeys(DIRECTIONS, found[ways[0]])
    start, end = min(min(each) for each in found.values()), max(max(each) for each in found.values())
    return {way: _between(start, end, found[way], line.heading(way), notes) for way in DIRECTIONS}


def _line_times(
    line: Line, runs: Sequence[Run], notes: Notes, *, zoned: bool
) -> dict[Direction, dict[int, bool]]:
    """When each service leaves its direction's first station, or would have, and if it leaves the zone."""
    first, last = line.zone
    routes = {way: line.route(way) for way in DIRECTIONS}
    offsets = {way: dict(zip(route.stations, route.departures, strict=True)) for way, route in routes.items()}
    opening = min(run.trip.departure for run in runs)
    found: dict[Direction, dict[int, bool]] = {way: {} for way in DIRECTIONS}
    early = 0
    for trip, way, span in runs:
        time = trip.departure - offsets[way][trip.visits[0].station]
        if time < opening:
            early += 1
        else:
            through = not zoned or span[0] < first or span[1] > last
            found[way][time] = found[way].get(time, False) or through
    if early:
        notes.doubts.append(
            f"First trains that start along the line are left out ({early:,}), as from its end they would "
            f"leave before the day's first train, at {clock(opening)}."
        )
    if alike := len(runs) - early - sum(map(len, found.values())):
        notes.doubts.append(f"Trips that keep the very times of another count as one with it: {alike:,}.")
    return found


def _between(start: int, end: int, found: dict[int, bool], heading: str, notes: Notes) -> Services:
    """The other services keep their times, and so the two directions keep their step with one another."""
    times = sorted(found)
    resuming = {first for first, _ in Departures(times).spells[1:]}
    before_odd = {times[at - 1] for at, time in enumerate(times) if time in resuming}
    if before_odd:
        notes.assumptions.append(
            f"Breaks in the service {heading} are kept, each as one long headway: {len(before_odd)}."
        )
    changes = []
    for which, edge, wanted, inner in (("first", 0, start, 1), ("last", -1, end, -2)):
        lead, headway = abs(times[edge] - wanted), abs(times[inner] - times[edge])
        if lead >= headway:
            changes.append(f"one is added at {clock(wanted)}")
            times = sorted([*times, wanted])
        elif lead:
            changes.append(f"the {which} moves from {clock(times[edge])} to {clock(wanted)}")
            if times[edge] in before_odd:
                before_odd.add(wanted)
            times[edge] = wanted
        if lead > _SLIGHT_MOVE * headway:
            before_odd.add(min(times[edge], times[inner]))
    if changes:
        (notes.doubts if len(times) > len(found) else notes.assumptions).append(
            f"In format 1 both directions start and end together, so of the trains {heading}, "
            f"{' and '.join(changes)}."
        )
    odd = {at for at, time in enumerate(times) if time in before_odd}
    return Services(times, [found.get(time, True) for time in times], odd)
