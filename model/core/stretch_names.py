"""Names for patterns and areas, made from the stations at their ends."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

_MAX_LETTERS = 20  # of a station, in the name of a pattern or an area
_ASIDE = re.compile(r"\s*[(,/]|\s[-–]\s")


class StretchNames:
    """Names stretches of a track that has these stations."""

    def __init__(self, stations: Sequence[str]) -> None:
        self._short = _short_names(stations)

    def between(self, ends: Sequence[str], skips: Sequence[str] | None = None) -> str:
        """The two ends joined by a dash, and then how many stations are skipped, if any are."""
        return f"{self._short[ends[0]]}–{self._short[ends[-1]]}{f', skips {len(skips)}' if skips else ''}"


def _short_names(stations: Sequence[str]) -> dict[str, str]:
    """Names lose a last word that most share, such as "Station", and long ones more, unless two then meet."""
    endings = Counter(name.rpartition(" ")[2] for name in stations)
    ending = next((f" {word}" for word, uses in endings.items() if uses > max(2, 0.8 * len(stations))), "")
    short = {}
    for name in stations:
        stem = name.removesuffix(ending)
        words = (stem if len(stem) <= _MAX_LETTERS else _ASIDE.split(stem)[0] or stem).split()
        while len(words) > 1 and len(" ".join(words)) > _MAX_LETTERS:
            words.pop()
            # Nor should it end on "and", "of" or "&".
            if len(words) > 1 and (words[-1].islower() or words[-1] == "&"):
                words.pop()
        short[name] = " ".join(words)
    uses = Counter(short.values())
    return {
        name: (each if uses[each] == 1 else name)[: 3 * _MAX_LETTERS].strip() for name, each in short.items()
    }


def numbered(names: Iterable[str]) -> list[str]:
    """The second of one name gets "(2)" added, and so on."""
    unique: dict[str, None] = {}
    for name in names:
        free, number = name, 1
        while free in unique:
            number += 1
            free = f"{name} ({number})"
        unique[free] = None
    return list(unique)
