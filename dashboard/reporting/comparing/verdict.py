"""The words that say which of two timetables needs fewer trains, and at what price."""

from collections.abc import Collection

from dashboard.reporting.comparing.drawbacks import LEAST_FREQUENCY, PLACES, drawbacks, rate
from dashboard.reporting.comparing.fleets_verdict import fleets_verdict
from dashboard.reporting.comparing.peak import trains_saved_by_thinning
from dashboard.reporting.comparing.side import SHORT_TURN, Side
from dashboard.reporting.wording import trains
from model.validation.phrases import listed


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
        sentences = [_saving(side, other), *_given_up(other, side)]
    elif side.fleet == other.fleet and _runs_more(side, other):
        sentences = [_more_service(side, other), *_given_up(other, side, told=[2])]
    else:
        told = [2] if _runs_more(side, other) else []
        sentences = [_no_saving(side, other), *_given_up(other, side, told=told)]
    return " ".join(f"{sentence[0].upper()}{sentence[1:]}." for sentence in sentences)


def _saving(side: Side, other: Side) -> str:
    saved = other.fleet - side.fleet
    claim = (
        f"{side.phrase} saves {trains(saved)} ({saved / other.fleet:.1%}), "
        f"{side.fleet:,} against {other.fleet:,} for {other.full_phrase}"
    )
    thinned = round(trains_saved_by_thinning(side.solved, other.solved))
    if thinned >= saved:
        claim += f", but only by thinning the peak {_thinning(side, other)}"
    elif thinned:
        claim += f", about {thinned:,} of them by thinning the peak {_thinning(side, other)}"
    told = [_thinned_area(side, other)] if thinned else []
    price = listed(drawbacks(side, other, told=told))
    if price:
        return f"{claim}; the price is {price}"
    return claim if thinned else f"{claim}, with much the same service"


def _more_service(side: Side, other: Side) -> str:
    claim = (
        f"with the same {trains(side.fleet)}, {side.phrase} runs {rate(side.peak.zone.run)} trains an hour "
        f"in the zone at the peak, against {rate(other.peak.zone.run)} for {other.full_phrase}"
    )
    price = listed(drawbacks(side, other))
    return f"{claim}; the price is {price}" if price else claim


def _no_saving(side: Side, other: Side) -> str:
    against = "as does" if side.fleet == other.fleet else f"against {other.fleet:,} for"
    needs = f"needs {trains(side.fleet)}, {against} {other.full_phrase}"
    if _runs_more(side, other):
        return f"{side.phrase} {needs}, which gets by on fewer by thinning the peak {_thinning(other, side)}"
    claim = f"{side.phrase} saves nothing: it {needs}"
    price = listed(drawbacks(side, other))
    return f"{claim}, and it brings {price}" if price else claim


def _thinning(side: Side, other: Side) -> str:
    """What `side` runs where it falls short, against its target or, if that is met, against `other`."""
    area = _thinned_area(side, other)
    ours, theirs = (each.peak.zone if area == 2 else each.peak.outside for each in (side, other))
    missed = round(ours.run, 1) < round(ours.target, 1)
    instead = f"where the target is {rate(ours.target)}" if missed else f"instead of {rate(theirs.run)}"
    return f"to {rate(ours.run)} trains an hour {PLACES[area]} {instead}"


def _given_up(side: Side, other: Side, *, told: Collection[int] = ()) -> list[str]:
    """The sentence, if any, on the side that the first one does not speak of."""
    price = listed(drawbacks(side, other, told=told))
    return [f"{side.phrase} has {price}"] if price else []


def _runs_more(side: Side, other: Side) -> bool:
    return side.peak.zone.run - other.peak.zone.run >= LEAST_FREQUENCY


def _thinned_area(side: Side, other: Side) -> int:
    return 2 if round(side.peak.zone.run, 1) < round(other.peak.zone.run, 1) else 1
