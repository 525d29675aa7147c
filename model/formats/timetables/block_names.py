"""A block for each chain, such that the blocks alone give the same chains again."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import count, pairwise
from typing import NamedTuple, TypeVar

from model.core.plan import Service

Chain = TypeVar("Chain")


class Leg(NamedTuple):
    """As much of a service as its block depends on."""

    block: str | None
    origin: str
    destination: str
    departure: int
    arrival: int


def block_names(chains: Mapping[Chain, Sequence[Service | Leg]]) -> dict[Chain, str]:
    """A chain, in time order, keeps the block that all its services state. Any other is named after itself.

    Chains that share a name get a count after it, unless an import would cut that block between them.
    """
    sharing = defaultdict(list)
    for chain, legs in sorted(chains.items(), key=lambda item: item[1][0].departure):
        stated = {leg.block for leg in legs}
        sharing[(legs[0].block if len(stated) == 1 else None) or str(chain)].append(chain)
    names: dict[Chain, str] = {}
    for name, members in sharing.items():
        gaps = ((chains[one][-1], chains[other][0]) for one, other in pairwise(members))
        if all(last.arrival <= first.departure and last.destination != first.origin for last, first in gaps):
            names |= dict.fromkeys(members, name)
        else:
            counted = (f"{name}-{number}" for number in count(1))
            names |= dict(zip(members, (each for each in counted if each not in sharing), strict=False))
    return names
