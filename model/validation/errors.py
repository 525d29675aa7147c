"""The failures that a user can cause, each with a message fit to show them."""

MAX_FAULTS = 30


class TurnbackError(Exception):
    """A failure whose message names its cause in the user's terms."""


class InputError(TurnbackError, ValueError):
    """A file, setting or argument is wrong. Every fault found is in `faults`."""

    def __init__(self, *faults: str) -> None:
        super().__init__("\n".join(faults))
        self.faults = faults


class InfeasibleError(TurnbackError):
    """The scenario is well formed, but no plan was found that keeps its rules."""


class Faults(list[str]):
    """Faults to be raised together. A `with` block adds those of its `InputError`, and the work goes on."""

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        if isinstance(error, InputError):
            self.add(error)
        return isinstance(error, InputError)

    def add(self, error: InputError) -> None:
        """With as many as anyone would read, the work stops."""
        self.extend(fault for fault in error.faults if fault not in self)
        if len(self) >= MAX_FAULTS:
            self.refuse()

    def refuse(self) -> None:
        if self:
            more = ["The rest was not checked."] if len(self) >= MAX_FAULTS else []
            raise InputError(*self[:MAX_FAULTS], *more)
