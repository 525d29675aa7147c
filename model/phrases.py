"""Lists of things, as a message words them."""

from collections.abc import Iterable, Sequence


def listed(phrases: Iterable[str]) -> str:
    """`a, b and c`."""
    *others, last = list(phrases) or [""]
    return f"{', '.join(others)} and {last}" if others else last


def some(names: Sequence[str], most: int = 8) -> str:
    """`a, b and 3 more`."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
