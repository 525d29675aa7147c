"""The operator's blocks as chains, cut only where one train cannot be seen to run on."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from model.core.clock import duration
from model.core.fields import LONGEST_DURATION
from model.formats.importing.inferred_chains import Chain, joined
from model.formats.importing.source_day import Notes, Trip

# With more overlaps than this, the order of a block's other trips says nothing either.
_MAX_OVERLAPPING_SHARE = 0.25
_OVERLAP = "where a trip leaves before the one before it arrives"
_ELSEWHERE = "where the train runs another route"


def block_chains(
    trips: Sequence[Trip], turnaround: int | None, usual: int, notes: Notes
) -> tuple[list[Chain], bool]:
    """The chains of the trips that have a block, and whether any had to be inferred.

    `trips` are in time order. A block is cut at a turnaround below `turnaround`. One whose trips overlap is
    the work of several trains, so its pieces are joined as trips without a block are, with the `usual` least.
    """
    blocks = defaultdict(list)
    for trip in trips:
        if trip.block:
            blocks[trip.block].append(trip)
    cuts = defaultdict(list)
    chains, inferred = [], False
    for block in blocks.values():
        pieces, causes = [block[:1]], []
        for before, after in pairwise(block):
            if cause := _cause_of_cut(before, after, turnaround or 0):
                cuts[cause].append((before, after))
                causes.append(cause)
                pieces.append([])
            pieces[-1].append(after)
        overlaps = causes.count(_OVERLAP)
        if overlaps > max(1, _MAX_OVERLAPPING_SHARE * len(block)):
            pieces = [[trip] for trip in block]
        whole = joined(pieces, lambda _: usual) if overlaps else pieces
        inferred |= len(whole) < len(pieces)
        chains += whole
    elsewhere = len(cuts.pop(_ELSEWHERE, ()))
    if shared := sum(trip.from_elsewhere for trip in trips):
        notes.doubts.append(
            f"This line shares its trains with another route, from which they come for {shared:,} of its "
            f"trips{f', and blocks are cut there ({elsewhere:,})' if elsewhere else ''}. Import the routes "
            "together for their true fleet."
        )
    for cause, places in cuts.items():
        before, after = places[0]
        notes.doubts.append(
            f'Blocks are cut {cause} ({len(places):,}), as in block "{before.block}" between trip '
            f'"{before.id}" to {before.visits[-1].station} and "{after.id}" from {after.visits[0].station}. '
            "The train counts as pulling in there, so the fleet may differ from the operator's."
        )
    return chains, inferred


def _cause_of_cut(before: Trip, after: Trip, least: int) -> str | None:
    wait = after.departure - before.arrival
    if wait < 0:
        return _OVERLAP
    if after.from_elsewhere:
        return _ELSEWHERE
    if before.visits[-1].station != after.visits[0].station:
        return "where the train moves to another station by a run that the source leaves out"
    if wait < least:
        return f"at turnarounds shorter than the {duration(least)} asked for"
    return "where the train stands for more than a day" if wait > LONGEST_DURATION else None
