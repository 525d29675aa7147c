"""The choices made for a table, kept in the data folder for the next file with the same headings."""

import hashlib
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from pydantic import TypeAdapter

from model.formats.data_folder import data_dir, write_atomically
from model.formats.tables.account import Account
from model.validation.errors import InputError

#: By a decision's key: its question, and the value chosen. Only the same question gets the same answer.
Answers = Mapping[str, tuple[str, str]]

_ANSWERS = TypeAdapter(dict[str, tuple[str, str]])
_OF_A_ROW = re.compile(r"(.*\.)?row\d+")


def name_for(kind: str, account: Account) -> str:
    """What is remembered goes by the headings that were found with no help. Empty if there are none."""
    headings = [[each.casefold() for each in excerpt.headings] for excerpt in account.excerpts]
    if not any(map(any, headings)):
        return ""
    return hashlib.sha256(json.dumps([kind, headings]).encode()).hexdigest()[:32]


def is_of_a_row(key: str) -> bool:
    return _OF_A_ROW.fullmatch(key) is not None


def recall(name: str) -> Answers:
    """A damaged file counts as none: the preview then asks again."""
    with suppress(OSError, ValueError):
        return _ANSWERS.validate_json(_path(name).read_bytes())
    return {}


def remember(name: str, answers: Answers) -> None:
    """In place of what was remembered before, so no answers forgets. Rows differ from file to file."""
    lasting = {key: answer for key, answer in answers.items() if not is_of_a_row(key)}
    try:
        if name and lasting:
            write_atomically(_path(name), _ANSWERS.dump_json(lasting))
        elif name:
            _path(name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{_path(name).parent}: cannot be changed ({error.strerror})") from None


def _path(name: str) -> Path:
    return data_dir() / "table-choices-1" / f"{name}.json"
