"""Work that a browser tab has asked the server's solver for, and how it is going."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from flask import current_app

from model.optimise.budget import Budget

Found = TypeVar("Found")


@dataclass(frozen=True)
class Job(Generic[Found]):
    """Work for the optimiser. `run` reports what it has found as it goes, and equal keys share one run."""

    key: str
    run: Callable[[Budget, Callable[[Found], None]], Found]


@dataclass(frozen=True)
class Progress(Generic[Found]):
    """A search as it stands. `version` is 0 until there is news, and no two pieces of news share one."""

    found: Found | None = None
    error: str | None = None
    done: bool = False
    version: int = 0


class JobRunner(Protocol):
    """What a page needs of `dashboard.server.solver.Solver`."""

    def follow(
        self, tab: str, slot: str, job: Job[Found], seen: int = 0, timeout: float = 0
    ) -> Progress[Found]: ...

    def release(self, tab: str, slot: str) -> None: ...


def job_runner() -> JobRunner:
    """The solver of the app that is answering the present request."""
    return current_app.config["SOLVER"]
