"""The best drafts so far."""

import math
from collections.abc import Iterable

from model.optimise.paper.draft import Draft


class Archive:
    """For each number of trains it holds the best sound draft, and a recent good one to search on from."""

    def __init__(self) -> None:
        self.nearest_unsound: Draft | None = None
        self._best: dict[int, Draft] = {}
        self._recent: dict[int, Draft] = {}

    def offer(self, draft: Draft) -> bool:
        """Whether the draft is sound, and has less deviation than any with as few trains."""
        if draft.excess:
            held = self.nearest_unsound
            if held is None or (draft.excess, draft.deviation) <= (held.excess, held.deviation):
                self.nearest_unsound = draft
            return False
        is_gain = draft.deviation < self.to_beat(draft.trains)
        self._recent[draft.trains] = draft
        held = self._best.get(draft.trains)
        if held is None or draft.is_better_than(held):
            self._best[draft.trains] = draft
        return is_gain

    def polish(self, draft: Draft, evened: Draft) -> None:
        """Hold a draft with its headways evened, whatever that does to its train-hours."""
        self.offer(evened)
        if not evened.excess and evened.trains == draft.trains and evened.unevenness < draft.unevenness:
            self._best[draft.trains] = evened

    def to_beat(self, trains: int) -> float:
        """The least deviation so far with no more trains than these."""
        best = _least(self._best, trains)
        return best.deviation if best else math.inf

    def recent(self, trains: int) -> Draft:
        """The draft to search on from at these trains or fewer; failing that, the one with the fewest."""
        return _least(self._recent, trains) or self._recent[min(self._recent)]

    def front(self) -> list[Draft]:
        """From the least deviation to the fewest trains."""
        front: list[Draft] = []
        for _, draft in sorted(self._best.items()):
            if not front or draft.deviation < front[-1].deviation:
                front.append(draft)
        return front[::-1]


def _least(drafts: dict[int, Draft], trains: int) -> Draft | None:
    within: Iterable[Draft] = (draft for draft in drafts.values() if draft.trains <= trains)
    return min(within, key=lambda draft: (draft.deviation, draft.trains), default=None)
