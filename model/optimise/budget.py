"""The time that a search may take, and the means to stop it early."""

import math
import time
from collections.abc import Callable

from model.validation.errors import InputError

DEFAULT_TIME_LIMIT = 10.0


class Cancelled(Exception):
    """Nobody wants the result any more."""


class Budget:
    """A search calls `spent` every few milliseconds. Time inside `pause` is not counted."""

    def __init__(self, seconds: float = DEFAULT_TIME_LIMIT, pause: Callable[[], None] | None = None) -> None:
        if not 0 < seconds < math.inf:
            raise InputError(f"the time limit must be a number of seconds above 0, not {seconds:g}")
        self.seconds = seconds
        self._pause = pause
        self._deadline = time.monotonic() + seconds
        self._cancelled = False

    def cancel(self) -> None:
        """Make the search raise `Cancelled`. Safe from any thread."""
        self._cancelled = True

    def restart(self) -> None:
        """Count the time from now."""
        self._deadline = time.monotonic() + self.seconds

    def part(self, share: float) -> "Budget":
        """A share of the time that is left, which pauses and is cancelled with this budget."""
        return self.at_most(share * self.left)

    def at_most(self, seconds: float) -> "Budget":
        """Likewise, for so many seconds of the time that is left."""

        def follow() -> None:
            self.spent()

        return Budget(max(min(seconds, self.left), 0.001), follow)

    @property
    def left(self) -> float:
        return self._deadline - time.monotonic()

    def spent(self) -> bool:
        """Give way to other work, then say whether time is up. Raises `Cancelled`."""
        if self._pause and not self._cancelled:
            paused = time.monotonic()
            self._pause()
            self._deadline += time.monotonic() - paused
        if self._cancelled:
            raise Cancelled
        return self.left <= 0
