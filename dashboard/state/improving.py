"""What a tab asks of Improve, and what it holds of the answer."""

from typing import Annotated, NamedTuple

from pydantic import BaseModel, Field

from model.core.fields import Count
from model.optimise.improving.leeway import Leeway
from model.validation.records import Frozen


class PickedFleet(Frozen):
    """A point of the curve. It holds only for the `search` whose curve it was picked on."""

    search: Annotated[str, Field(max_length=100)]
    fleet: Count


class Improving(Frozen):
    leeway: Leeway = Leeway()
    pick: PickedFleet | None = None


class WaitPoint(NamedTuple):
    fleet: int
    wait: float


class WaitCurve(BaseModel):
    """Fleet against mean wait, in seconds."""

    search: str
    today: WaitPoint
    points: tuple[WaitPoint, ...]
    chosen: WaitPoint
    estimated: bool


class Improved(BaseModel):
    """`plan` is as text. Without one, `note` says why: today's stays or, with no `curve`, it was refused."""

    plan: str | None = None
    note: str | None = None
    curve: WaitCurve | None = None
