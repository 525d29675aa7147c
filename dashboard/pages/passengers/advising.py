"""Advice on where to turn, and a design from demand, as jobs for the server's solver."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass

from dashboard.state.jobs import Job
from model.advice import Advice, advise
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.optimise.budget import Budget
from model.optimise.design.result import Design
from model.passengers.demand import Demand


@dataclass(frozen=True)
class Step:
    """How far the work has come."""

    share: float = 0.0
    text: str = "Starting…"


def advice_job(scenario: Scenario, demand: Demand) -> Job[Step | Advice]:
    def run(budget: Budget, report: Callable[[Step], None]) -> Advice:
        # With something to show, it gives way to the page's requests and to searches for a first plan.
        report(Step())
        return advise(scenario, demand, budget, lambda done, total, text: report(Step(done / total, text)))

    return Job(f"advice {_key(scenario, demand)}", run)


def design_job(
    scenario: Scenario, demand: Demand, like: Plan, trains: int | None, train_km: float | None
) -> Job[Step | Design]:
    def run(budget: Budget, report: Callable[[Step], None]) -> Design:
        report(Step())
        # Pyomo takes a second to load, which the page should not wait for as it starts.
        from model.optimise.design.designing import design

        return design(
            scenario,
            demand,
            budget,
            like=like,
            max_fleet=trains,
            max_train_km=train_km,
            on_progress=lambda share, text: report(Step(share, text)),
        )

    return Job(f"design {trains} {train_km} {hash(like)} {_key(scenario, demand)}", run)


def _key(scenario: Scenario, demand: Demand) -> str:
    # A demand file can change while the scenario that names it does not.
    counts = hashlib.sha256(demand.bands.tobytes() + demand.trips.tobytes()).hexdigest()
    return f"{counts} {scenario.model_dump_json()}"
