"""Stops that are one place for turning trains: an arrival and a departure stop, or a pair on two streets."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from model.formats.gtfs.stops import FeedStation
from model.formats.importing.source_day import Notes
from model.validation.phrases import some

_MAX_KM_APART = 0.4
_ONE_SIDED = 0.8  # of the trips that start or end at a stop; the odd one may do the other

_Pattern = tuple[FeedStation, ...]


def joined_for_turning(
    places: Mapping[str, FeedStation], trips: Iterable[tuple[str, ...]], notes: Notes
) -> dict[str, FeedStation]:
    """`places`, with each stop at which trains end taken as the nearby one from which they start.

    `trips` are lists of stops. No trip may call at both, or they would be two stations along the line.
    """
    patterns: Counter[_Pattern] = Counter()
    for stops, count in Counter(trips).items():
        patterns[tuple(places[stop] for stop in stops)] += count
    patterns_at = defaultdict(set)
    for number, pattern in enumerate(patterns):
        for place in pattern:
            patterns_at[place].add(number)
    starts, ends = {each[0]: each[1] for each in patterns}, {each[-1]: each[-2] for each in patterns}
    gain: Counter[FeedStation] = Counter()
    uses: Counter[FeedStation] = Counter()
    for pattern, count in patterns.items():
        gain.update({pattern[-1]: count})
        gain.subtract({pattern[0]: count})
        uses.update(dict.fromkeys((pattern[0], pattern[-1]), count))
    pairs = [
        (km, end.name, start.name, end, start)
        for end in ends
        if gain[end] >= _ONE_SIDED * uses[end]
        for start in starts
        if -gain[start] >= _ONE_SIDED * uses[start]
        and patterns_at[end].isdisjoint(patterns_at[start])
        and (km := _km_apart(end, start, same_neighbour=ends[end] == starts[start])) <= _MAX_KM_APART
    ]
    joined: dict[FeedStation, FeedStation] = {}
    for *_, end, start in sorted(pairs, key=lambda pair: pair[:3]):
        if end not in joined and start not in joined.values():
            joined[end] = start
    if joined:
        named = [f"{end.name} as {start.name}" for end, start in joined.items()]
        notes.doubts.append(
            "Where trains end at one stop and start from another nearby, the two are taken as one station "
            f"({len(named)}): {some(named, 20)}."
        )
    return {stop: joined.get(place, place) for stop, place in places.items()}


def _km_apart(end: FeedStation, start: FeedStation, *, same_neighbour: bool) -> float:
    """Without a map, two stops are near if trains come to one from where they go after the other."""
    km = end.km_to(start)
    return km if km is not None else _MAX_KM_APART if same_neighbour else float("inf")
