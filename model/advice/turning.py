"""The patterns that a set of turning stations allows, and a scenario that has them."""

from collections.abc import Collection, Sequence
from itertools import combinations

from model.advice.options import Ends
from model.core.branches import Area, Pattern
from model.core.fields import EachWay
from model.core.interval import Interval
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.core.track import Track
from model.editing.format_2 import in_format_2
from model.editing.patterns import new_pattern
from model.editing.refitting import refitted


def turning_at(track: Track, patterns: Sequence[Pattern]) -> list[str]:
    """Where they end short of the ends of the track, in its order."""
    turning = {name for each in patterns for name in each.between} - track.ends
    return [name for name in track.names if name in turning]


def base_patterns(track: Track) -> list[Pattern]:
    """Those that every option has: the full-length ones, and the longest that serve what those do not."""
    patterns = [each for each in track.patterns if track.is_full_length(each)]
    for pattern in sorted(track.patterns, key=lambda each: -len(_served(track, each))):
        if not _served(track, pattern) <= {name for each in patterns for name in _served(track, each)}:
            patterns.append(pattern)
    return patterns


def short_patterns(scenario: Scenario, stations: Collection[str]) -> list[Pattern]:
    """From each of the stations to the others and to the ends, if a depot at either end can supply trains."""
    track = scenario.track
    base = base_patterns(track)
    served = {name for each in base for name in _served(track, each)}
    ends = {*stations, *(name for each in base for name in each.between)} & served
    taken = [set(each.between) for each in base if not each.skips]
    return [
        new_pattern(track, pair)
        for pair in combinations(sorted(ends, key=track.index.__getitem__), 2)
        if not set(stations).isdisjoint(pair)
        and set(pair) not in taken
        and track.stretch(*pair)
        and any(would_have_depot(scenario, name) for name in pair)
    ]


def would_have_depot(scenario: Scenario, station: str) -> bool:
    """Were trains to turn there. Unless the line names its depots, every terminal has one."""
    return scenario.line.depots is None or scenario.track.has_depot(station)


def ends_of(track: Track, pattern: Pattern) -> Ends:
    """In the up direction."""
    first, last = sorted(pattern.between, key=lambda name: track.positions[track.index[name]])
    return first, last


def runs(plan: Plan, ends: Ends) -> bool:
    return any({each.origin, each.destination} == set(ends) for each in plan.services)


def sketch(scenario: Scenario, patterns: Sequence[Pattern]) -> Scenario:
    """For estimates: the line with only these patterns, which may all run at any time at its own times."""
    track = scenario.track
    depots = [name for each in patterns for name in each.between if would_have_depot(scenario, name)]
    depots += scenario.line.depots or ()
    day = Interval.model_construct(
        start=scenario.start, end=scenario.end, headways={"any": EachWay[int](up=1, down=1)}
    )
    return scenario.model_copy(
        update={
            "format": 2,
            "line": scenario.line.model_copy(update={"short_turn": None, "depots": tuple(depots)}),
            "patterns": tuple(patterns),
            "areas": (Area(name="any", between=(track.names[0], track.names[1])),),
            "intervals": (day,),
        }
    )


def with_short_patterns(scenario: Scenario, short: Sequence[Pattern]) -> Scenario:
    """In format 2, with these beside its base patterns and no others. Its areas follow."""
    stated = in_format_2(scenario).scenario
    track = stated.track
    base, own = base_patterns(track), {(ends_of(track, each), each.skips): each for each in track.patterns}
    ends = [ends_of(track, each) for each in short]
    # All are added anew, so that areas divide wherever they end.
    added = [
        own.get((pair, each.skips)) or new_pattern(track, pair)
        for pair, each in zip(ends, short, strict=True)
    ]
    removed = [each for each in track.patterns if each not in base]
    refit = refitted(stated, added=added, removed=removed).scenario
    return refit if scenario.line.depots is not None else refit.changed(line={"depots": None})


def _served(track: Track, pattern: Pattern) -> set[str]:
    return {track.names[at] for at in track.way(*pattern.between)} - set(pattern.skips or ())
