"""The solver, driven one step at a time by a scripted search and a clock that only the script moves."""

import threading
from concurrent.futures import ThreadPoolExecutor
from queue import Queue

import pytest

from dashboard.server import solver as solving
from dashboard.server.solver import Solver
from dashboard.state.jobs import Job, Progress
from model.optimise.budget import Cancelled
from model.validation.errors import InfeasibleError
from tests.lines import five_stations, interval

# Only a failing test waits this long.
PATIENCE = 30
A, B, C = (
    five_stations(name=name, interval=[interval(area2=headway)])
    for name, headway in {"A": 300, "B": 240, "C": 200}.items()
)


class Script:
    """Stands in for the optimiser. Whichever search holds the baton says so, and waits for an order."""

    def __init__(self):
        self.now = 0.0
        self.started, self.cancelled = [], []
        self._turns, self._orders = Queue(), Queue()
        self.solver = Solver(self.search, clock=lambda: self.now)

    def search(self, scenario, strategy, budget, on_front):
        self.started.append(scenario.name)
        while True:
            self._turns.put(scenario.name)
            seconds, front, outcome = self._orders.get(timeout=PATIENCE)
            self.now += seconds
            if front:
                on_front(front)
            if isinstance(outcome, Exception):
                raise outcome
            if outcome:
                return outcome
            try:
                budget.spent()
            except Cancelled:
                self.cancelled.append(scenario.name)
                raise

    def turn(self):
        """Waits until a search is running, and names it."""
        return self._turns.get(timeout=PATIENCE)

    def order(self, seconds=0.1, front=None, outcome=None):
        self._orders.put((seconds, front, outcome))

    def step(self, **order):
        """Has the running search carry out an order, and names the search that runs next."""
        self.order(**order)
        return self.turn()

    def request(self, scenario, tab="tab", slot="slot"):
        return self.solver.request(tab, slot, scenario, "short-turn")

    def wait(self, scenario, tab="tab", seen=0, timeout=PATIENCE):
        return self.solver.wait(tab, "slot", scenario, "short-turn", seen, timeout)

    def solve(self, scenario, outcome):
        self.request(scenario)
        assert self.turn() == scenario.name
        self.order(outcome=outcome)
        return self.wait(scenario)


@pytest.fixture
def script():
    script = Script()
    yield script
    script.solver.close(timeout=0)
    script.order()
    script.solver.close(PATIENCE)


def test_progress_goes_from_nothing_through_fronts_to_done(script):
    assert script.request(A) == Progress()
    script.order(front="first")
    first = script.wait(A)
    assert (first.found, first.done) == ("first", False)
    assert script.wait(A, seen=first.version, timeout=0) == first

    script.order(outcome="last")
    last = script.wait(A, seen=first.version)
    assert (last.found, last.error, last.done) == ("last", None, True)
    assert script.wait(A, seen=last.version) == last


def test_another_tab_and_another_weight_reuse_the_result(script):
    solved = script.solve(A, "front")
    assert script.request(A.changed(objective={"deviation_weight": 0.5}), tab="other") == solved
    assert script.started == ["A"]


def test_a_newer_request_cancels_the_older_and_those_between_never_start(script):
    script.request(A)
    script.turn()
    script.request(B)
    script.request(C)
    assert script.step() == "C"
    assert (script.started, script.cancelled) == (["A", "C"], ["A"])


@pytest.mark.parametrize("elsewhere", [{"tab": "other"}, {"slot": "other"}])
def test_a_search_that_is_wanted_elsewhere_runs_on(script, elsewhere):
    script.request(A)
    script.request(A, **elsewhere)
    script.turn()
    script.request(B)
    assert [script.step(), script.step(seconds=1)] == ["B", "A"]
    assert (script.started, script.cancelled) == (["A", "B"], [])


def test_going_back_to_a_cancelled_search_starts_it_afresh(script):
    script.request(A)
    script.turn()
    script.step(front="partial")
    script.request(B)
    assert script.request(A) == Progress()
    assert script.step() == "A"
    assert (script.started, script.cancelled) == (["A", "A"], ["A"])


def test_cancelling_releases_those_who_wait(script):
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(script.wait, A, timeout=2 * PATIENCE)
        script.turn()
        script.request(B)
        assert waiting.result(PATIENCE) == Progress()


def test_a_first_front_goes_first_and_then_the_least_time_used(script):
    script.request(A)
    script.turn()
    script.step(seconds=1, front="a")
    script.request(B, tab="other")
    assert script.step(seconds=0) == "B"
    assert script.step(seconds=2) == "B"  # It has used more time, but has nothing to show.
    assert script.step(seconds=0.5, front="b") == "A"  # 1 s against 2.5 s
    assert script.step(seconds=1) == "A"
    assert script.step(seconds=1) == "B"


def test_a_search_that_never_finds_a_front_starves_no_other(script):
    script.request(A)
    script.turn()
    script.request(B, tab="other")
    assert script.step(seconds=0, front="a") == "B"
    assert script.step(seconds=solving.HEAD_START) == "A"


def test_a_long_search_with_nothing_to_show_takes_turns_with_newer_ones(script):
    script.request(A)
    script.turn()
    script.request(B, tab="other")
    assert script.step(seconds=solving.HEAD_START) == "B"
    # B has used far less time, but it has something to show.
    assert script.step(seconds=0.5, front="b") == "A"
    assert script.step(seconds=0.25) == "A"
    assert script.step(seconds=0.25) == "B"


@pytest.mark.parametrize(
    ("error", "message"),
    [(InfeasibleError("40 services do not fit"), "40 services do not fit"), (KeyError(7), "(KeyError: 7)")],
)
def test_a_failure_ends_one_search_with_a_message(script, error, message):
    failed = script.solve(A, error)
    assert failed.done and failed.found is None and message in failed.error
    assert script.solve(B, "front").found == "front"
    assert script.request(A) == failed


def test_the_least_recently_used_result_is_forgotten(script, monkeypatch):
    monkeypatch.setattr(solving, "MAX_CACHED", 2)
    script.solve(A, "a")
    script.solve(B, "b")
    script.request(A)
    script.solve(C, "c")
    assert [script.request(each).found for each in (A, C, B)] == ["a", "c", None]


def test_searches_beyond_the_limit_queue(script, monkeypatch):
    monkeypatch.setattr(solving, "MAX_RUNNING", 1)
    script.request(A)
    script.turn()
    script.request(B, tab="other")
    assert script.step(front="a") == "A"
    assert script.step(outcome="a") == "B"


def test_while_a_search_queues_the_one_nearest_its_end_makes_room(script, monkeypatch):
    monkeypatch.setattr(solving, "MAX_RUNNING", 2)
    script.request(A)
    script.turn()
    script.request(B, tab="second")
    assert script.step(seconds=2, front="a") == "B"
    script.request(C, tab="third")
    assert script.step(front="b") == "A"
    assert script.step() == "A"
    assert script.step(outcome="a") == "C"


def test_a_forgotten_tab_loses_its_search(script, monkeypatch):
    monkeypatch.setattr(solving, "MAX_SLOTS", 1)
    script.request(A)
    script.turn()
    script.request(B, tab="other")
    assert script.step() == "B"
    assert script.cancelled == ["A"]


def test_closing_cancels_searches_and_refuses_more(script):
    script.request(A)
    script.turn()
    script.solver.close(timeout=0)
    script.order()
    script.solver.close(PATIENCE)
    assert script.cancelled == ["A"]
    assert "shutting down" in script.request(B).error


def test_only_one_search_runs_at_a_time():
    running = threading.Lock()

    def search(scenario, strategy, budget, on_front):
        for _ in range(50):
            assert running.acquire(blocking=False)
            threading.Event().wait(0.0002)  # Lets any other thread that can run do so.
            running.release()
            budget.spent()
        return scenario.name

    solver = Solver(search)
    for each in (A, B, C):
        solver.request(each.name, "slot", each, "short-turn")
    ends = [solver.wait(each.name, "slot", each, "short-turn", 0, PATIENCE) for each in (A, B, C)]
    assert [end.found for end in ends] == ["A", "B", "C"]


def test_a_search_with_no_plan_yet_never_stands_aside_for_the_request_that_awaits_it(monkeypatch):
    monkeypatch.setattr("dashboard.server.solver.HEAD_START", 0)
    monkeypatch.setattr("dashboard.server.solver.LONGEST_ASIDE", 3600)

    def slow_starter(_scenario, _strategy, budget, _on_front):
        budget.spent()
        return "front"

    solver = Solver(slow_starter)
    with solver.standing_aside():
        assert solver.wait("tab", "slot", five_stations(), "short-turn", seen=0, timeout=30).found == "front"
    solver.close()


def test_another_kind_of_job_gives_way_to_a_search_and_ends_when_its_last_slot_lets_go(script):
    job = Job("advice", lambda budget, report: script.search(C, None, budget, report))
    for tab in ("one", "two"):
        script.solver.follow(tab, "advice", job)
    assert script.turn() == "C"
    script.request(A)
    assert script.step(front="a step") == "A"
    assert script.step(outcome="planned") == "C"

    script.solver.release("one", "advice")
    assert script.step() == "C"
    script.solver.release("two", "advice")
    script.request(B)
    assert script.step() == "B"
    assert (script.started, script.cancelled) == (["C", "A", "B"], ["C"])
