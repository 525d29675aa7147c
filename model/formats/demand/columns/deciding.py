"""Guess every column, and let the user overrule that."""

from model.formats.demand.body import Body
from model.formats.demand.columns.counts import find_counts, find_log, find_others
from model.formats.demand.columns.guess import Guess
from model.formats.demand.columns.stations import find_across, find_stations
from model.formats.demand.columns.times import find_times
from model.formats.demand.finding import Found, IsStation
from model.formats.demand.meanings import ACROSS, MEANINGS

_ACROSS_LABELS = {"stations": "Passengers of this station", "times": "Passengers at this time"}


def decide_columns(found: Found, body: Body, is_station: IsStation, *, has_profile: bool) -> list[int]:
    """Put each column's meaning in the table. Gives those that only their order told apart."""
    guess = Guess(found, body, is_station)
    find_across(guess)
    find_stations(guess)
    find_times(guess, has_profile=has_profile)
    body.is_log = find_log(guess)
    if not body.is_log:
        find_counts(guess)
        find_others(guess)
    table = body.table
    meanings = MEANINGS | ({ACROSS: _ACROSS_LABELS[found.across]} if found.across else {})
    for at in range(body.width):
        if table.header.at(at) != "" or set(body.cells[at]) - {""}:
            table.decide_column(at, meanings, guess.columns[at], guess.doubts.get(at, ""))
    choices = table.sheet.account.choices
    return [] if any(table.key(at) in choices for at in guess.by_order) else guess.by_order
