"""Advice on where to turn, as a job for the server's solver."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass

from dashboard.state.jobs import Job
from model.advice import Advice, advise
from model.core.scenario import Scenario
from model.optimise.budget import Budget
from model.passengers.demand import Demand


@dataclass(frozen=True)
class Step:
    """How far the advice has come."""

    share: float = 0.0
    text: str = "Starting…"


def advice_job(scenario: Scenario, demand: Demand) -> Job[Step | Advice]:
    def run(budget: Budget, report: Callable[[Step], None]) -> Advice:
        # With something to show, it gives way to the page's requests and to searches for a first plan.
        report(Step())
        return advise(scenario, demand, budget, lambda done, total, text: report(Step(done / total, text)))

    # A demand file can change while the scenario that names it does not.
    counts = hashlib.sha256(demand.bands.tobytes() + demand.trips.tobytes()).hexdigest()
    return Job(f"advice {counts} {scenario.model_dump_json()}", run)
