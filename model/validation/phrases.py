"""Parts of messages: counts and lists of things, and the name that was probably meant."""

import difflib
from collections.abc import Iterable, Sequence


def counted(count: int, noun: str) -> str:
    """`1 trip` or `1,200 trips`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(phrases: Iterable[str]) -> str:
    """`a, b and c`."""
    *others, last = list(phrases) or [""]
    return f"{', '.join(others)} and {last}" if others else last


def some(names: Sequence[str], most: int = 8) -> str:
    """`a, b and 3 more`."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, if any is near."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    nearest = difflib.get_close_matches(name.casefold(), by_folded, n=1)
    return f'; did you mean "{by_folded[nearest[0]]}"?' if nearest else ""
