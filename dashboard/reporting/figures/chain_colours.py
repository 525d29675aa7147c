"""Give each chain a colour that stands out from the services that run just before and after it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from dashboard.reporting.figures.theme import BLUE, GREEN, ORANGE, PALETTE, PINK, RED, SKY, SLATE, VIOLET
from model.core.fields import DIRECTIONS
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.headways import entering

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


@lru_cache(maxsize=4)
def colours_of(scenario: Scenario, plan: Plan) -> dict[int, str]:
    """A colour for each chain. Several views of one timetable share the answer."""
    entries = (each for way in DIRECTIONS for each in entering(scenario, plan, way))
    orders = ([service.chain for _, service in each] for each in entries)
    # A chain that enters no area is in no order, but needs a colour too.
    alone = ([chain] for chain in {service.chain for service in plan.services})
    return chain_colours([*orders, *alone])


def colour_key(plan: Plan) -> str:
    return "A colour to each inferred chain" if plan.chains_inferred else "A colour to each chain"


def chain_colours(orders: Iterable[Sequence[int]]) -> dict[int, str]:
    """A colour for each chain, given the orders in which the chains pass some places."""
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


def _neighbours(orders: Iterable[Sequence[int]]) -> dict[int, dict[int, int]]:
    found: dict[int, dict[int, int]] = {}
    pairs: list[list[tuple[int, int]]] = [[] for _ in _NEARNESS]
    for chains in orders:
        found |= {chain: defaultdict(int) for chain in set(chains) if chain not in found}
        for apart, met in enumerate(pairs, start=1):
            met += zip(chains, chains[apart:], strict=False)
    for nearness, met in zip(_NEARNESS, pairs, strict=True):
        for (one, other), times in Counter(met).items():
            if one != other:
                found[one][other] += nearness * times
                found[other][one] += nearness * times
    return found
