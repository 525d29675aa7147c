"""Ask which of a file's names or codes are the stations that it seems to lack."""

import difflib
import re
from collections.abc import Mapping

from model.core.clock import plain_text
from model.core.fields import LONGEST_NAME
from model.formats.station_names import StationNames, without_number
from model.formats.tables.account import Account
from model.formats.tables.cells import key_of
from model.validation.errors import InputError
from model.validation.phrases import some

_NONE, _ALL, _SUGGESTED = "none", "stations", "suggested"
_MANY = 3
_MAX_OFFERED = 600
_MAX_ASKED = 200
_LIKELY, _SURE = 0.6, 2.0
_SHORT_LIST = 8
_NONE_KNOWN = (
    "It has none of the line's names. Say which is which, "
    'or add a sheet with the columns "code" (as in this file) and "name". '
)
_SHORTEST_WORD = 5


def match_stations(
    places: Mapping[str, str], names: StationNames, account: Account, source: str
) -> list[str]:
    """`places` says where the file first has each name. Gives notes on the stations found by another."""
    for name, where in places.items():
        names.place(name, where)
    notes = names.match_double_names()
    misspelt, absent = names.misspellings(), names.absent()
    slips = {station: name for station, (name, _) in misspelt.items()}
    offered = [name for name in names.strangers() if len(name) <= LONGEST_NAME][:_MAX_OFFERED]
    if not (offered and absent):
        return notes
    is_unknown = len(absent) == len(names.all)
    is_coded = is_unknown or sum(map(_is_code, offered)) >= len(absent) > len(names.all) / 2
    likely = _likeliest(list(places), names, offered, slips, is_coded=is_coded)
    options = {_NONE: "It is not in the file", **{name: name for name in sorted({*offered, *slips.values()})}}
    keys = {station: f"station.{key_of(station)}" for station in absent}
    chosen = {account.choices.get(key) for key in keys.values()}
    unanswered = (station for station in absent if station in likely and keys[station] not in account.choices)
    likely = {station: likely[station] for station in unanswered if likely[station] not in chosen}
    if misspelt or is_unknown:
        account.insist(_ALL, *(keys[station] for station in (absent if is_unknown else misspelt)))
    together = _decide_together(likely, account, _NONE_KNOWN * is_unknown)
    taken: dict[str, str] = {}
    for station, key in keys.items():
        guess = likely.get(station, _NONE)
        if station not in likely:
            doubt = f'The line\'s "{station}" is not in the file, unless by another name.'
            doubt *= is_coded or len(likely) > 1
        elif together:
            doubt = ""
        elif station in misspelt:
            doubt = misspelt[station][1].removeprefix(source).lstrip(":, ")
        else:
            doubt = f'The line\'s "{station}" may be "{guess}" in the file.'
        if is_unknown and not likely and station == absent[0]:
            doubt = _NONE_KNOWN + doubt
        if account.settled and account.choices.get(_ALL) != _SUGGESTED:
            guess = guess if key in account.insisted else _NONE
        name = account.decide(key, f'What does the file call "{station}"?', options, guess, doubt)
        if name != _NONE:
            if taken.setdefault(name, station) != station:
                raise InputError(f'{source}: "{name}" is chosen for both "{taken[name]}" and "{station}"')
            names.match(name, station)
    pairs = [f'"{name}" as {station}' for name, station in taken.items()]
    return [*notes, f"Read {some(pairs)}."] if pairs else notes


def _decide_together(likely: dict[str, str], account: Account, preface: str) -> bool:
    """Whether one answer stands for all the suggestions, as it does if they are many."""
    if len(likely) < _MANY and _ALL not in account.choices:
        return False
    pairs = "; ".join(f'"{name}" is {station}' for station, name in likely.items())
    options = {_SUGGESTED: "Use these matches", "each": "Ask about each station"}
    guess = "each" if account.settled and _ALL not in account.insisted else _SUGGESTED
    doubt = f"{preface}It may be that {pairs}."
    return account.decide(_ALL, "Are these the line's stations?", options, guess, doubt) == _SUGGESTED


def _is_code(name: str) -> bool:
    return len(name) <= 5 and name == name.upper()


def _likeliest(
    in_file: list[str], names: StationNames, offered: list[str], slips: dict[str, str], *, is_coded: bool
) -> dict[str, str]:
    """By their letters, and then also by standing next to the same stations in the file as on the line."""
    absent = names.absent()[:_MAX_ASKED]
    words = {name: _words(name) for name in (*absent, *offered)}
    fits = {
        (station, name): _code_fit(name, words[station])
        if is_coded and _is_code(name)
        else _name_fit(words[name], words[station])
        for station in absent
        for name in offered
    }
    sure = dict.fromkeys(slips.items(), _SURE)
    position = {name: at for at, name in enumerate(in_file)}
    known = {names.all[at]: name for name in in_file if (at := names.look_up(name)) is not None}
    known |= _best_first(fits | sure)
    # In a short list, most names stand next to one another.
    for at, station in enumerate(names.all if len(in_file) > _SHORT_LIST else ()):
        beside = [
            position[known[each]]
            for each in names.all[max(at - 1, 0) : at + 2]
            if each in known and each != station
        ]
        for name in offered if station in absent else ():
            neighbours = sum(abs(position[name] - other) == 1 for other in beside)
            if neighbours == 2 or (neighbours and fits[station, name]):
                fits[station, name] = max(fits[station, name], _LIKELY) + 0.2 * neighbours
    return _best_first(fits | sure)


def _best_first(fits: dict[tuple[str, str], float]) -> dict[str, str]:
    """Each name goes to one station at most."""
    matches: dict[str, str] = {}
    for station, name in sorted(
        (pair for pair in fits if fits[pair] >= _LIKELY), key=lambda pair: -fits[pair]
    ):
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
        return word[-1] == other[-1] and word in ("st", "rd", "stn", "sq")
    return difflib.SequenceMatcher(None, word, other).ratio() >= 0.66
