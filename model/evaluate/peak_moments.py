"""When a count of trains is at its highest, and which services bring it there."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise
from operator import attrgetter

from model.core.plan import Service
from model.core.scenario import Scenario
from model.evaluate.stabling import Chains, ready_again


def fullest_terminal(chains: Chains, terminal: str) -> tuple[int, list[Service]]:
    """The first moment at which most trains stand there, with the arrival and the departure of each."""
    turns = [pair for services in chains for pair in pairwise(services) if pair[0].destination == terminal]
    time, _ = _highest([before.arrival for before, _ in turns], [after.departure for _, after in turns])
    return time, [each for pair in turns if pair[0].arrival <= time < pair[1].departure for each in pair]


def fullest_depot(chains: Chains, depot: str, surplus: int) -> tuple[int, list[Service]]:
    """The first moment at which a depot is fullest, with the last `surplus` pull-ins up to then.

    If that is the start of the day, it is the time of the first pull-out, with the first pull-outs.
    """
    pull_outs, pull_ins = depot_moves(chains, depot)
    time, rise = _highest([each.arrival for each in pull_ins], [each.departure for each in pull_outs])
    if rise <= 0:
        return pull_outs[0].departure, pull_outs[:surplus]
    return time, [each for each in pull_ins if each.arrival <= time][-surplus:]


def first_pull_outs(scenario: Scenario, chains: Chains) -> list[Service]:
    """The service with which each train of the fleet starts its day, in time order."""
    moves = []
    for services in chains:
        first, last = services[0], services[-1]
        moves += [(first.departure, 1, first.origin, first)]
        moves += [(ready_again(scenario, last), -1, last.destination, last)]
    ready: Counter[str] = Counter()
    found = []
    for _, change, depot, service in sorted(moves, key=lambda move: move[:2]):
        if change > ready[depot]:
            found.append(service)
        else:
            ready[depot] -= change
    return found


def depot_moves(chains: Chains, depot: str) -> tuple[list[Service], list[Service]]:
    """The services that pull out there, and those that pull in, each in time order."""
    ends = [(services[0], services[-1]) for services in chains]
    return (
        sorted((first for first, _ in ends if first.origin == depot), key=attrgetter("departure")),
        sorted((last for _, last in ends if last.destination == depot), key=attrgetter("arrival")),
    )


def _highest(rises: Sequence[int], falls: Sequence[int]) -> tuple[int, int]:
    """The time at which a count first gets to its highest, and that count. At one time, falls come first."""
    changes = sorted([(time, 1) for time in rises] + [(time, -1) for time in falls])
    counts = list(accumulate(change for _, change in changes))
    most = max(counts)
    return changes[counts.index(most)][0], most
