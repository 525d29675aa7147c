"""Times at either end of a grid that are at no station, such as a trip's duration or the next departure."""

from collections.abc import Sequence
from itertools import pairwise

from model.formats.importing.source_day import Trip
from model.formats.stop_times.findings import quoted
from model.formats.tables.account import LEAVE_OUT, Account

_MEANINGS = {"station": "A station", LEAVE_OUT: "Something else: leave it out"}


def key_for(label: str) -> str:
    return f"times.{label}"


def is_a_station(label: str, account: Account, *, likely: bool = True, doubt: str = "") -> bool:
    guess = "station" if likely else LEAVE_OUT
    return account.decide(key_for(label), f"What is {quoted(label)}?", _MEANINGS, guess, doubt) != LEAVE_OUT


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
                doubt = f"{quoted(last)} has times, but may be no station: {cause} {quoted(neighbour)}."
                is_a_station(last, account, doubt=doubt)
