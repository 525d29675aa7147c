"""Which train runs a trip: the links of transfers.txt, and blocks that are shared with other routes."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from model.formats.gtfs.feed import Feed
from model.formats.importing.source_day import Notes, Trip
from model.validation.phrases import some

_LINK_COLUMNS = ("from_trip_id", "to_trip_id", "transfer_type")
_SAME_TRAIN = ("4", "5")

Link = tuple[str, str]


class Outing(NamedTuple):
    """A trip of a route that is not imported."""

    departure: int
    arrival: int
    block: str
    route: str


def read_links(feed: Feed, trips: Collection[str]) -> list[Link]:
    """Each trip and the next that its train runs, where either is one of `trips`."""
    if not set(_LINK_COLUMNS) <= set(feed.header("transfers.txt")):
        return []
    links = {
        (before, after): None
        for before, after, kind in feed.columns("transfers.txt", *_LINK_COLUMNS)
        if kind.removesuffix(".0") in _SAME_TRAIN and (before in trips or after in trips)
    }
    return list(links)


def linked(trips: Sequence[Trip], links: Iterable[Link], notes: Notes) -> list[Trip]:
    """Linked trips get one block. As GTFS says, a link overrules block_id. `trips` are in time order."""
    by_id = {trip.id: trip for trip in trips}
    own = [(by_id[one], by_id[other]) for one, other in links if one in by_id and other in by_id]
    if not own:
        return list(trips)
    previous: dict[str, str] = {}
    followed: set[str] = set()

    def link(before: Trip, after: Trip) -> bool:
        free = before.id not in followed and after.id not in previous
        if possible := free and before.departure < after.departure and before.arrival <= after.departure:
            previous[after.id] = before.id
            followed.add(before.id)
        return possible

    own.sort(key=lambda pair: (pair[1].departure, -pair[0].arrival))
    unused = [f"{before.id} to {after.id}" for before, after in own if not link(before, after)]
    notes.assumptions.append(f"transfers.txt says which trip a train runs next: {len(previous):,} links.")
    if unused:
        notes.doubts.append(
            f"Links in transfers.txt that divide or join trains, or go back in time, are not followed "
            f"({len(unused):,}): {some(unused, 4)}."
        )
    for block in by_block(trips).values():
        for pair in pairwise(block):
            link(*pair)
    blocks: dict[str, str] = {}
    names: set[str] = set()
    for trip in trips:
        if trip.id in previous:
            blocks[trip.id] = blocks[previous[trip.id]]
        elif trip.block or trip.id in followed:
            name = trip.block if trip.block and trip.block not in names else f"from {trip.id}"
            names.add(blocks.setdefault(trip.id, name))
    return [replace(trip, block=blocks.get(trip.id, "")) for trip in trips]


def with_outings(
    trips: Sequence[Trip], outings: Iterable[Outing], handed_over: Mapping[str, str], notes: Notes
) -> list[Trip]:
    """Marks the trips whose train has just run another route. `trips` are in time order.

    `handed_over` has that route for the trips to which transfers.txt links one.
    """
    blocks = by_block(trips)
    away = defaultdict(list)
    for outing in outings:
        away[outing.block].append(outing)
    routes, marked = set(handed_over.values()), set(handed_over)
    for name in away.keys() & blocks.keys():
        day: list[Trip | Outing] = [*blocks[name], *away[name]]
        day.sort(key=lambda run: run.departure)
        # Routes may number their blocks alike. Trips at the same time are not one train's.
        if all(one.arrival <= other.departure for one, other in pairwise(day)):
            routes.update(outing.route for outing in away[name])
            marked.update(
                other.id
                for one, other in pairwise(day)
                if isinstance(one, Outing) and isinstance(other, Trip)
            )
    if routes:
        notes.doubts.append(
            f"Trains are shared with {'route' if len(routes) == 1 else 'routes'} {some(sorted(routes))}, "
            "whose trips are not imported, so the fleet is not this line's alone."
        )
    return [replace(trip, from_elsewhere=True) if trip.id in marked else trip for trip in trips]


def by_block(trips: Iterable[Trip]) -> dict[str, list[Trip]]:
    blocks = defaultdict(list)
    for trip in trips:
        if trip.block:
            blocks[trip.block].append(trip)
    return dict(blocks)
