"""What stands in for the times of day, or the exits, that a file lacks. The result is an estimate."""

import numpy as np

from model.core.arrays import Floats
from model.core.clock import HOUR, clock
from model.formats.demand.records import Period
from model.formats.tables.account import Account

_FIRST_HOUR = 5
# Per cent of the day in each hour from 05:00 to midnight. Round figures, not fitted to any line.
_SHAPES = {
    "two-peaks": (1, 4, 9, 11, 7, 4, 4, 4, 4, 4, 5, 8, 11, 9, 5, 4, 3, 2, 1),
    "midday": (1, 2, 3, 4, 5, 6, 7, 7, 7, 7, 7, 8, 8, 7, 6, 5, 4, 4, 2),
    "even": (0, *[1] * 16, 0, 0),
}
_LABELS = {
    "two-peaks": "A usual weekday, with 11% in each of the hours from 08:00 and 17:00",
    "midday": "A usual weekend day, with 7% to 8% an hour from 11:00 to 19:00",
    "even": "Evenly from 06:00 to 22:00",
}
_NO_TIMES = (
    "It has no times of day. Choose how to spread its passengers, or add a time profile, with the columns "
    '"hour" and "share", on a sheet of its own or under the table.'
)
_TURN_OF_DAY = 14 * HOUR


def assumed_profile(account: Account, *, is_weekend: bool) -> tuple[dict[Period, float], str]:
    """Each hour's share of the day, as the user chooses, and its description."""
    hours = {clock(hour * HOUR): hour for hour in range(24)}
    options = _LABELS | {start: f"All in the hour from {start}" for start in hours}
    account.insist("profile")
    guess = "midday" if is_weekend else "two-peaks"
    chosen = account.decide("profile", "When do the passengers travel?", options, guess, _NO_TIMES)
    shares = {hours[chosen]: 1} if chosen in hours else dict(enumerate(_SHAPES[chosen], start=_FIRST_HOUR))
    whole = sum(shares.values())
    profile = {(hour * HOUR, (hour + 1) * HOUR): share / whole for hour, share in shares.items() if share}
    return profile, options[chosen][0].lower() + options[chosen][1:]


def other_side(bands: Floats, counts: Floats) -> tuple[Floats, str]:
    """Exits by band and station from entries, or the reverse, and the assumption in words.

    People come back from where they went, so a station's share before 14:00 is that which it has of the
    counts after, and the other way round. That needs both halves of the day.
    """
    is_early = bands.mean(axis=1) < _TURN_OF_DAY
    early, late = counts[is_early].sum(axis=0), counts[~is_early].sum(axis=0)
    if min(early.sum(), late.sum()) < counts.sum() / 5:
        shares = np.tile(counts.sum(axis=0) / counts.sum(), (len(bands), 1))
        words = "each station has the same share of both"
    else:
        shares = np.where(is_early[:, None], late / late.sum(), early / early.sum())
        words = "those who travel before 14:00 come back after it"
    return shares * counts.sum(axis=1, keepdims=True), words
