"""Trips that are no train of their own: those listed twice, and portions coupled to another trip."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from model.formats.importing.source_day import Notes, Trip
from model.validation.phrases import some

# So many trips of one calendar and pattern do not all share another trip's times by chance.
_REGULAR_TRIPS, _REGULAR_SHARE = 3, 0.9


def without_duplicates(trips: Sequence[Trip], calendars: Mapping[str, str], notes: Notes) -> list[Trip]:
    """`calendars` gives each trip's service_id.

    Times in whole minutes can make two trains look like one, so equal times alone do not leave a trip out.
    """
    hosts = _hosts(trips, calendars)
    kind = {trip.id: (calendars[trip.id], trip.stations) for trip in trips} if hosts else {}
    listed, shadowed = Counter(kind.values()), Counter(kind[trip] for trip in hosts)
    shadowed_calendars = Counter(calendars[trip] for trip in hosts)
    sizes = Counter(calendars.values())
    twice, coupled, kept = (dict[str, str]() for _ in range(3))
    for trip in trips:
        if not (host := hosts.get(trip.id)):
            continue
        own, calendar = kind[trip.id], calendars[trip.id]
        regular = shadowed[own] >= max(_REGULAR_TRIPS, _REGULAR_SHARE * listed[own])
        whole = len(trip.visits) == len(host.visits)
        doubled_calendar = (
            whole
            and calendar != calendars[host.id]
            and (regular or 2 * shadowed_calendars[calendar] > sizes[calendar])
        )
        one_train = trip.block == host.block if trip.block else bool(host.block) or regular
        group = kept if not (doubled_calendar or one_train) else twice if whole else coupled
        group[trip.id] = f"{trip.id} with {host.id}"
    for group, what in (
        (twice, "Trips that duplicate another's stops and times are left out"),
        (coupled, "Trips that run coupled to a longer one, at the same times, are left out"),
        (
            kept,
            "Trips at the same times as another may be duplicates or run coupled, but each is given a train",
        ),
    ):
        if group:
            notes.doubts.append(f"{what} ({len(group):,}): {some(list(group.values()), 4)}.")
    return [trip for trip in trips if trip.id not in twice and trip.id not in coupled]


def _hosts(trips: Sequence[Trip], calendars: Mapping[str, str]) -> dict[str, Trip]:
    """For each trip that has one, another trip that runs its whole way at the same times."""
    sizes = Counter(calendars.values())
    first_hops = {_hop(trip, 0) for trip in trips}
    starts = {hop[1] for hop in first_hops}
    passing: defaultdict[tuple[str, int, str], list[tuple[Trip, int]]] = defaultdict(list)
    hosts = {}
    # Of two twins, that of the same calendar always stays, so that its blocks stay whole.
    for trip in sorted(
        trips,
        key=lambda each: (-len(each.visits), not each.block, -sizes[calendars[each.id]], calendars[each.id]),
    ):
        if host := next((other for other, at in passing[_hop(trip, 0)] if _lies_on(trip, other, at)), None):
            hosts[trip.id] = host
            continue
        for at, visit in enumerate(trip.visits[:-1]):
            if visit.departure in starts and (hop := _hop(trip, at)) in first_hops:
                passing[hop].append((trip, at))
    return hosts


def _hop(trip: Trip, at: int) -> tuple[str, int, str]:
    return trip.visits[at].station, trip.visits[at].departure, trip.visits[at + 1].station


def _lies_on(trip: Trip, host: Trip, at: int) -> bool:
    """Whether the trip is the host's from visit `at`, but for how long it stands at its two ends."""
    part, last = host.visits[at : at + len(trip.visits)], trip.visits[-1]
    return (
        len(part) == len(trip.visits)
        and part[-1][:2] == last[:2]
        and all(one[:3] == other[:3] for one, other in zip(trip.visits[1:-1], part[1:-1], strict=True))
        and all(other.open or not one.open for one, other in zip(trip.visits, part, strict=True))
    )
