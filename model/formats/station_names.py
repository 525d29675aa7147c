"""Match the station names in a user's file to those of the line."""

import difflib
import re
from collections import Counter
from collections.abc import Mapping, Sequence

from model.formats.tables.cells import key_of
from model.validation.phrases import did_you_mean

_NUMBER_PREFIX = re.compile(r"^\d+\s*[-–.:]\s*")
# What sets a second name apart from the first: a dash between spaces, a slash or brackets.
_BETWEEN_NAMES = re.compile(r"\s[-–—]\s|[/()\[\]（）]")
_NEARLY_THE_SAME = 0.8
_MAX_NAMED = 10


class StationNames:
    """Finds stations whatever their case, spacing, punctuation or number prefix, or by their codes."""

    def __init__(self, names: Sequence[str], codes: Mapping[str, str]) -> None:
        self.all = names
        self._codes = {key_of(code): name for code, name in codes.items()}
        self._places = {key_of(name): at for at, name in enumerate(names)}
        self._found: dict[str, int | None] = {name: at for at, name in enumerate(names)}
        self._seen: dict[str, str] = {}

    def place(self, name: str, where: str) -> int | None:
        """The station's index, or None if it is off the line. `where` is kept for messages."""
        self._seen.setdefault(name, where)
        return self.look_up(name)

    def look_up(self, name: str) -> int | None:
        """As `place`, for a text that may be no station's name at all."""
        if name not in self._found:
            forms = (name, self._codes.get(key_of(name), name), without_number(name))
            keys = (key for key in map(key_of, forms) if key in self._places)
            self._found[name] = self._places.get(next(keys, "?"))
        return self._found[name]

    def absent(self) -> list[str]:
        """The line's stations that the file has not named."""
        named = {self._found[name] for name in self._seen}
        return [name for at, name in enumerate(self.all) if at not in named]

    def strangers(self) -> list[str]:
        """The file's names that are not on the line."""
        return [name for name in self._seen if self._found[name] is None]

    def match(self, name: str, station: str) -> None:
        self._found[name] = self.all.index(station)

    def match_double_names(self) -> list[str]:
        """Once every name has been placed, take "Old Mill - Cedar" for "Cedar", or the other way round.

        That is done only for a station that the file otherwise lacks, and only if neither name fits a
        second. Gives a note on each match.
        """
        absent = [(name, key_of(name), _parts(name)) for name in self.absent()]
        pairs = []
        for name in self.strangers():
            written = self._codes.get(key_of(name), without_number(name))
            key, parts = key_of(written), _parts(written)
            # "Cedar - Elm" is no more the one than the other, even if the file has Elm elsewhere.
            if sum(part in self._places for part in parts) <= 1:
                pairs += [(name, station) for station, own, its in absent if own in parts or key in its]
        uses = Counter(each for pair in pairs for each in pair)
        matches = [(name, station) for name, station in pairs if uses[name] == uses[station] == 1]
        self._found |= {name: self._found[station] for name, station in matches}
        return [f'"{name}" in the file was taken to be the line\'s "{station}".' for name, station in matches]

    def misspelt(self) -> list[str]:
        """A fault for each unknown name that is nearly that of a station which the file otherwise lacks."""
        return [fault for _, fault in self.misspellings().values()]

    def misspellings(self) -> dict[str, tuple[str, str]]:
        """For each such station, the file's name and the fault."""
        absent = {key_of(name): name for name in self.absent()}
        faults: dict[str, tuple[str, str]] = {}
        for name, where in self._seen.items():
            if self._found[name] is None:
                key = key_of(without_number(name))
                near = difflib.get_close_matches(key, absent, n=1, cutoff=_NEARLY_THE_SAME)
                # "Sector 12" is not a misspelling of "Sector 13".
                if near and re.findall(r"\d+", key) == re.findall(r"\d+", near[0]):
                    fault = f'{where}: "{name}" is not on the line; did you mean "{absent[near[0]]}"?'
                    faults.setdefault(absent[near[0]], (name, fault))
        return faults

    def off_line_note(self, passengers: Mapping[str, float], lost: float, total: float) -> str:
        busiest = sorted(passengers, key=passengers.__getitem__, reverse=True)
        shares = [
            f'"{name}" ({share(passengers[name], total)}{did_you_mean(name, self.all)})'
            for name in busiest[:_MAX_NAMED]
        ]
        more = f" and {len(busiest) - len(shares):,} more" if len(busiest) > len(shares) else ""
        return (
            f"Left out {lost:,.0f} of {total:,.0f} passengers ({share(lost, total)}) who use a station "
            f"that is not on the line: {', '.join(shares)}{more}."
        )


def without_number(name: str) -> str:
    """The Cedar of "12-Cedar"."""
    return _NUMBER_PREFIX.sub("", name)


def _parts(name: str) -> set[str]:
    """The keys of the names that make up a double one."""
    return {key for key in map(key_of, _BETWEEN_NAMES.split(name)) if key and not key.isdigit()}


def share(part: float, whole: float) -> str:
    return "under 0.1%" if 0 < part < whole / 1000 else f"{part / whole:.1%}"
