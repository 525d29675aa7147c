"""Which train runs what, where the source does not say: the fewest trains, standing as little as may be."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from model.core.clock import HOUR
from model.formats.importing.source_day import Trip

# Beyond the least turnaround, in seconds. A train that would stand for longer pulls in, and out again.
_MAX_WAIT = 900
_MAX_WAIT_FOR_THE_NEXT_DEPARTURE = HOUR

Chain = list[Trip]


def joined(pieces: Sequence[Chain], least: Callable[[str], int], others: Sequence[Chain] = ()) -> list[Chain]:
    """The pieces, end to end in as few trains as `least`, the least turnaround at a station, allows.

    `others` are chains that stay as they are, but draw on the same depots.
    """
    every = [*pieces, *others]
    # At each station: when a train is ready (False) or leaves (True), and its piece.
    events = defaultdict(list)
    for number, piece in enumerate(every):
        last, end = piece[-1], piece[-1].visits[-1].station
        events[end].append((max(last.arrival + least(end), last.departure + 1), False, number))
        events[piece[0].visits[0].station].append((piece[0].departure, True, number))
    following: dict[int, int] = {}
    for moments in events.values():
        following |= _turns(sorted(moments), len(pieces))
    chains = []
    for number in sorted(set(range(len(pieces))).difference(following.values())):
        chains.append(chain := list(pieces[number]))
        while number in following:
            number = following[number]
            chain += pieces[number]
    return chains


def _turns(events: Sequence[tuple[int, bool, int]], joinable: int) -> dict[int, int]:
    """The piece that follows each at one station, among those numbered below `joinable`.

    Giving each departure the train that came last shows which trains are spare, and so pull in.
    The rest then leave in the order in which they came.
    """
    ready: list[tuple[int, int]] = []
    staying, leaving = [], []
    last_departure = -1
    for time, leaves, number in events:
        if not leaves:
            ready.append((time, number))
            continue
        if ready:
            since, before = ready.pop()
            longest = _MAX_WAIT_FOR_THE_NEXT_DEPARTURE if since > last_departure else _MAX_WAIT
            if time - since <= longest and max(before, number) < joinable:
                staying.append((since, before))
                leaving.append(number)
        last_departure = time
    return {before: after for (_, before), after in zip(sorted(staying), leaving, strict=True)}
