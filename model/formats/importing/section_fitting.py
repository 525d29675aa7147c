"""A length for each section, in any unit, from lengths between stations that need not be neighbours."""

from collections.abc import Mapping

import numpy as np

from model.core.arrays import Floats
from model.formats.importing.layout import Layout

_ROUNDS = 200
# The weight of the first round, which keeps apart two stations that face each other on parallel streets.
_SPREAD = 0.3

# By two stations at which a trip calls one after the other, in the up direction.
Hops = Mapping[tuple[str, str], float]


def fit_sections(layout: Layout, hops: Hops, guess: Floats) -> Floats:
    """Lengths that add up to each hop's as nearly as they can; 0 for a section that no hop covers.

    Where the hops leave it open, they are divided as `guess` is. All of both must be above 0.
    """
    finest = [hop for hop in hops if not _has_finer(layout, hops, hop)]
    covers = np.zeros((len(finest), len(guess)))
    for row, hop in enumerate(finest):
        covers[row, layout.sections(*hop)] = 1
    wanted, uses = np.array([hops[hop] for hop in finest]), np.maximum(covers.sum(axis=0), 1)
    rounds = [guess]
    # Each round scales a section by the mean of what its hops ask for, which keeps it above 0.
    for _ in range(_ROUNDS):
        rounds.append(rounds[-1] * ((wanted / (covers @ rounds[-1])) @ covers) / uses)
    return rounds[-1] + _SPREAD * (rounds[1] - rounds[-1])


def _has_finer(layout: Layout, hops: Hops, hop: tuple[str, str]) -> bool:
    """Whether shorter hops lead from its start to its end, as a local's do beside an express's."""
    reached = [hop[0]]
    for name in layout.way(*hop)[1:-1]:
        if any((before, name) in hops for before in reversed(reached)):
            reached.append(name)
    return any((before, hop[1]) in hops for before in reached[1:])
