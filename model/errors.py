"""The failures that a user can cause, each with a message fit to show them."""


class TurnbackError(Exception):
    """A failure whose message names its cause in the user's terms."""


class InputError(TurnbackError, ValueError):
    """A file, setting or argument is wrong. Every fault found is in `faults`."""

    def __init__(self, *faults: str) -> None:
        super().__init__("\n".join(faults))
        self.faults = faults


class InfeasibleError(TurnbackError):
    """The scenario is well formed, but no plan was found that keeps its rules."""
