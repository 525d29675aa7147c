"""Any two timetables of one scenario, side by side, for the commands and the Python API."""

from collections.abc import Sequence
from typing import Any

from dashboard.reporting.comparing.comparison import Comparison, Side
from dashboard.reporting.solved import Solved
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.delays import DelayTest, report


def comparison_between(scenario: Scenario, plans: Sequence[Plan], sources: Sequence[str]) -> Comparison:
    """A side goes by its timetable's name, or else its source. It may break rules, but must fit the line."""
    labels = [plan.name or source for plan, source in zip(plans, sources, strict=True)]
    if labels[0] == labels[1]:
        labels = list(sources) if sources[0] != sources[1] else ["Left", "Right"]
    sides = [Side(label, Solved(scenario, plan)) for label, plan in zip(labels, plans, strict=True)]
    for side, source in zip(sides, sources, strict=True):
        side.solved.refuse_misfit(source)
    return Comparison(*sides)


def as_dict(comparison: Comparison) -> dict[str, Any]:
    """The sentence and the table as they are shown, and each side's main figures as numbers."""
    return {
        "verdict": comparison.verdict,
        "left": _figures(comparison.left),
        "right": _figures(comparison.right),
        "differences": [
            {key: getattr(row, key) for key in ("label", "left", "right", "change", "part")}
            for row in comparison.differences
        ],
    }


def _figures(side: Side) -> dict[str, Any]:
    solved, passengers = side.solved, side.passengers
    keys = ("fleet", "most_out_at_once", "pull_outs", "services", "deviation", "train_km", "train_hours")
    return {
        "label": side.label,
        **{key: getattr(solved.measures, key) for key in keys},
        "chains_inferred": solved.plan.chains_inferred,
        "mean_wait": passengers and passengers.mean_wait,
        "peak_load_factor": passengers and passengers.peak_load_factor,
        "estimated_demand": side.estimated,
        "delays": report(solved.scenario, solved.plan, DelayTest()) if solved.plan.services else None,
        "turnarounds": {name: each._asdict() for name, each in side.turnarounds.items()},
        "violations": list(map(str, solved.violations)),
    }
