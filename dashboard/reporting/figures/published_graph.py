"""The train graph of a published timetable, in which every trip has its own ends and times."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter

from plotly.graph_objects import Figure

from dashboard.reporting.figures import theme, train_paths
from dashboard.reporting.figures.chain_colours import chain_colours
from dashboard.reporting.figures.train_graph import LINES, MARKS, Pattern, Trains, graph_of, service_traces
from dashboard.reporting.figures.train_paths import Course, DepotMove, Link
from model.core.fields import DIRECTIONS
from model.core.line import Line
from model.core.plan import Call
from model.core.published import Published, PublishedTrip
from model.core.running_order import Slot, line_time
from model.core.scenario import Scenario


def published_graph(
    scenario: Scenario, published: Published, *, width: int = 1050, height: int = 480, key: str = "published"
) -> Figure:
    """`scenario` is the one that was imported with it. Only what runs on the main path is drawn."""
    trains = _trains(scenario.line, published.trips)
    colours = "A colour to each inferred chain" if published.chains_inferred else "A colour to each block"
    start, end = theme.day_span(scenario)
    times = [time for slot, _ in trains.runs for time in (slot.service.departure, slot.service.arrival)]
    span = min(start, *times), max(end, *times)
    lines = service_traces(trains, width)
    return graph_of(scenario, trains, lines, (colours, *LINES, *MARKS), (width, height), key, span)


def _trains(line: Line, trips: Sequence[PublishedTrip]) -> Trains:
    names = set(line.names)
    patterns: list[Pattern] = []
    runs = []
    for trip in trips:
        calls = [call for call in trip.calls if call.station in names]
        if len(calls) < 2:
            continue
        slot = _slot(line, trip, calls)
        pattern = Pattern(trip.direction, slot.short, _course(line, calls, slot.line_time))
        if pattern not in patterns:
            patterns.append(pattern)
        runs.append((slot, patterns.index(pattern)))
    slots = sorted((slot for slot, _ in runs), key=attrgetter("line_time"))
    orders = [[slot for slot in slots if slot.service.direction == direction] for direction in DIRECTIONS]
    return Trains(patterns, runs, chain_colours(orders), *_joins(line, trips, slots))


def _slot(line: Line, trip: PublishedTrip, calls: Sequence[Call]) -> Slot:
    """The part of a trip that lies on the main path."""
    first, last = calls[0], calls[-1]
    ends = {"origin": first.station, "destination": last.station}
    part = trip.model_copy(update=ends | {"departure": first.departure, "arrival": last.arrival})
    short = {first.station, last.station} != {line.names[0], line.names[-1]}
    return Slot(part, line_time(line.route(trip.direction), part), short)


def _course(line: Line, calls: Sequence[Call], start: int) -> Course:
    levels, names = train_paths.station_levels(line), line.names
    corners = [(time, call.station) for call in calls for time in (call.arrival, call.departure)][1:-1]
    return Course(
        times=[time - start for time, _ in corners],
        levels=[levels[name] for _, name in corners],
        stations=[names.index(name) for _, name in corners],
    )


def _joins(
    line: Line, trips: Sequence[PublishedTrip], drawn: Sequence[Slot]
) -> tuple[list[Link], list[DepotMove]]:
    """The turnarounds and depot moves on the main path. An empty run between trips is left a gap."""
    starts = {(part.id, part.departure) for part, *_ in drawn}
    ends = {(part.id, part.arrival) for part, *_ in drawn}
    chains = defaultdict(list)
    for trip in sorted(trips, key=attrgetter("departure")):
        chains[trip.chain].append(trip)
    turns = [
        (before, after)
        for chain in chains.values()
        for before, after in pairwise(chain)
        if before.destination == after.origin
        and (before.id, before.arrival) in ends
        and (after.id, after.departure) in starts
    ]
    levels = train_paths.station_levels(line)
    moves = [
        train_paths.depot_move(levels, trip, pull_out=pull_out)
        for chain in chains.values()
        for trip, pull_out in ((chain[0], True), (chain[-1], False))
        if ((trip.id, trip.departure) in starts if pull_out else (trip.id, trip.arrival) in ends)
    ]
    return train_paths.links_between(line, turns), moves
