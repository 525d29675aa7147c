"""The verdict on any two timetables: both fleets, and what might explain the gap. It claims no saving."""

from collections.abc import Iterator

from dashboard.reporting.comparing.coverage import left_out, on_one_line, share_passengers
from dashboard.reporting.comparing.side import Side
from dashboard.reporting.wording import trains
from model.core.clock import duration
from model.validation.phrases import listed

# A smaller difference in the median turnaround, in seconds, is left to the table.
LEAST_TURNAROUND = 15
MAX_STATIONS_NAMED = 2


def fleets_verdict(side: Side, other: Side) -> list[str]:
    """Its sentences, which speak of `side` against `other`."""
    fleets = f"{side.phrase} needs {about(side)}{trains(side.fleet)}"
    fleets += f" and {other.phrase} {about(other)}{other.fleet:,}"
    doubts = [missing_empty_runs(each) for each in (side, other) if each.solved.measures.lacks_empty_runs]
    if not on_one_line(side, other):
        return [f"{fleets}, on another line", *doubts]
    ours = list(_omissions(side, other))
    subject = "it" if ours else side.phrase
    service = f"{subject} {_service(side, other)}"
    return [fleets, *doubts, *_omissions(other, side), *ours, service, *_mean_wait(side, other)]


def about(side: Side) -> str:
    return "an estimated " if side.solved.plan.chains_inferred else ""


def missing_empty_runs(side: Side) -> str:
    return (
        f"{side.phrase} has at most {trains(side.solved.measures.most_out_at_once)} out at once, so its "
        "empty runs seem to be missing, and the fleets show no saving either way"
    )


def _omissions(side: Side, other: Side) -> Iterator[str]:
    stations, services = left_out(side, other)
    if stations:
        places = listed(stations) if len(stations) <= MAX_STATIONS_NAMED else f"{len(stations)} stations"
        yield f"{side.phrase} leaves out {places}, where {other.phrase} calls with {_services(services)}"


def _service(side: Side, other: Side) -> str:
    ours, theirs = side.solved.measures.services, other.solved.measures.services
    services = _against(ours, theirs, _services(ours))
    most = side.busiest_hour
    busiest = _against(most, other.busiest_hour, f"{trains(most)} one way in the busiest hour")
    sentence = f"runs {services}, and {busiest}"
    turn, other_turn = side.median_turnaround, other.median_turnaround
    if turn is None or other_turn is None or abs(turn - other_turn) < LEAST_TURNAROUND:
        return sentence
    return (
        f"{sentence}; its median turnaround is {about(side)}{duration(turn)} "
        f"against {about(other)}{duration(other_turn)}"
    )


def _mean_wait(side: Side, other: Side) -> Iterator[str]:
    if side.passengers and other.passengers and share_passengers(side, other):
        ours, theirs = (duration(each.mean_wait) for each in (side.passengers, other.passengers))
        if ours != theirs:
            estimated = side.estimated or other.estimated
            yield f"its {'estimated ' * estimated}mean wait is {ours} against {theirs}"


def _services(count: int) -> str:
    return f"{count:,} service{'s' * (count != 1)}"


def _against(ours: int, theirs: int, phrase: str) -> str:
    return f"the same {phrase}" if ours == theirs else f"{phrase} against {theirs:,}"
