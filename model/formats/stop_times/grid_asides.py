"""Figures in a grid that are times at no station, such as platforms, durations or a connecting bus."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from model.core.clock import DAY
from model.formats.importing.source_day import Trip
from model.formats.stop_times.findings import quoted
from model.formats.stop_times.visits import MAX_STEP
from model.formats.tables.account import LEAVE_OUT, Account

RowTimes = Sequence[int | None]  # one for each train

_MEANINGS = {"station": "A station", LEAVE_OUT: "Something else: leave it out"}


def key_for(label: str) -> str:
    return f"times.{label}"


def is_a_station(label: str, account: Account, *, likely: bool = True, doubt: str = "") -> bool:
    guess = "station" if likely else LEAVE_OUT
    return account.decide(key_for(label), f"What is {quoted(label)}?", _MEANINGS, guess, doubt) != LEAVE_OUT


def are_durations(own: RowTimes, station: RowTimes) -> bool:
    """Whether a row's times are all short, and most are hours from the same train's at a station."""
    pairs = [
        (one, other) for one, other in zip(own, station, strict=True) if not (one is None or other is None)
    ]
    apart = sum(abs(_since(*pair)) > MAX_STEP for pair in pairs)
    return bool(pairs) and all(one < MAX_STEP for one, _ in pairs) and 2 * apart > max(len(pairs), 1)


def doubts_amid(labels: Sequence[str], rows: Sequence[RowTimes]) -> dict[str, str]:
    """By label, for the rows between two others whose times are unlike a station's."""
    calls, astray, same = Counter[str](), Counter[str](), Counter[str]()
    for train in zip(*rows, strict=True):
        timed = [(label, time) for label, time in zip(labels, train, strict=True) if time is not None]
        way = -1 if timed and _since(timed[-1][1], timed[0][1]) < 0 else 1
        for (above, before), (label, own), (_, after) in zip(timed, timed[1:], timed[2:], strict=False):
            calls[label] += 1
            astray[label] += not 0 <= way * _since(own, before) <= way * _since(after, before) and (
                way * _since(after, before) >= 0
            )
            same[label] += own == before and above != label
    causes = {label: "most are out of order" for label, n in astray.items() if 2 * n > max(calls[label], 2)}
    causes |= {label: "they repeat the times before" for label, n in same.items() if n == calls[label] > 1}
    return {label: _doubt(label, cause) for label, cause in causes.items() if label}


def _since(time: int, earlier: int) -> int:
    """By the shorter way round the clock."""
    return (time - earlier + DAY // 2) % DAY - DAY // 2


def _doubt(label: str, cause: str) -> str:
    return f"{quoted(label)} has times, but may be no station: {cause}."


def question_one_way_calls(trips: Sequence[Trip], headings: Counter[str], account: Account) -> None:
    """Ask about a heading that only one grid has, between two stations that adjoin on the way back."""
    paths = {trip.stations for trip in trips}
    steps = {step for path in paths for step in pairwise(path)}
    for before, label, after in sorted(
        {each for path in paths for each in zip(path, path[1:], path[2:], strict=False)}
    ):
        if (
            headings[label] == 1
            and (after, before) in steps
            and steps.isdisjoint([(after, label), (before, after)])
        ):
            is_a_station(label, account, doubt=_doubt(label, "it is not listed on the way back"))


def question_dead_ends(trips: Sequence[Trip], account: Account) -> None:
    """Ask about a last station from which no train returns, since they all start from the one before."""
    for way, cause in (
        (1, "trains only end there, and start back from"),
        (-1, "trains only start there, and end at"),
    ):
        paths = {trip.stations[::way] for trip in trips}
        steps = {step for path in paths for step in pairwise(path)}
        left = {station for station, _ in steps}
        turns = {path[:2] for path in paths}
        ends = {path[-1] for path in paths}
        for *_, before, neighbour, last in sorted(path for path in paths if len(path) > 2):
            is_passed_by_all = neighbour not in ends
            if (
                key_for(last) in account.decisions
                and last not in left
                and is_passed_by_all
                and (neighbour, before) in turns
            ):
                is_a_station(last, account, doubt=_doubt(last, f"{cause} {quoted(neighbour)}"))
