"""The one sentence that says which of two plans needs fewer trains, and at what price."""

from collections.abc import Iterator

from dashboard.peak import trains_saved_by_thinning
from dashboard.side import Side
from dashboard.wording import STRATEGY_NAMES, seconds, trains

OPERATIONS = {"short-turn": "short turning", "full-length": "full-length operation"}
# Smaller differences, in trains an hour and in load factor, are left to the table.
LEAST_FREQUENCY = 0.5
LEAST_LOAD = 0.05


def verdict(left: Side, right: Side) -> str:
    if left.fleet < right.fleet:
        sentence = _saving(left, right)
    elif left.fleet == right.fleet and _same_line(left, right) and _runs_more(left, right):
        sentence = _more_service(left, right)
    elif left.fleet == right.fleet or _name(left) == OPERATIONS["short-turn"]:
        sentence = _no_saving(left, right)
    else:
        sentence = _saving(right, left)
    return f"{sentence[0].upper()}{sentence[1:]}."


def _saving(side: Side, other: Side) -> str:
    saved = other.fleet - side.fleet
    claim = (
        f"{_name(side)} saves {trains(saved)} ({saved / other.fleet:.1%}), "
        f"{side.fleet:,} against {other.fleet:,} for {_name(other)}"
    )
    if not _same_line(side, other):
        return f"{claim}, but they are plans for different lines"
    thinned = round(trains_saved_by_thinning(side.solved, other.solved))
    if thinned >= saved:
        claim += f", but only by thinning the peak {_thinning(side, other)}"
    elif thinned:
        claim += f", about {thinned:,} of them by thinning the peak {_thinning(side, other)}"
    price = _listed(_drawbacks(side, other, outside=not thinned))
    if price:
        return f"{claim}; the price is {price}"
    return claim if thinned else f"{claim}, with no loss of service"


def _more_service(side: Side, other: Side) -> str:
    claim = (
        f"with the same {trains(side.fleet)}, {_name(side)} runs {_rate(side.peak.zone.run)} trains an hour "
        f"in the zone at the peak, against {_rate(other.peak.zone.run)} for {_name(other)}"
    )
    price = _listed(_drawbacks(side, other))
    return f"{claim}; the price is {price}" if price else claim


def _no_saving(side: Side, other: Side) -> str:
    against = "as does" if side.fleet == other.fleet else f"against {other.fleet:,} for"
    claim = f"{_name(side)} saves nothing: it needs {trains(side.fleet)}, {against} {_name(other)}"
    if not _same_line(side, other):
        return f"{claim}, but they are plans for different lines"
    if _runs_more(side, other):
        return f"{claim}, which thins the peak {_thinning(other, side)}"
    price = _listed(_drawbacks(side, other))
    return f"{claim}, and it brings {price}" if price else claim


def _thinning(side: Side, other: Side) -> str:
    """What `side` runs where it falls short, against its target or, if that is met, against `other`."""
    if round(side.peak.zone.run, 1) < round(other.peak.zone.run, 1):
        place, ours, theirs = "in the zone", side.peak.zone, other.peak.zone
    else:
        place, ours, theirs = "outside the zone", side.peak.outside, other.peak.outside
    missed = round(ours.run, 1) < round(ours.target, 1)
    instead = f"where the target is {_rate(ours.target)}" if missed else f"instead of {_rate(theirs.run)}"
    return f"to {_rate(ours.run)} trains an hour {place} {instead}"


def _drawbacks(side: Side, other: Side, *, outside: bool = True) -> Iterator[str]:
    ours, theirs = side.peak.outside.run, other.peak.outside.run
    if outside and theirs - ours >= LEAST_FREQUENCY:
        yield f"{_rate(ours)} peak trains an hour outside the zone instead of {_rate(theirs)}"
    if (added := side.solved.measures.deviation - other.solved.measures.deviation) > 0:
        yield f"{seconds(added)} more headway deviation"
    yield from _passenger_drawbacks(side, other)


def _passenger_drawbacks(side: Side, other: Side) -> Iterator[str]:
    ours, theirs = side.passengers, other.passengers
    if ours is None or theirs is None:
        return
    a = "an estimated" if side.estimated or other.estimated else "a"
    if (longer := round(ours.mean_wait) - round(theirs.mean_wait)) > 0:
        yield f"{a} mean wait {seconds(longer)} longer"
    if ours.peak_load_factor - theirs.peak_load_factor >= LEAST_LOAD:
        yield f"{a} peak load factor of {ours.peak_load_factor:.2f} instead of {theirs.peak_load_factor:.2f}"


def _name(side: Side) -> str:
    strategy = side.solved.plan.strategy
    return OPERATIONS[strategy] if side.label == STRATEGY_NAMES[strategy] else f"“{side.label}”"


def _runs_more(side: Side, other: Side) -> bool:
    return side.peak.zone.run - other.peak.zone.run >= LEAST_FREQUENCY


def _same_line(side: Side, other: Side) -> bool:
    return side.solved.scenario.line.names == other.solved.scenario.line.names


def _rate(trains_an_hour: float) -> str:
    return f"{round(trains_an_hour, 1):g}"


def _listed(items: Iterator[str]) -> str:
    *others, last = list(items) or [""]
    return f"{', '.join(others)} and {last}" if others else last
