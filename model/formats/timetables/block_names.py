"""A name for each chain, for files that tell a train's day only by its block."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import TypeVar

Chain = TypeVar("Chain")


def block_names(stated: Mapping[Chain, Collection[str | None]]) -> dict[Chain, str]:
    """`stated` has the blocks of each chain's services. No two chains get one name.

    A chain keeps the block that all its services state, with a count after it if other chains state it too.
    Any other chain is named after itself.
    """
    wanted = {
        chain: (next(iter(blocks)) if len(set(blocks)) == 1 else None) or str(chain)
        for chain, blocks in stated.items()
    }
    uses, parts = Counter(wanted.values()), Counter[str]()
    names = {}
    for chain, name in wanted.items():
        names[chain] = name
        while uses[name] > 1 and names[chain] in uses:
            parts[name] += 1
            names[chain] = f"{name}-{parts[name]}"
    return names
