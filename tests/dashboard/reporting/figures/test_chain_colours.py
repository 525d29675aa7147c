from dashboard.reporting.figures.chain_colours import chain_colours
from dashboard.reporting.figures.theme import PALETTE


def test_neighbours_differ_even_where_taking_colours_in_turn_would_clash():
    chains = range(1, 8 * len(PALETTE) + 1)
    clashing = sorted(chains, key=lambda chain: chain % len(PALETTE))
    colours = chain_colours([chains, clashing])
    for running in (chains, clashing):
        for at in range(len(running) - 2):
            assert len({colours[chain] for chain in running[at : at + 3]}) == 3


def test_a_lone_chain_has_a_colour():
    assert chain_colours([[1, 1], []]) == {1: PALETTE[0]}
