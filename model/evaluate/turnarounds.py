"""How long trains stand at each terminal, which is the time that they have to recover from a delay."""

from collections import defaultdict
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from model.core.plan import Plan
from model.core.scenario import Scenario
from model.evaluate.measure import chains

# A turnaround is tight if it has less than this many seconds above its least.
TIGHT = 60


class Turnarounds(NamedTuple):
    """Those at one terminal. Times are seconds."""

    total: int
    shortest: int
    median: float
    tight: int


def stands(plan: Plan) -> dict[str, list[int]]:
    """The seconds from each arrival to the chain's next departure, by station."""
    found = defaultdict(list)
    for services in chains(plan).values():
        for before, after in pairwise(services):
            found[after.origin].append(after.departure - before.arrival)
    return found


def turnarounds(scenario: Scenario, plan: Plan) -> dict[str, Turnarounds]:
    """For each station where a train turns, in the track's order."""
    found, summaries = stands(plan), {}
    for name in filter(found.__contains__, scenario.track.names):
        times, least = found[name], scenario.turnaround_at(name)[0]
        tight = sum(each < least + TIGHT for each in times)
        summaries[name] = Turnarounds(len(times), min(times), median(times), tight)
    return summaries
