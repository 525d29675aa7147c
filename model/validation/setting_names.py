"""How a message names a setting: by its key in a file, or, for the page, by its label there.

The name is chosen as the message is made. Nothing is rewritten afterwards, so users' own text stays as it is.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

# A key that is not here reads well enough with spaces for its underscores.
_LABELS = {
    "headway 1": "least headway",
    "headway 2": "longest headway",
    "turnaround 1": "least turnaround",
    "turnaround 2": "longest turnaround",
    "max_fleet": "fleet cap",
    "balanced": "each depot ends the day as it began",
    "area1_headway": "area 1 headway",
    "area2_headway": "area 2 headway",
    "deviation_weight": "weight",
    "short_turn": "the zone",
    "short_turn 1": "the zone's first station",
    "short_turn 2": "the zone's last station",
    "capacity": "train capacity",
    "lat": "latitude",
    "lon": "longitude",
    "url": "web address",
    "timezone": "time zone",
}
# The page has no heading for these tables of a file.
_UNLABELLED_TABLES = ("scenario", "limits", "objective", "passengers", "train", "line")

_by_label = ContextVar("by_label", default=False)


class Step(NamedTuple):
    """One step of a path into a record. `own` is the user's own text: an entry's name, or the whole step."""

    key: str = ""
    own: str = ""


@contextmanager
def named_by_label(wanted: bool = True) -> Iterator[None]:
    """Messages that this thread makes meanwhile are for the page; or, if not `wanted`, about a file."""
    before = _by_label.set(wanted)
    try:
        yield
    finally:
        _by_label.reset(before)


def place_of(steps: Sequence[Step]) -> str:
    """`terminal 2 (Cedar) > depot_capacity`, or for the page `Terminal 2 (Cedar), depot capacity`."""
    if not _by_label.get():
        return " > ".join(key + own for key, own in steps)
    kept = [step for step in steps[:-1] if step.key not in _UNLABELLED_TABLES] + list(steps[-1:])
    words = [(_label(key), own) for key, own in kept]
    return ", ".join((label if at else label.capitalize()) + own for at, (label, own) in enumerate(words))


def place(path: str) -> str:
    """`place_of` a path that holds no text of the user's: `place("limits > headway 1")`."""
    return place_of([Step(key) for key in path.split(" > ")])


def setting(key: str, article: str = "") -> str:
    """Within a sentence: `max_fleet`, or for the page `the fleet cap`, given the `article` "the "."""
    return article + _label(key) if _by_label.get() else key


def key_in_brackets(key: str) -> str:
    """To follow words that already name the setting: ` (max_fleet)`, or for the page nothing."""
    return "" if _by_label.get() else f" ({key})"


def _label(key: str) -> str:
    return _LABELS.get(key, key.replace("_", " "))
