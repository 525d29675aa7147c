"""The words that say which of two timetables needs fewer trains, and at what price."""

from collections.abc import Iterator

from dashboard.reporting.comparing.fleets_verdict import fleets_verdict
from dashboard.reporting.comparing.peak import trains_saved_by_thinning
from dashboard.reporting.comparing.side import SHORT_TURN, Side
from dashboard.reporting.wording import seconds, trains
from model.validation.phrases import listed

# Smaller differences, in trains an hour, load factor and share of passengers, are left to the table.
LEAST_FREQUENCY = 0.5
LEAST_LOAD = 0.05
LEAST_SHARE = 0.001


def verdict(left: Side, right: Side) -> str:
    """It speaks of short turning, which is what the reader asks about, or else of the thriftier side.

    Only between two plans for a zone can a saving be split from what is gained by thinning the peak.
    """
    zoned = left.has_zone_service and right.has_zone_service
    side, other = sorted(
        (left, right),
        key=lambda each: (each.label != SHORT_TURN, each.fleet, -round(each.peak.zone.run) if zoned else 0),
    )
    if not zoned or side.scenario.track.names != other.scenario.track.names:
        sentences = fleets_verdict(side, other)
    elif side.fleet < other.fleet:
        sentences = [_saving(side, other)]
    elif side.fleet == other.fleet and _runs_more(side, other):
        sentences = [_more_service(side, other)]
    else:
        sentences = [_no_saving(side, other)]
    return " ".join(f"{sentence[0].upper()}{sentence[1:]}." for sentence in sentences)


def _saving(side: Side, other: Side) -> str:
    saved = other.fleet - side.fleet
    claim = (
        f"{side.phrase} saves {trains(saved)} ({saved / other.fleet:.1%}), "
        f"{side.fleet:,} against {other.fleet:,} for {other.phrase}"
    )
    thinned = round(trains_saved_by_thinning(side.solved, other.solved))
    if thinned >= saved:
        claim += f", but only by thinning the peak {_thinning(side, other)}"
    elif thinned:
        claim += f", about {thinned:,} of them by thinning the peak {_thinning(side, other)}"
    # Thinning outside the zone has just been spelt out.
    price = listed(_drawbacks(side, other, outside=not thinned or _thins_zone(side, other)))
    if price:
        return f"{claim}; the price is {price}"
    return claim if thinned else f"{claim}, with much the same service"


def _more_service(side: Side, other: Side) -> str:
    claim = (
        f"with the same {trains(side.fleet)}, {side.phrase} runs {_rate(side.peak.zone.run)} trains an hour "
        f"in the zone at the peak, against {_rate(other.peak.zone.run)} for {other.phrase}"
    )
    price = listed(_drawbacks(side, other))
    return f"{claim}; the price is {price}" if price else claim


def _no_saving(side: Side, other: Side) -> str:
    against = "as does" if side.fleet == other.fleet else f"against {other.fleet:,} for"
    needs = f"needs {trains(side.fleet)}, {against} {other.phrase}"
    if _runs_more(side, other):
        return f"{side.phrase} {needs}, which gets by on fewer by thinning the peak {_thinning(other, side)}"
    claim = f"{side.phrase} saves nothing: it {needs}"
    price = listed(_drawbacks(side, other))
    return f"{claim}, and it brings {price}" if price else claim


def _thinning(side: Side, other: Side) -> str:
    """What `side` runs where it falls short, against its target or, if that is met, against `other`."""
    if _thins_zone(side, other):
        place, ours, theirs = "in the zone", side.peak.zone, other.peak.zone
    else:
        place, ours, theirs = "outside the zone", side.peak.outside, other.peak.outside
    missed = round(ours.run, 1) < round(ours.target, 1)
    instead = f"where the target is {_rate(ours.target)}" if missed else f"instead of {_rate(theirs.run)}"
    return f"to {_rate(ours.run)} trains an hour {place} {instead}"


def _drawbacks(side: Side, other: Side, *, outside: bool = True) -> Iterator[str]:
    ours, theirs = side.peak.outside.run, other.peak.outside.run
    if outside and theirs - ours >= LEAST_FREQUENCY:
        yield f"fewer peak trains outside the zone ({_rate(ours)} an hour instead of {_rate(theirs)})"
    if (added := side.solved.measures.deviation - other.solved.measures.deviation) > 0:
        yield f"{seconds(added)} more headway deviation"
    yield from _passenger_drawbacks(side, other)


def _passenger_drawbacks(side: Side, other: Side) -> Iterator[str]:
    ours, theirs = side.passengers, other.passengers
    if ours is None or theirs is None:
        return
    estimated = side.estimated or other.estimated
    a = "an estimated" if estimated else "a"
    if (longer := round(ours.mean_wait) - round(theirs.mean_wait)) > 0:
        yield f"{a} mean wait {seconds(longer)} longer"
    if ours.peak_load_factor - theirs.peak_load_factor >= LEAST_LOAD:
        yield f"{a} peak load factor of {ours.peak_load_factor:.2f} instead of {theirs.peak_load_factor:.2f}"
    if (stranded := round(ours.left_behind) - round(theirs.left_behind)) > LEAST_SHARE * ours.passengers:
        yield f"{'an estimated ' * estimated}{stranded:,} more passengers left behind"


def _runs_more(side: Side, other: Side) -> bool:
    return side.peak.zone.run - other.peak.zone.run >= LEAST_FREQUENCY


def _thins_zone(side: Side, other: Side) -> bool:
    return round(side.peak.zone.run, 1) < round(other.peak.zone.run, 1)


def _rate(trains_an_hour: float) -> str:
    return f"{round(trains_an_hour, 1):g}"
