"""Which train runs each trip of a day, how many trains that takes, and the turnarounds that it needs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from model.core.clock import duration
from model.core.fields import LONGEST_DURATION
from model.core.scenario import Limits
from model.evaluate.stabling import peak
from model.formats.importing.blocks import block_chains
from model.formats.importing.inferred_chains import Chain, joined
from model.formats.importing.source_day import Notes, Trip
from model.validation.errors import InputError
from model.validation.phrases import counted, some

_USUAL_SHARE = 0.9  # of the turnarounds, which the line's own limit admits
_MAX_USUAL_TURNAROUND = 1800


@dataclass(frozen=True)
class Chains:
    """`chains` are in order of departure. With `inferred`, the source did not give them all.

    `turnaround` is the line's least and most; `terminals` has those of the stations that need wider ones.
    """

    chains: list[Chain]
    turnaround: tuple[int, int]
    terminals: dict[str, tuple[int, int]]
    fleet: int
    inferred: bool


class _Turn(NamedTuple):
    seconds: int
    station: str
    before: str
    after: str
    inferred: bool

    def __str__(self) -> str:
        return f'{self.station} {duration(self.seconds)} (trip "{self.before}" to "{self.after}")'


def find_chains(trips: Sequence[Trip], notes: Notes, *, turnaround: int | None = None) -> Chains:
    """Blocks are kept, and other trips take the fewest trains. `turnaround` is the least at every station."""
    if turnaround is not None and not 0 <= turnaround <= LONGEST_DURATION:
        raise InputError(f"The least turnaround must be from 0 to {LONGEST_DURATION:,} s, not {turnaround:,}")
    usual = Limits().turnaround[0] if turnaround is None else turnaround
    trips = sorted(trips, key=lambda trip: (trip.departure, trip.id))
    blocks, rejoined = block_chains(trips, turnaround, usual, notes)
    least: dict[str, int] = defaultdict(lambda: usual)
    for turn in _turns(blocks):
        least[turn.station] = min(least[turn.station], turn.seconds)
    loose = [[trip] for trip in trips if not trip.block]
    if loose:
        notes.doubts.append(
            f"{len(loose):,} of {counted(len(trips), 'trip')} {'has' if len(loose) == 1 else 'have'} no "
            "block, so the fleet is an estimate: the fewest trains that can run them with turnarounds of "
            f"at least {duration(usual)}."
        )
    chains = [*blocks, *joined(loose, least.__getitem__, blocks)]
    chains.sort(key=lambda chain: (chain[0].departure, chain[0].id))
    limits, terminals = _limits(_turns(chains), usual, notes)
    return Chains(chains, limits, terminals, _fleet(chains, least), bool(loose) or rejoined)


def _turns(chains: Iterable[Chain]) -> list[_Turn]:
    """Shortest first."""
    return sorted(
        _Turn(after.departure - before.arrival, after.visits[0].station, before.id, after.id, not after.block)
        for chain in chains
        for before, after in pairwise(chain)
    )


def _limits(
    turns: Sequence[_Turn], least: int, notes: Notes
) -> tuple[tuple[int, int], dict[str, tuple[int, int]]]:
    common = turns[int(_USUAL_SHARE * (len(turns) - 1))].seconds if turns else 0
    # An inferred turnaround is no news about its terminal.
    common = max([common, *(turn.seconds for turn in turns if turn.inferred)])
    most = _whole_minutes(max(Limits().turnaround[1], 2 * least, min(common, _MAX_USUAL_TURNAROUND)))
    quickest = {turn.station: turn for turn in reversed(turns) if turn.seconds < least}
    slowest = {turn.station: turn for turn in turns if turn.seconds > most}
    notes.assumptions.append(f"Turnarounds may take from {duration(least)} to {duration(most)}.")
    for strained, count, what in (
        (quickest, sum(turn.seconds < least for turn in turns), "shorter"),
        (slowest, sum(turn.seconds > most for turn in turns), "longer"),
    ):
        if strained:
            notes.assumptions.append(
                f"Turnarounds that are {what} ({count:,}) widen their own terminal's limit: "
                f"{some([str(turn) for turn in strained.values()], 4)}."
            )
    terminals = {
        station: (
            quickest[station].seconds if station in quickest else least,
            _whole_minutes(slowest[station].seconds) if station in slowest else most,
        )
        for station in quickest | slowest
    }
    return (least, most), terminals


def _whole_minutes(seconds: int) -> int:
    return min(LONGEST_DURATION, math.ceil(seconds / 60) * 60)


def _fleet(chains: Iterable[Chain], least: Mapping[str, int]) -> int:
    """As for a plan: each station's greatest deficit of trains, added up."""
    moves = defaultdict(list)
    for chain in chains:
        end = chain[-1].visits[-1].station
        moves[chain[0].visits[0].station].append((chain[0].departure, 1))
        moves[end].append((chain[-1].arrival + least[end], -1))
    return sum(map(peak, moves.values()))
