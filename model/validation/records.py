"""The bases of all validated records."""

from collections.abc import Iterable, Iterator
from typing import Self

from pydantic import BaseModel, ConfigDict, model_validator


def refuse(faults: Iterable[str]) -> None:
    """Fail a validator with all of its faults, one to a line."""
    if message := "\n".join(faults):
        raise ValueError(message)


class Frozen(BaseModel):
    """Immutable, hashable, and strict about keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Shorthand(Frozen):
    """A record that may be written as a single value, and so has no faults apart from that value's."""


class CrossChecked(Frozen):
    """A record whose fields must agree with one another."""

    def cross_checks(self) -> list[Iterator[str]]:
        """Generators of faults. They also run on a record that lacks its faulty fields."""
        raise NotImplementedError

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        refuse(fault for check in self.cross_checks() for fault in check)
        return self
