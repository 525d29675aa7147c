"""How a file was read: each decision that the reader took, what it left out, and what it could not tell.

A user's `Choices` overrule decisions by key. The preview, `--read KEY=VALUE` and stored demand share them.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from model.validation.errors import InputError
from model.validation.phrases import did_you_mean, listed, some

Choices = Mapping[str, str]

# The meaning of a column, or the fate of a row, that is not used.
LEAVE_OUT = "leave-out"


class Decision(NamedTuple):
    """`options` are labels by value. With a `doubt`, `value` is only the likeliest, and the user must say."""

    key: str
    question: str
    options: Mapping[str, str]
    value: str
    doubt: str = ""


class LeftOut(NamedTuple):
    """`what` is such as `row 7 ("Total")`. If a decision can bring it back, `key` names that."""

    what: str
    why: str
    key: str = ""


class Excerpt(NamedTuple):
    """The top of a table, as text. For each heading, `keys` are those of the decisions about its column."""

    source: str
    headings: Sequence[str]
    keys: Sequence[Sequence[str]]
    rows: Sequence[Sequence[str]]
    row_keys: Sequence[str] = ()


class DoubtError(InputError):
    """The file can be read in more than one way. Each fault is the doubt of one of the `decisions`."""

    def __init__(self, source: str, decisions: Sequence[Decision]) -> None:
        super().__init__(*(f"{source}: {each.doubt}" for each in decisions))
        self.decisions = decisions


@dataclass
class Account:
    """Filled as a file is read, so it tells as much as is known even if the reading fails.

    A `settled` file was accepted when it was stored, and must still open: its doubts become notes.
    """

    choices: Choices = field(default_factory=dict)
    settled: bool = False
    decisions: dict[str, Decision] = field(default_factory=dict)
    left_out: list[LeftOut] = field(default_factory=list)
    excerpts: list[Excerpt] = field(default_factory=list)
    #: Sentences on what was read otherwise than it stands, such as a unit that only the cells showed.
    remarks: list[str] = field(default_factory=list)
    insisted: set[str] = field(default_factory=set)

    def decide(self, key: str, question: str, options: Mapping[str, str], guess: str, doubt: str = "") -> str:
        """The user's choice, or else the `guess`. A `doubt` is a sentence on the possible readings."""
        value = self.choices.get(key, guess)
        self.decisions[key] = Decision(key, question, options, value, "" if key in self.choices else doubt)
        if value not in options:
            raise InputError(f'{key}: "{value}" is not one of {listed(options)}')
        return value

    def insist(self, *keys: str) -> None:
        """Doubts of these are refused even in a settled file, since no release accepted one that has them."""
        self.insisted.update(keys)

    def leave_out(self, what: str, why: str, key: str = "") -> None:
        if (entry := LeftOut(what, why, key)) not in self.left_out:
            self.left_out.append(entry)

    @property
    def doubts(self) -> list[Decision]:
        return [each for each in self.decisions.values() if each.doubt]

    def refuse_doubts(self, source: str) -> None:
        """Raise `DoubtError`. Call it before any fault that a wrong guess could have caused."""
        if any(not self.settled or each.key in self.insisted for each in self.doubts):
            raise DoubtError(source, self.doubts)

    def close(self, source: str) -> None:
        """Once all is read: refuse the doubts, and any choice that nothing asked for."""
        self.refuse_doubts(source)
        if (unused := [key for key in self.choices if key not in self.decisions]) and not self.settled:
            hints = (f'"{key}"{did_you_mean(key, self.decisions)}' for key in unused)
            raise InputError(*(f"{source}: nothing in its reading is called {hint}" for hint in hints))

    def notes(self) -> list[str]:
        """Sentences on what was left out, and on what was guessed in a settled file."""
        by_reason: dict[str, list[str]] = {}
        for each in self.left_out:
            by_reason.setdefault(each.why, []).append(each.what)
        guessed = (f"{each.doubt} Read as: {each.options[each.value]}." for each in self.doubts)
        return [
            *(f"Left out {some(parts)}: {why}." for why, parts in by_reason.items()),
            *dict.fromkeys(self.remarks),
            *guessed,
        ]


def choices_from(pairs: Iterable[str]) -> dict[str, str]:
    """From `KEY=VALUE` texts."""
    choices: dict[str, str] = {}
    for pair in pairs:
        key, sign, value = (part.strip() for part in pair.partition("="))
        if not (key and sign and value):
            raise InputError(f'"{pair}" is not a choice; write it like C=dwell')
        if choices.setdefault(key, value) != value:
            raise InputError(f'{key}: is given as both "{choices[key]}" and "{value}"')
    return choices
