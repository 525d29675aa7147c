"""Results go to standard output; progress, notes and errors to standard error. Nothing is read as markup."""

import io
import json
import re
import sys
from collections.abc import Iterable, Sequence
from datetime import date
from enum import IntEnum
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class ExitStatus(IntEnum):
    NO_SOUND_PLAN = 1
    BAD_INPUT = 2
    OWN_FAULT = 3


def prepare_streams() -> None:
    """Let any station name be printed: a pipe gets UTF-8, and an old console a "?" for what it lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


def say(text: str = "", style: str = "") -> None:
    _write(text, style, stderr=False)


def note(text: str) -> None:
    _write(text, "dim", stderr=True)


def announce_search(time_limit: float) -> None:
    note(f"Searching for up to {time_limit:g} s...")


def complain(text: str) -> None:
    _write(text, "red", stderr=True)


def show_table(headings: Sequence[str], rows: Iterable[Sequence[str]], *, labelled: bool = True) -> None:
    """Columns of figures, led by a column of labels unless `labelled` is off."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for place, heading in enumerate(headings):
        table.add_column(heading, justify="left" if labelled and not place else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(_harmless, row))
    _console(stderr=False).print(table)


def show_json(data: Any) -> None:
    """In ASCII, which survives every console and pipe."""
    print(json.dumps(data, indent=2, allow_nan=False, default=date.isoformat), flush=True)


def _write(text: str, style: str, *, stderr: bool) -> None:
    _console(stderr=stderr).print(_harmless(text), style=style, soft_wrap=True)


def _harmless(text: str) -> str:
    """Text may come from a file, whose control characters a terminal would obey."""
    return _CONTROL.sub("?", text)


def _console(*, stderr: bool) -> Console:
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)
