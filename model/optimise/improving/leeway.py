"""How far a timetable's services may move."""

from typing import Annotated

from pydantic import Field

from model.core.clock import HOUR
from model.core.fields import Seconds
from model.core.plan import Plan
from model.validation.records import Frozen

DEFAULT_SHIFT = 300
_GRIDS = (60, 30)


class Leeway(Frozen):
    """In seconds. A service moves by at most `shift`, in whole steps of `grid`: by default the timetable's
    own. Every turnaround keeps `margin` above its least."""

    shift: Annotated[Seconds, Field(le=HOUR)] = DEFAULT_SHIFT
    grid: Annotated[Seconds, Field(ge=1, le=HOUR)] | None = None
    margin: Annotated[Seconds, Field(le=HOUR)] = 0


def grid_of(plan: Plan) -> int:
    """60 if every service starts on a whole minute, 30 if on a half, and otherwise 1."""
    return next((grid for grid in _GRIDS if all(each.departure % grid == 0 for each in plan.services)), 1)
