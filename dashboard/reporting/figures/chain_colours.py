"""Give each chain a colour that stands out from the services that run just before and after it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from dashboard.reporting.figures.theme import BLUE, GREEN, ORANGE, PALETTE, PINK, RED, SKY, SLATE, VIOLET
from model.core.running_order import Slot

# How much it matters that a service looks like the next one, the one after that, and so on.
_NEARNESS = (100, 10, 3, 1)
# Pairs that are easily confused as thin lines, by some readers or by all.
_ALIKE = (
    (BLUE, VIOLET),
    (BLUE, SKY),
    (BLUE, SLATE),
    (ORANGE, RED),
    (GREEN, SLATE),
    (GREEN, PINK),
    (PINK, SLATE),
    (VIOLET, SLATE),
)


def chain_colours(orders: Iterable[Sequence[Slot]]) -> dict[int, str]:
    """A colour for each chain, given each direction's services in running order."""
    neighbours = _neighbours(orders)
    likeness = np.eye(len(PALETTE))
    for pair in _ALIKE:
        one, other = map(PALETTE.index, pair)
        likeness[one, other] = likeness[other, one] = 0.2
    chosen: dict[int, int] = {}
    # On the second pass every chain knows the colours of all its neighbours.
    for chain in 2 * sorted(neighbours):
        nearby = [0.0] * len(PALETTE)
        for neighbour, nearness in neighbours[chain].items():
            if neighbour in chosen:
                nearby[chosen[neighbour]] += nearness
        # Ties go round the palette by chain number, so that colours are evenly used.
        tie_break = (np.arange(len(PALETTE)) - chain + 1) % len(PALETTE) / 1000
        chosen[chain] = int(np.argmin(likeness @ nearby + tie_break))
    return {chain: PALETTE[index] for chain, index in chosen.items()}


def _neighbours(orders: Iterable[Sequence[Slot]]) -> dict[int, dict[int, int]]:
    found: dict[int, dict[int, int]] = {}
    for order in orders:
        found |= {slot.service.chain: defaultdict(int) for slot in order if slot.service.chain not in found}
        in_area_2 = [slot.service.chain for slot in order]
        in_area_1 = [slot.service.chain for slot in order if not slot.short]
        for chains in (in_area_2, in_area_1):
            for apart, nearness in enumerate(_NEARNESS, start=1):
                for one, other in zip(chains, chains[apart:], strict=False):
                    if one != other:
                        found[one][other] += nearness
                        found[other][one] += nearness
    return found
