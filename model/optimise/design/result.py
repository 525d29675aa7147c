"""What a design gives."""

from dataclasses import dataclass, field

from model.core.plan import Plan
from model.optimise.design.allowance import Allowance


@dataclass(frozen=True)
class Design:
    """`plan` keeps the `allowance`, and the hours of `like`. It is `like` itself if nothing better was found.

    `notes` are sentences on the limits and where they came from.
    """

    plan: Plan = field(repr=False)
    like: Plan = field(repr=False)
    allowance: Allowance
    notes: tuple[str, ...]
