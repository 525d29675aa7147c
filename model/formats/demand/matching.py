"""Ask which of a file's names or codes are the stations that it seems to lack."""

import difflib
import re
from collections.abc import Mapping

from model.core.clock import plain_text
from model.formats.station_names import StationNames, without_number
from model.formats.tables.account import Account
from model.formats.tables.cells import key_of
from model.validation.errors import InputError

_NONE = "none"
_MAX_OFFERED = 600
_LIKELY = 0.6
_SHORTEST_WORD = 5


def match_stations(
    places: Mapping[str, str], names: StationNames, account: Account, source: str
) -> list[str]:
    """`places` says where the file first has each name. Gives notes on the stations found by another."""
    for name, where in places.items():
        names.place(name, where)
    misspelt = names.misspellings()
    notes = names.match_double_names()
    strangers, absent = [name for name in names.strangers() if len(name) <= 200], names.absent()
    if not (strangers and absent):
        return notes
    misspelt = {station: fault for station, fault in misspelt.items() if fault[0] in strangers}
    strangers = sorted(strangers, key=lambda name: name not in {each for each, _ in misspelt.values()})[
        :_MAX_OFFERED
    ]
    is_coded = len(absent) == len(names.all) or (
        len(absent) > len(names.all) / 2 and all(map(_is_code, strangers))
    )
    likely = _likeliest(absent, strangers, is_coded=is_coded) | {
        station: name for station, (name, _) in misspelt.items()
    }
    options = {_NONE: "It is not in the file", **{name: name for name in sorted(strangers)}}
    taken: dict[str, str] = {}
    for station in absent:
        key, guess = f"station.{key_of(station)}", likely.get(station, _NONE)
        if station in misspelt:
            doubt = misspelt[station][1].removeprefix(source).lstrip(":, ")
        elif station in likely:
            doubt = f'The line\'s "{station}" may be "{guess}" in the file.'
        else:
            is_asked = is_coded or len(likely) > 1
            doubt = f'The line\'s "{station}" is not in the file, unless by another name.' if is_asked else ""
        if station in misspelt or len(absent) == len(names.all):
            account.insist(key)
        elif account.settled:
            guess = _NONE
        if guess in account.choices.values() and key not in account.choices:
            guess = _NONE
        chosen = account.decide(key, f'What does the file call "{station}"?', options, guess, doubt)
        if chosen != _NONE:
            if taken.setdefault(chosen, station) != station:
                raise InputError(f'{source}: "{chosen}" is chosen for both "{taken[chosen]}" and "{station}"')
            names.match(chosen, station)
    return notes


def _is_code(name: str) -> bool:
    return len(name) <= 5 and name == name.upper()


def _likeliest(stations: list[str], strangers: list[str], *, is_coded: bool) -> dict[str, str]:
    """Each name goes to one station at most, the best fits first."""
    words = {name: _words(name) for name in (*stations, *strangers)}
    fits = [
        (
            _code_fit(name, words[station])
            if is_coded and _is_code(name)
            else _name_fit(words[name], words[station]),
            station,
            name,
        )
        for station in stations[:_MAX_OFFERED]
        for name in strangers
    ]
    matches: dict[str, str] = {}
    for _, station, name in sorted((fit for fit in fits if fit[0] >= _LIKELY), key=lambda fit: -fit[0]):
        if station not in matches and name not in matches.values():
            matches[station] = name
    return matches


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain_text(without_number(name)))


def _code_fit(code: str, words: list[str]) -> float:
    """How well EM, 12 or MLBR abbreviates a name: by its start, its initials, or some of its letters."""
    code, whole, initials = key_of(code), "".join(words), "".join(word[0] for word in words)
    if not code or not whole:
        return 0
    if initials == code:
        return 1
    if whole.startswith(code) or initials.startswith(code):
        return 0.9 if len(words) == 1 or initials.startswith(code) or code.isdigit() else 0.8
    letters = iter(whole)
    if code[0] == whole[0] and all(letter in letters for letter in code) and not code.isdigit():
        return 0.7 if code[-1] == whole[-1] else _LIKELY
    return 0.65 if len(code) > 1 and (code in initials or code[::-1] == initials) else 0


def _name_fit(one: list[str], other: list[str]) -> float:
    """How surely the shorter name is the longer: its words are there, nearly, or by their initials."""
    short, long = sorted((one, other), key=lambda words: len("".join(words)))
    if not short or [each for each in short if each.isdigit()] != [each for each in long if each.isdigit()]:
        return 0
    initials = "".join(word[0] for word in long)
    found = [
        word in long
        or (1 < len(word) < 4 and word in initials)
        or any(_is_nearly(word, each) for each in long)
        for word in short
    ]
    return (
        _LIKELY + 0.4 * len(short) / len(long) if all(found) and len("".join(short)) >= _SHORTEST_WORD else 0
    )


def _is_nearly(word: str, other: str) -> bool:
    if word[0] != other[0]:
        return False
    if min(len(word), len(other)) < _SHORTEST_WORD:
        return (
            len(word) > 1 and word[-1] == other[-1] and len(word) <= 3 and word in ("st", "rd", "stn", "sq")
        )
    return difflib.SequenceMatcher(None, word, other).ratio() >= 0.66
