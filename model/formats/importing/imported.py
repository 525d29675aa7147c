"""What an import gives."""

from dataclasses import dataclass

from model.core.plan import Plan
from model.core.scenario import Scenario


@dataclass(frozen=True)
class Imported:
    """A scenario of format 2, and the operator's day as a timetable that passes its check.

    `doubts` could change the fleet, and so stand before the routine `assumptions`. `trips` and `blocks`
    count those of the source that were kept.
    """

    scenario: Scenario
    plan: Plan
    doubts: tuple[str, ...]
    assumptions: tuple[str, ...]
    trips: int
    blocks: int
