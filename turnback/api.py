"""The functions and classes that `import turnback` offers."""

import datetime
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from model import (
    InfeasibleError,
    InputError,
    Plan,
    Scenario,
    Service,
    TurnbackError,
    Violation,
    check,
    load_scenario,
    solve,
    trade_off,
)
from model.core.fields import LONGEST_DURATION
from model.core.plan import Call
from model.formats.importing.imported import Imported
from model.formats.importing.source_day import Notes, SourceDay
from model.formats.plan_file import load_plan
from model.formats.text import read_bytes

__all__ = [
    "Call",
    "Imported",
    "InfeasibleError",
    "InputError",
    "Plan",
    "Scenario",
    "Service",
    "TurnbackError",
    "Violation",
    "check",
    "compare",
    "import_gtfs",
    "import_timetable",
    "load_plan",
    "load_scenario",
    "solve",
    "trade_off",
]


def import_gtfs(
    feed: str | Path,
    routes: str | Sequence[str],
    date: datetime.date | str | None = None,
    *,
    turnaround: int | None = None,
) -> Imported:
    """One day of a route, or of several that make one line. `turnaround` is the least, in seconds."""
    from model.formats.gtfs import read_day

    return _exactly(*read_day(feed, [routes] if isinstance(routes, str) else routes, date), turnaround)


def import_timetable(path: str | Path, *, turnaround: int | None = None) -> Imported:
    """As `import_gtfs`, from a CSV file or workbook of stop times."""
    from model.formats.stop_times import read_timetable

    return _exactly(*read_timetable(read_bytes(Path(path)), Path(path).name), turnaround)


def compare(scenario: Scenario, left: Plan, right: Plan) -> dict[str, Any]:
    """Any two timetables of one scenario: what `compare --plans --json` writes."""
    from turnback.comparing import as_dict, comparison_between

    return as_dict(comparison_between(scenario, [left, right], ["Left", "Right"]))


def _exactly(day: SourceDay, notes: Notes, turnaround: int | None) -> Imported:
    from model.formats.importing.exact import import_day

    if turnaround is not None and not 0 <= turnaround <= LONGEST_DURATION:
        raise InputError(f"the turnaround must be from 0 to {LONGEST_DURATION} seconds, not {turnaround}")
    return import_day(day, notes, turnaround=turnaround)
