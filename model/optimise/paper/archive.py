"""The best drafts so far."""

import math
from collections.abc import Iterable

from model.optimise.paper.draft import Draft


class Archive:
    """For each number of pull-outs it holds the best sound draft, and a recent good one to search on from."""

    def __init__(self) -> None:
        self.nearest_unsound: Draft | None = None
        self._best: dict[int, Draft] = {}
        self._recent: dict[int, Draft] = {}

    def offer(self, draft: Draft) -> bool:
        """Whether the draft is sound, and has less deviation than any with as few pull-outs."""
        if draft.excess:
            held = self.nearest_unsound
            if held is None or (draft.excess, draft.deviation) <= (held.excess, held.deviation):
                self.nearest_unsound = draft
            return False
        is_gain = draft.deviation < self.to_beat(draft.pull_outs)
        self._recent[draft.pull_outs] = draft
        held = self._best.get(draft.pull_outs)
        if held is None or draft.merit < held.merit:
            self._best[draft.pull_outs] = draft
        return is_gain

    def to_beat(self, pull_outs: int) -> float:
        """The least deviation so far with no more pull-outs than these."""
        best = _least(self._best, pull_outs)
        return best.deviation if best else math.inf

    def recent(self, pull_outs: int) -> Draft:
        """The draft to search on from at these pull-outs or fewer; failing that, the one with the fewest."""
        return _least(self._recent, pull_outs) or self._recent[min(self._recent)]

    def front(self) -> list[Draft]:
        """From the least deviation to the fewest pull-outs."""
        front: list[Draft] = []
        for _, draft in sorted(self._best.items()):
            if not front or draft.deviation < front[-1].deviation:
                front.append(draft)
        return front[::-1]


def _least(drafts: dict[int, Draft], pull_outs: int) -> Draft | None:
    within: Iterable[Draft] = (draft for draft in drafts.values() if draft.pull_outs <= pull_outs)
    return min(within, key=lambda draft: (draft.deviation, draft.pull_outs), default=None)
