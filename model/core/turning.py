"""Where trains can turn short."""

from model.core.line import marked_to_turn
from model.core.scenario import Scenario


def can_turn(scenario: Scenario) -> list[str]:
    """Short of the track's ends: the stations marked so, and in format 2 any where a pattern ends."""
    track = scenario.track
    able = marked_to_turn(track.stations)
    if not scenario.has_zone:
        able.update(name for pattern in track.patterns for name in pattern.between)
    return [name for name in track.names if name in able and name not in track.ends]
