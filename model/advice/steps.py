"""The advice's progress, and what failed on the way."""

from collections.abc import Callable, Sequence

from model.optimise.budget import Budget
from model.validation.phrases import listed

# The steps done, their total, and what is under way.
Progress = Callable[[int, int, str], None]


class Steps:
    """Some of the `total` may be skipped. `failures` are sentences."""

    def __init__(self, budget: Budget, total: int, on_progress: Progress | None) -> None:
        self.budget, self._total, self._on_progress = budget, total, on_progress
        self._done = 0
        self.failures: list[str] = []

    def begin(self, text: str) -> None:
        """Raises `Cancelled`."""
        self.budget.spent()
        if self._on_progress:
            self._on_progress(self._done, self._total, text)
        self._done += 1

    def finish(self) -> None:
        self._done = self._total
        self.begin("Done")

    def begin_planning(self, stations: Sequence[str]) -> None:
        self.begin(f"Planning and boarding: {_name(stations)}")

    def found_no_plan(self, stations: Sequence[str], cause: str) -> None:
        self.failures.append(f"No plan was found for {_name(stations)}. {cause}")


def _name(stations: Sequence[str]) -> str:
    return f"turning at {listed(stations)}" if stations else "full-length operation"
