"""`--read KEY=VALUE`: choices about how a table is read, as the page's preview offers them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from model.core.scenario import Scenario
from model.formats.scenario_file import read_scenario
from model.formats.tables.account import Account, Decision, choices_from
from model.formats.text import read_bytes
from model.validation.errors import InputError
from turnback.cli.console import note, say

Read = Annotated[
    list[str] | None,
    typer.Option(
        "--read",
        metavar="KEY=VALUE",
        help="How to read a table, such as C=dwell. May be repeated; --read list shows every choice.",
    ),
]

_LIST = "list"
# Leads a key that is for the scenario's table, where the command is given another table too.
_OF_SCENARIO = "scenario:"
_MAX_OFFERED = 15
_PLAIN = re.compile(r"[\w.=:-]+", re.ASCII)
# What cmd, PowerShell or a Unix shell would act on, even between double quotes.
_SPECIAL = re.compile(r'["“”„%$`!\\=\x00-\x1f]')
_ESCAPE = re.compile(r"\\u([0-9a-f]{4})")


def scenario_named(name: str, read: Read, beside: str | None = None) -> Scenario:
    """`beside` is any other table that the command was given. Plain keys are then for that one."""
    pairs = [each for each in read or () if not beside or each.startswith(_OF_SCENARIO)]
    pairs = [each.removeprefix(_OF_SCENARIO) for each in pairs]
    with _accounted(name, pairs, _OF_SCENARIO if beside else "") as account:
        scenario = read_scenario(name, account)
        if pairs and not (beside or account.decisions):
            return _with_choices_on_demand(scenario, account)
    for sentence in account.notes():
        note(sentence)
    return scenario


def _with_choices_on_demand(scenario: Scenario, account: Account) -> Scenario:
    """Where the only table is the demand file that the scenario names, the choices add to those it has."""
    from model.formats.demand.sources import read_demand_for

    path = Path(scenario.passengers.demand or "")
    if not path.is_absolute():
        return scenario
    account.choices = {**dict(scenario.passengers.demand_choices or ()), **account.choices}
    read_demand_for(scenario, read_bytes(path), path.name, account)
    return scenario.changed(passengers={"demand_choices": dict(account.choices) or None})


@contextmanager
def reading(name: str, read: Read) -> Iterator[Account]:
    """The account on which to read the table called `name`, which is not the scenario's."""
    with _accounted(name, [each for each in read or () if not each.startswith(_OF_SCENARIO)], "") as account:
        yield account


@contextmanager
def _accounted(name: str, pairs: Sequence[str], prefix: str) -> Iterator[Account]:
    """A refusal gives the options that answer each doubt."""
    try:
        choices = choices_from(each for each in pairs if each != _LIST)
    except InputError as error:
        raise InputError(f"--read: {error}") from None
    account = Account({_unescaped(key): _unescaped(value) for key, value in choices.items()})
    try:
        yield account
        account.close(name)
    except InputError as error:
        if _LIST in pairs:
            _show(name, account, prefix)
        answers = [line for each in account.doubts for line in _answers(each, prefix)]
        raise InputError(*error.faults, *answers) from None
    if _LIST in pairs:
        _show(name, account, prefix)
        raise typer.Exit


def _answers(decision: Decision, prefix: str) -> list[str]:
    """The likeliest comes first."""
    values = sorted(decision.options, key=lambda each: each != decision.value)
    more = f"  and {len(values) - _MAX_OFFERED} more, which --read {prefix}{_LIST} shows"
    return [
        f"{decision.question} Add one of:",
        *_option_lines(decision, values[:_MAX_OFFERED], prefix),
        *[more] * (len(values) > _MAX_OFFERED),
    ]


def _show(name: str, account: Account, prefix: str) -> None:
    if not account.decisions:
        say(f"{name}: has no table with anything to choose.")
    for each in account.decisions.values():
        say(
            f"{each.question} {'In doubt' if each.doubt else each.options.get(each.value, each.value)}",
            "bold",
        )
        for line in _option_lines(each, list(each.options), prefix):
            say(line)


def _option_lines(decision: Decision, values: Sequence[str], prefix: str) -> list[str]:
    options = [_option(prefix + decision.key, value) for value in values]
    width = max(map(len, options), default=0)
    return [
        f"  {option:{width}}   {decision.options[value]}"
        for option, value in zip(options, values, strict=True)
    ]


def _option(key: str, value: str) -> str:
    """In a form that every shell passes on unchanged."""
    pair = "=".join(_SPECIAL.sub(lambda found: f"\\u{ord(found[0]):04x}", each) for each in (key, value))
    return f"--read {pair}" if _PLAIN.fullmatch(pair) else f'--read "{pair}"'


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
