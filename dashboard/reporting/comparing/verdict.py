"""The words that say which of two timetables needs fewer trains, and at what price."""

from collections.abc import Collection, Iterable

from dashboard.reporting.comparing.coverage import share_areas, share_passengers, share_peak
from dashboard.reporting.comparing.drawbacks import LEAST_FREQUENCY, drawbacks, for_passengers, rate
from dashboard.reporting.comparing.fleets_verdict import fleets_verdict
from dashboard.reporting.comparing.peak import trains_saved_by_thinning
from dashboard.reporting.comparing.side import SHORT_TURN, Side
from dashboard.reporting.wording import trains
from model.validation.phrases import listed

NO_SHORT_PATTERN = "this line has no short pattern, so there is no saving on full-length operation to claim"


def verdict(left: Side, right: Side) -> str:
    """It speaks of short turning, which is what the reader asks about, or else of the thriftier side.

    Only between two plans for like areas can a saving be split from what is gained by thinning the peak.
    """
    planned = share_peak(left, right)
    side, other = sorted(
        (left, right),
        key=lambda each: (each.label != SHORT_TURN, each.fleet, -round(each.peak.zone.run) if planned else 0),
    )
    if not planned or side.scenario.track.names != other.scenario.track.names:
        sentences = [*fleets_verdict(side, other), *_paid_by_passengers(side, other)]
    elif side.scenario == other.scenario and other.basis and not side.scenario.track.has_short_patterns:
        sentences = [NO_SHORT_PATTERN, f"the plan needs {trains(side.fleet)}"]
    elif side.fleet < other.fleet:
        sentences = [_saving(side, other), *_given_up(other, side)]
    elif side.fleet == other.fleet and _runs_more(side, other):
        sentences = [_more_service(side, other), *_given_up(other, side, told=[side.peak.core])]
    else:
        told = [side.peak.core] if _runs_more(side, other) else []
        sentences = [_no_saving(side, other), *_given_up(other, side, told=told)]
    return as_text(sentences)


def as_text(sentences: Iterable[str]) -> str:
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
        f"{side.place(side.peak.core)} at the peak, "
        f"against {rate(other.peak.zone.run)} for {other.full_phrase}"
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
    ours, theirs = (each.peak.areas[area] for each in (side, other))
    missed = round(ours.run, 1) < round(ours.target, 1)
    instead = f"where the target is {rate(ours.target)}" if missed else f"instead of {rate(theirs.run)}"
    return f"to {rate(ours.run)} trains an hour {side.place(area)} {instead}"


def _given_up(side: Side, other: Side, *, told: Collection[int] = ()) -> list[str]:
    """The sentence, if any, on the side that the first one does not speak of."""
    price = listed(drawbacks(side, other, told=told))
    return [f"{side.phrase} has {price}"] if price else []


def _paid_by_passengers(side: Side, other: Side) -> list[str]:
    """A sentence on each of two timetables for the same areas whose passengers fare worse in some way."""
    if side.scenario.has_zone or not (share_areas(side, other) and share_passengers(side, other)):
        return []
    prices = ((one, listed(for_passengers(one, facing))) for one, facing in ((side, other), (other, side)))
    return [f"{one.phrase} has {price}" for one, price in prices if price]


def _runs_more(side: Side, other: Side) -> bool:
    return side.peak.zone.run - other.peak.zone.run >= LEAST_FREQUENCY


def _thinned_area(side: Side, other: Side) -> int:
    """The core if that is thinned, or else the area that is furthest below `other`, up to its target."""
    core, ours, theirs = side.peak.core, side.peak.areas, other.peak.areas
    if round(ours[core].run, 1) < round(theirs[core].run, 1):
        return core
    others = (area for area in ours if area != core)
    return max(others, key=lambda area: min(theirs[area]) - ours[area].run, default=core)
