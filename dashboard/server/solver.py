"""The one owner of solving in the server.

Pyomo's HiGHS interface hangs when threads solve at once. So each search has a thread, but only the one that
holds the baton runs, and it offers the baton to the others whenever its budget pauses.
"""

import itertools
import logging
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from dashboard.state.jobs import Found, Job, Progress
from model.core.plan import Strategy
from model.core.scenario import Scenario
from model.optimise.budget import DEFAULT_TIME_LIMIT, Budget, Cancelled
from model.optimise.front import Front, search_key
from model.optimise.planning import search_for
from model.validation.errors import TurnbackError
from model.validation.setting_names import named_by_label

MAX_CACHED = 64
# A tab has up to four searches, and those of a closed tab run to their end.
MAX_RUNNING = 48
MAX_SLOTS = 256
# For this many seconds, a search with nothing to show goes before those that are only improving. It then
# gains whatever time they use, or a stream of new ones would leave it none.
HEAD_START = 3.0
# The most seconds that an improving search stands aside at a time, so that a busy server still plans.
LONGEST_ASIDE = 0.25

SearchFunction = Callable[[Scenario, Strategy, Budget, Callable[[Front], None]], Front]


_log = logging.getLogger(__name__)


@dataclass(eq=False)
class _Search:
    job: Job[Any]
    budget: Budget | None = None  # None until its thread starts, so that queueing costs it no time
    progress: Progress[Any] = field(default_factory=Progress)
    seconds_used: float = 0.0
    head_start: float = HEAD_START
    cancelled: bool = False

    def rank(self, *, crowded: bool) -> tuple[bool, bool, float]:
        """The least goes next. A cancelled search needs a moment to end, and then frees its memory.

        While others queue, the one nearest its end goes on: in equal turns, none would make room for long.
        """
        urgent = self.progress.found is None and self.seconds_used < self.head_start
        return not self.cancelled, not urgent, -self.seconds_used if crowded else self.seconds_used


def _optimise(
    scenario: Scenario, strategy: Strategy, budget: Budget, on_front: Callable[[Front], None]
) -> Front:
    # The page should not wait for Pyomo to load, nor the search lose that time.
    search = search_for(scenario)
    budget.restart()
    return search(scenario, strategy, budget, on_front)


class Solver:
    """Runs, shares and remembers searches. A slot is one place in a browser tab that shows one search."""

    def __init__(
        self,
        search: SearchFunction = _optimise,
        clock: Callable[[], float] = time.monotonic,
        time_limit: float = DEFAULT_TIME_LIMIT,
    ) -> None:
        self._search = search
        self._clock = clock
        self._time_limit = time_limit
        self._lock = threading.RLock()
        self._news = threading.Condition(self._lock)
        self._baton_moved = threading.Condition(self._lock)
        self._versions = itertools.count(1)
        self._wanted: OrderedDict[tuple[str, str], str] = OrderedDict()
        self._finished: OrderedDict[str, Progress[Any]] = OrderedDict()
        self._live: list[_Search] = []
        self._holder: _Search | None = None
        self._held_since = 0.0
        self._closed = False
        self._serving = 0
        self._no_rest_until = 0.0

    def request(self, tab: str, slot: str, scenario: Scenario, strategy: Strategy) -> Progress[Front]:
        """Start or join a search, without waiting. The slot's last search ends unless another wants it."""
        return self.wait(tab, slot, scenario, strategy, seen=0, timeout=0)

    def wait(
        self, tab: str, slot: str, scenario: Scenario, strategy: Strategy, seen: int, timeout: float
    ) -> Progress[Front]:
        """As `request`, but wait until the version is not `seen`, or the search is done or cancelled."""
        job = Job(search_key(scenario, strategy), partial(self._search, scenario, strategy))
        return self.follow(tab, slot, job, seen, timeout)

    def follow(
        self, tab: str, slot: str, job: Job[Found], seen: int = 0, timeout: float = 0
    ) -> Progress[Found]:
        """As `wait`, for any job."""
        with self._lock:
            if self._closed:
                return Progress(error="Turnback is shutting down.", done=True, version=next(self._versions))
            self._want(tab, slot, job.key)
            if job.key in self._finished:
                self._finished.move_to_end(job.key)
                return self._finished[job.key]
            search = self._find(job.key) or self._begin(job)
            self._news.wait_for(
                lambda: search.progress.version != seen or search.progress.done or search.cancelled, timeout
            )
            return search.progress

    def finished(self, scenario: Scenario, strategy: Strategy) -> Progress[Front]:
        """A search that has ended and is still remembered, or else no progress. It starts none."""
        with self._lock:
            return self._finished.get(search_key(scenario, strategy), Progress())

    def release(self, tab: str, slot: str) -> None:
        """End the slot's search, unless another wants it."""
        with self._lock:
            self._wanted.pop((tab, slot), None)
            self._cancel_unwanted()

    @contextmanager
    def standing_aside(self) -> Iterator[None]:
        """Rest the searches that are only improving: they share one interpreter with the page's requests."""
        with self._lock:
            self._serving += 1
        try:
            yield
        finally:
            with self._lock:
                self._serving -= 1
                self._baton_moved.notify_all()

    def close(self, timeout: float = 5.0) -> None:
        """Cancel every search, and give their threads up to `timeout` seconds to end."""
        with self._lock:
            self._closed = True
            self._wanted.clear()
            self._cancel_unwanted()
            self._baton_moved.wait_for(lambda: not self._live, timeout)

    def _want(self, tab: str, slot: str, key: str) -> None:
        self._wanted[tab, slot] = key
        self._wanted.move_to_end((tab, slot))
        if len(self._wanted) > MAX_SLOTS:
            self._wanted.popitem(last=False)
        self._cancel_unwanted()

    def _cancel_unwanted(self) -> None:
        wanted = set(self._wanted.values())
        for search in [each for each in self._live if each.job.key not in wanted and not each.cancelled]:
            search.cancelled = True
            if search.budget:
                search.budget.cancel()
            else:
                self._live.remove(search)
            self._news.notify_all()

    def _find(self, key: str) -> _Search | None:
        return next((search for search in self._live if search.job.key == key and not search.cancelled), None)

    def _begin(self, job: Job[Any]) -> _Search:
        search = _Search(job)
        self._live.append(search)
        if self._holder is None:
            self._pass_baton()
        self._baton_moved.notify_all()
        return search

    def _pass_baton(self) -> None:
        """Hand over to the most deserving search. Beyond `MAX_RUNNING` threads, new ones queue."""
        now = self._clock()
        if self._holder:
            self._holder.seconds_used += (turn := now - self._held_since)
            for search in self._live if self._holder.progress.found is not None else ():
                search.head_start += turn
        running = [search for search in self._live if search.budget]
        ready = self._live if len(running) < MAX_RUNNING else running
        rank = partial(_Search.rank, crowded=len(ready) < len(self._live))
        self._holder, self._held_since = min(ready, key=rank, default=None), now
        if self._holder and self._holder.budget is None:
            self._start(self._holder)
        self._baton_moved.notify_all()

    def _start(self, search: _Search) -> None:
        search.budget = Budget(self._time_limit, pause=lambda: self._pause(search))
        threading.Thread(target=self._run, args=(search, search.budget), name="search", daemon=True).start()

    def _pause(self, search: _Search) -> None:
        with self._lock:
            if (began := time.monotonic()) >= self._no_rest_until:
                self._baton_moved.wait_for(self._may_go_on, LONGEST_ASIDE)
                # Each rest earns half as long a run, so that a stream of requests cannot starve a search.
                self._no_rest_until = (now := time.monotonic()) + (now - began) / 2
            self._pass_baton()
            self._baton_moved.wait_for(lambda: self._holder is search)

    def _may_go_on(self) -> bool:
        # A request may itself be waiting for a first plan, however long that has taken.
        return not self._serving or any(each.progress.found is None or each.cancelled for each in self._live)

    def _run(self, search: _Search, budget: Budget) -> None:
        try:
            with named_by_label():
                found = search.job.run(budget, partial(self._publish, search))
            self._finish(search, Progress(found))
        except Cancelled:
            pass
        except TurnbackError as error:
            self._finish(search, Progress(error=str(error)))
        except Exception as error:
            _log.debug("A search failed", exc_info=True)
            cause = f"{type(error).__name__}: {error}"
            message = f"The optimiser failed on these settings ({cause}). Change a setting to try again."
            self._finish(search, Progress(error=message))
        finally:
            with self._lock:
                self._live.remove(search)
                self._pass_baton()

    def _publish(self, search: _Search, found: object) -> None:
        with self._lock:
            search.progress = Progress(found, version=next(self._versions))
            self._news.notify_all()

    def _finish(self, search: _Search, outcome: Progress[Any]) -> None:
        with self._lock:
            if search.cancelled:
                return
            search.progress = replace(outcome, done=True, version=next(self._versions))
            self._finished[search.job.key] = search.progress
            if len(self._finished) > MAX_CACHED:
                self._finished.popitem(last=False)
            self._news.notify_all()
