"""What one plan gives up beside another. Running more often than asked is never among it."""

from collections.abc import Collection, Iterator

from dashboard.reporting.comparing.fleets_verdict import LEAST_TURNAROUND
from dashboard.reporting.comparing.side import Side
from model.core.clock import duration

# Smaller differences are left to the table: in trains an hour, seconds, load factor and shares.
LEAST_FREQUENCY = 0.5
LEAST_GAP = 15
LEAST_WAIT = 5
LEAST_LOAD = 0.05
LEAST_SHARE_LEFT_BEHIND = 0.001
LEAST_SHARE = 0.02
# Of more areas that have fewer trains, only the worst is named.
MAX_AREAS_NAMED = 2


def drawbacks(side: Side, other: Side, *, told: Collection[int] = ()) -> Iterator[str]:
    """`told` are the areas whose thinner peak the sentence has already given."""
    yield from _fewer_trains(side, other, told)
    if side.solved.worst_gap_over_target - other.solved.worst_gap_over_target >= LEAST_GAP:
        yield f"gaps up to {duration(side.solved.worst_gap_over_target)} over target"
    yield from for_passengers(side, other)
    yield from for_the_operator(side, other)


def rate(trains_an_hour: float) -> str:
    return f"{round(trains_an_hour, 1):g}"


def _fewer_trains(side: Side, other: Side, told: Collection[int]) -> Iterator[str]:
    # Each phrase, with its rank: a loss at the peak goes before one over the day.
    lost: dict[str, tuple[int, float]] = {}
    for area in (area for area in side.peak.areas if area not in told):
        place, ours, theirs = side.place(area), side.peak.areas[area].run, other.peak.areas[area].run
        our_day, their_day = side.services_by_area[area], other.services_by_area[area]
        if theirs - ours >= LEAST_FREQUENCY:
            text = f"fewer peak trains {place} ({rate(ours)} an hour instead of {rate(theirs)})"
            lost[text] = (1, theirs - ours)
        elif their_day - our_day > LEAST_SHARE * their_day:
            lost[f"fewer services {place} ({our_day:,} instead of {their_day:,})"] = (0, their_day - our_day)
    if len(lost) <= MAX_AREAS_NAMED:
        yield from lost
    else:
        yield max(lost, key=lost.__getitem__)
        yield f"fewer trains in {len(lost) - 1} other areas"


def for_passengers(side: Side, other: Side) -> Iterator[str]:
    """Both sides must have like areas."""
    ours, theirs = side.passengers, other.passengers
    if ours is None or theirs is None:
        return
    estimated = side.estimated or other.estimated
    a = "an estimated" if estimated else "a"
    waits = {area: (side.mean_waits[area], other.mean_waits[area]) for area in side.mean_waits}
    area = max(waits, key=lambda area: waits[area][0] - waits[area][1])
    wait, other_wait = waits[area]
    if wait - other_wait >= LEAST_WAIT:
        yield f"{a} mean wait {side.place(area)} of {duration(wait)} instead of {duration(other_wait)}"
    if ours.peak_load_factor - theirs.peak_load_factor >= LEAST_LOAD:
        yield f"{a} peak load factor of {ours.peak_load_factor:.2f} instead of {theirs.peak_load_factor:.2f}"
    stranded = round(ours.left_behind) - round(theirs.left_behind)
    if stranded > LEAST_SHARE_LEFT_BEHIND * ours.passengers:
        yield f"{'an estimated ' * estimated}{stranded:,} more passengers left behind"


def for_the_operator(side: Side, other: Side) -> Iterator[str]:
    turn, other_turn = side.median_turnaround, other.median_turnaround
    if turn is not None and other_turn is not None and other_turn - turn >= LEAST_TURNAROUND:
        yield f"tighter turnarounds (median {duration(turn)} instead of {duration(other_turn)})"
    ours, theirs = side.solved.measures, other.solved.measures
    if (hours := round(ours.train_hours) - round(theirs.train_hours)) > LEAST_SHARE * theirs.train_hours:
        yield f"{hours:,} more train-hour{'s' * (hours != 1)}"
    standing, other_standing = (max(each.most_standing.values(), default=0) for each in (ours, theirs))
    if standing > other_standing:
        yield f"more trains standing at a terminal ({standing} instead of {other_standing})"
