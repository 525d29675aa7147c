"""The peaks and troughs of the trains out of one terminal's depot, and what they ask of the times.

Pull-outs are the rises from each trough to the next peak. Times keep to a peak of p if no departure leaves
before the arrival p places before it is ready, and to a trough of q if none leaves after the arrival q places
before it must have pulled in. That is looser than any one set of connections, and holds for any types.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from model.core.arrays import Floats, Ints
from model.optimise.turns import Terminal, Turns

# Further than any two times, or counts of trains, can be apart.
FAR_OFF = 10**6
# A limit further away than this seldom binds, and is not worth a row.
_FAR_SECONDS = 900


@dataclass(frozen=True)
class DepotProfile:
    """`troughs[k]` comes before `peaks[k]`, and one more ends the day. The times are of each peak, and of
    each trough between two."""

    terminal: Terminal
    peaks: Ints
    troughs: Ints
    peak_times: Floats
    trough_times: Floats

    @classmethod
    def of(cls, turns: Turns) -> Self:
        moves = turns.depot_moves
        # Each array describes the spells before, between and after the moves.
        out = np.concatenate([[0], moves.out])
        rose = np.concatenate([[not moves.outward[:1].any()], moves.outward])
        rises = np.concatenate([moves.outward, [False]])
        departed = np.concatenate([[0], moves.places + moves.outward.cumsum(), [len(turns.depart)]])
        middle = (departed[:-1] + departed[1:] - rises + 1) // 2
        depart = np.concatenate([[-FAR_OFF], turns.depart, [10 * FAR_OFF]])
        times = (depart[middle] + depart[middle + 1]) / 2
        is_peak, is_trough = rose & ~rises, ~rose & rises
        is_trough[0] = False
        troughs = np.concatenate([[0], out[is_trough], [-FAR_OFF if turns.terminal.has_depot else 0]])
        return cls(turns.terminal, out[is_peak], troughs, times[is_peak], times[is_trough])

    def raised(self, trains: int) -> Self:
        """With more trains out from the first peak to the last, or fewer."""
        troughs = self.troughs.copy()
        troughs[1:-1] += trains
        return replace(self, peaks=self.peaks + trains, troughs=troughs)

    def feeders(self, depart: Ints) -> tuple[Ints, Ints]:
        """For each departure, the arrival that must be ready for it, and the one that it must not outstay.

        Either number may be of an arrival that does not exist.
        """
        numbers = np.arange(len(depart))
        return (
            numbers - self.peaks[self.trough_times.searchsorted(depart)],
            numbers - self.troughs[self.peak_times.searchsorted(depart)],
        )


def is_free(terminal: Terminal) -> bool:
    """Whether only the turnaround limits restrict the connections here."""
    return terminal.has_depot and not terminal.depot_capacity and not terminal.berths


def relaxed(turns: Turns, profile: DepotProfile) -> list[Turns]:
    """In place of these connections, the nearer of the limits that their profile puts on each departure.

    Times that keep those may still need more trains, for a new peak or trough can arise.
    """
    terminal, arrive, depart = turns.terminal, turns.arrive, turns.depart
    if not is_free(terminal) or not len(arrive):
        return [turns]
    first, last = profile.feeders(depart)
    since_ready = np.where(first >= 0, depart - arrive.take(first, mode="clip") - terminal.least, FAR_OFF)
    until_gone = np.where(
        last < len(arrive), arrive.take(last, mode="clip") + terminal.most - depart, FAR_OFF
    )
    one_sided = (first != last) & (np.minimum(since_ready, until_gone) <= _FAR_SECONDS)
    return [
        replace(turns, terminal=limits, feeding=feeders[chosen], fed=np.flatnonzero(chosen))
        for limits, feeders, chosen in (
            (terminal, first, (first == last) & (first >= 0)),
            (replace(terminal, most=FAR_OFF), first, one_sided & (since_ready < until_gone)),
            (replace(terminal, least=-FAR_OFF), last, one_sided & (since_ready >= until_gone)),
        )
    ]
