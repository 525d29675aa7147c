"""The best drafts so far."""

import math

from model.optimise.draft import Draft


class Archive:
    """For each number of pull-outs: the best draft, and the latest good one to search on from."""

    def __init__(self) -> None:
        self.best: dict[int, Draft] = {}
        self.latest: dict[int, Draft] = {}

    def offer(self, draft: Draft) -> bool:
        """Whether the draft has less deviation than any with as few pull-outs."""
        is_gain = draft.deviation < self.to_beat(draft.pull_outs)
        held = self.best.get(draft.pull_outs)
        if held is None or draft.merit < held.merit:
            self.best[draft.pull_outs] = draft
        self.latest[draft.pull_outs] = draft
        return is_gain

    def to_beat(self, pull_outs: int) -> float:
        return min(
            (draft.deviation for held, draft in self.best.items() if held <= pull_outs), default=math.inf
        )

    def front(self) -> list[Draft]:
        """From the least deviation to the fewest pull-outs."""
        front: list[Draft] = []
        for _, draft in sorted(self.best.items()):
            if not front or draft.deviation < front[-1].deviation:
                front.append(draft)
        return front[::-1]
