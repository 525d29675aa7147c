"""What two sides have in common, which settles the figures on which they can be compared."""

from dashboard.reporting.comparing.side import Side

# Two imports of one line may name a few stations differently.
_MAX_SHARE_UNMATCHED = 0.1


def on_one_line(left: Side, right: Side) -> bool:
    """Whether one track is the other, or a part of it such as its main path."""
    fewer, more = sorted((set(side.scenario.track.names) for side in (left, right)), key=len)
    return len(fewer - more) <= _MAX_SHARE_UNMATCHED * len(fewer)


def share_areas(left: Side, right: Side) -> bool:
    """Whether deviation is summed over like areas on both sides. Any zone makes an area 1 and an area 2."""
    if left.scenario.has_zone or right.scenario.has_zone:
        return left.scenario.has_zone and right.scenario.has_zone
    return _area_ends(left) == _area_ends(right)


def share_peak(left: Side, right: Side) -> bool:
    """Whether both were planned to targets for like areas, so that their peaks can be set side by side."""
    return left.has_peak and right.has_peak and share_areas(left, right)


def share_passengers(left: Side, right: Side) -> bool:
    """Whether both have demand, and neither counts only the passengers of a part of the other's line."""
    if not (left.passengers and right.passengers):
        return False
    return set(left.scenario.track.names) == set(right.scenario.track.names) or not on_one_line(left, right)


def left_out(side: Side, other: Side) -> tuple[list[str], int]:
    """The stations that only `other` serves, and how many of its services call at any of them."""
    served = {name for names, _ in side.stopping_patterns for name in names}
    missed = {name for names, _ in other.stopping_patterns for name in names} - served
    services = sum(count for names, count in other.stopping_patterns if not missed.isdisjoint(names))
    return [name for name in other.scenario.track.names if name in missed], services


def _area_ends(side: Side) -> list[set[str]]:
    track = side.scenario.track
    return [{track.names[end] for ends in area.stretches for end in ends} for area in track.areas]
