"""The objective, in seconds of passenger service not run."""

from collections.abc import Iterable

from model.optimise.recovery.runs import Run
from model.optimise.recovery.situation import Situation

# For each service that does not run in full, besides the time that it loses.
_NOT_IN_FULL = 300
# What a second counts: of lateness within the tolerance, of lateness beyond it, and of added empty running.
_LATE, _VERY_LATE, _EMPTY = 0.1, 1.0, 0.5
# Among equals, keep the planned empty runs, and cut services into the fewest parts.
_PLANNED_EMPTY, _PART = 30, 1


def cost_of(run: Run, tolerance: int) -> float:
    """What it adds to the cost of a day on which nothing runs. It is below 0 if it is worth running."""
    if run.path.added:
        return _EMPTY * (run.arrival - run.departure)
    if not run.served:
        return _PART - _PLANNED_EMPTY * run.is_whole + _LATE**2 * run.late
    late = _LATE * min(run.late, tolerance) + _VERY_LATE * max(run.late - tolerance, 0)
    return _PART + late - run.served_seconds - _NOT_IN_FULL * (run.served == run.path.whole.served)


def cost_above_plan(situation: Situation, runs: Iterable[Run]) -> float:
    """Of a whole day's runs."""
    tolerance, planned = situation.incident.tolerance, (path.whole for path in situation.paths)
    return sum(cost_of(run, tolerance) for run in runs) - sum(cost_of(run, tolerance) for run in planned)
