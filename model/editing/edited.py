"""What an edit gives back."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from model.core.scenario import Scenario

# What stations are called after an edit, by their names before it. One that has gone is left out.
Successors = Mapping[str, str]


class Edited(NamedTuple):
    """`notes` are sentences for the user, on all that changed besides what was asked for."""

    scenario: Scenario
    notes: tuple[str, ...] = ()

    def then(self, edit: Callable[[Scenario], "Edited"]) -> "Edited":
        further = edit(self.scenario)
        return Edited(further.scenario, self.notes + further.notes)

    def noting(self, *notes: str) -> "Edited":
        return Edited(self.scenario, self.notes + notes)
