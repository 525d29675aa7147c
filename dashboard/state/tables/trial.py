"""Read a table for the preview: nothing changes yet, and a failure still tells how far the reading got."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from dashboard.state.tables import remembered
from model.formats.tables.account import Account, Choices
from model.validation.errors import InputError


class Outcome(NamedTuple):
    """What a table gives: one line on it, and how to put it to use. Any `faults` can be mended afterwards."""

    summary: str
    use: Callable[[], None]
    notes: Sequence[str] = ()
    faults: Sequence[str] = ()


Reader = Callable[[Account], Outcome]


class _LenientAccount(Account):
    """Passes over a choice that no longer fits, as when another sheet has since been chosen."""

    def decide(self, key: str, question: str, options: Mapping[str, str], guess: str, doubt: str = "") -> str:
        if key in self.choices and self.choices[key] not in options:
            self.choices = {each: value for each, value in self.choices.items() if each != key}
        return super().decide(key, question, options, guess, doubt)

    def close(self, source: str) -> None:
        self.refuse_doubts(source)


@dataclass(frozen=True)
class Trial:
    """There is no `outcome` while there is a doubt, or a fault that stops the reading."""

    account: Account
    outcome: Outcome | None
    faults: Sequence[str]

    @property
    def answers(self) -> remembered.Answers:
        """The choices that applied."""
        chosen = (each for each in self.account.decisions.values() if each.key in self.account.choices)
        return {each.key: (each.question, each.value) for each in chosen}

    @property
    def sources(self) -> list[str]:
        return [each.source for each in self.account.excerpts]


def applied(account: Account) -> dict[str, str]:
    """The choices that the reading asked for."""
    return {key: value for key, value in account.choices.items() if key in account.decisions}


def tried(read: Reader, choices: Choices) -> Trial:
    account = _LenientAccount(dict(choices))
    try:
        outcome = read(account)
    except InputError as error:
        # While a doubt stands, a fault may only come of the guess.
        return Trial(account, None, () if account.doubts else error.faults)
    return Trial(account, None, ()) if account.doubts else Trial(account, outcome, outcome.faults)


def tried_first(kind: str, read: Reader) -> Trial:
    """With what is remembered for these headings."""
    plain = tried(read, {})
    known = remembered.recall(remembered.name_for(kind, plain.account))
    if not known:
        return plain
    trial = tried(read, {key: value for key, (_, value) in known.items()})
    fitting = {key: answer[1] for key, answer in trial.answers.items() if answer == known[key]}
    return trial if len(fitting) == len(trial.answers) else tried(read, fitting)


def tried_again(read: Reader, choices: Choices, sources: Sequence[str]) -> Trial:
    """`sources` were on show. Choices about columns and rows do not carry over to another sheet."""
    trial = tried(read, choices)
    fresh = [each for each in trial.account.excerpts if each.source not in sources]
    if not (fresh and set(sources) - set(trial.sources)):
        return trial
    of_columns = {key for each in fresh for keys in each.keys for key in keys}
    kept = {key for key in choices if key not in of_columns and not remembered.is_of_a_row(key)}
    return trial if len(kept) == len(choices) else tried(read, {key: choices[key] for key in kept})


def remember(kind: str, read: Reader, answers: remembered.Answers) -> None:
    remembered.remember(remembered.name_for(kind, tried(read, {}).account), answers)
