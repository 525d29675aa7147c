"""Two timetables of the same services at other times: their waits, and the verdict on them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dashboard.reporting.comparing.coverage import share_areas, share_passengers
from dashboard.reporting.comparing.drawbacks import LEAST_LOAD, for_passengers, for_the_operator
from dashboard.reporting.comparing.fleets_verdict import about, missing_empty_runs
from dashboard.reporting.comparing.side import Side
from dashboard.reporting.wording import trains
from model.core.clock import duration
from model.evaluate.service_changes import ServiceChange
from model.evaluate.turnarounds import TIGHT
from model.passengers.gaps import estimated_wait, in_step_with
from model.validation.phrases import counted, listed

_IF_EMPTY_RUNS = "if the operator moves trains by empty runs that the source leaves out"


class Waits(NamedTuple):
    """Mean waits in seconds. Without demand they are `assumed`, which is one way of being `estimated`."""

    later: float
    earlier: float
    estimated: bool
    assumed: bool


def mean_waits(later: Side, earlier: Side) -> Waits:
    """Without demand, passengers come in step with the earlier timetable's service."""
    if later.passengers and earlier.passengers and share_passengers(later, earlier):
        estimated = later.estimated or earlier.estimated
        return Waits(later.passengers.mean_wait, earlier.passengers.mean_wait, estimated, assumed=False)
    passengers = in_step_with(earlier.scenario, earlier.solved.plan)
    new, old = (estimated_wait(each.scenario, each.solved.plan, passengers) for each in (later, earlier))
    return Waits(new, old, estimated=True, assumed=True)


def retiming_verdict(later: Side, earlier: Side, changes: Sequence[ServiceChange], waits: Waits) -> list[str]:
    """One sentence, and then any doubt about its saving."""
    lacking = [each for each in (earlier, later) if each.solved.measures.lacks_empty_runs]
    fleets = f"runs the same services as {earlier.phrase}" if lacking else _fleets(later, earlier)
    sentence = f"{later.phrase} {fleets}, and {_wait(waits)}; {_moves(later, changes)}"
    if price := listed(_spent(later, earlier)):
        sentence += f"; the price is {price}"
    if lacking:
        return [sentence, missing_empty_runs(lacking[0])]
    return [sentence, *_unsure_saving(later, earlier)]


def _fleets(later: Side, earlier: Side) -> str:
    saved, roughly = earlier.fleet - later.fleet, about(later) or about(earlier)
    if not saved:
        return f"needs {roughly}{trains(later.fleet)}, as does {earlier.phrase}"
    claim = f"saves {roughly}{trains(saved)}" if saved > 0 else f"needs {roughly}{trains(-saved)} more"
    return f"{claim}, {later.fleet:,} against {earlier.fleet:,} for {earlier.phrase}"


def _wait(waits: Waits) -> str:
    name = f"the {'estimated ' * waits.estimated}mean wait"
    old, new = duration(waits.earlier), duration(waits.later)
    share = abs(waits.later / waits.earlier - 1) if waits.earlier else 0
    if old == new or not share:
        return f"{name} stays at {new}" if old == new else f"{name} is {new}"
    return f"{name} {'falls' if waits.later < waits.earlier else 'rises'} by {share:.1%}, from {old} to {new}"


def _moves(later: Side, changes: Sequence[ServiceChange]) -> str:
    moves = [abs(each.move) for each in changes if each.move]
    retimed = sum(each.kind == "Retimed" for each in changes)
    others = f", and {counted(retimed, 'service')} ha{'s' if retimed == 1 else 've'} other running times"
    if not moves:
        return f"no service starts at another time{others}"
    far = duration(max(moves))
    if min(moves) < max(moves):
        far = f"{duration(sum(moves) / len(moves))} on average and {far} at most"
    every = counted(
        len(later.solved.plan.services), "trip" if later.solved.measures.empty_runs else "service"
    )
    return f"{len(moves):,} of {every} move{'s' * (len(moves) == 1)}, by {far}{others * bool(retimed)}"


def _spent(later: Side, earlier: Side) -> Iterator[str]:
    ours, theirs = (sum(each.tight for each in side.turnarounds.values()) for side in (later, earlier))
    yield from for_the_operator(later, earlier)
    if ours > theirs:
        yield f"more turnarounds with under {duration(TIGHT)} to spare ({ours:,} instead of {theirs:,})"
    if later.busiest_hour < earlier.busiest_hour:
        yield f"fewer trains in the busiest hour ({later.busiest_hour:,} instead of {earlier.busiest_hour:,})"
    if share_areas(later, earlier):
        yield from for_passengers(later, earlier)
        yield from _fuller_area(later, earlier)


def _fuller_area(later: Side, earlier: Side) -> Iterator[str]:
    """The area that gains the most crowding, if the line's peak load factor hides it."""
    ours, theirs = later.passengers, earlier.passengers
    if not (ours and theirs) or ours.peak_load_factor - theirs.peak_load_factor >= LEAST_LOAD:
        return
    peaks = {
        area.number: [
            side.solved.loads.totals(area=area.number).peak_load_factor for side in (later, earlier)
        ]
        for area in later.scenario.track.areas
    }
    rises = {area: new - old for area, (new, old) in peaks.items() if new > 1 and new - old >= LEAST_LOAD}
    if rises:
        area = max(rises, key=rises.__getitem__)
        (new, old), a = peaks[area], "an estimated" if later.estimated or earlier.estimated else "a"
        yield f"{a} peak load factor {later.place(area)} of {new:.2f} instead of {old:.2f}"


def _unsure_saving(later: Side, earlier: Side) -> Iterator[str]:
    """Empty runs between depots would let a fleet shrink to the most trains out at once."""
    new, old = (each.solved.measures.most_out_at_once for each in (later, earlier))
    sure = max(old - new, 0)
    if earlier.fleet - later.fleet > sure:
        out = f"is {new:,} on both sides" if new == old else f"goes from {old:,} to {new:,}"
        saving = f"only {trains(sure)} of that saving is" if sure else "none of that saving is"
        yield f"the most out at once {out}, so {saving} sure {_IF_EMPTY_RUNS}"
