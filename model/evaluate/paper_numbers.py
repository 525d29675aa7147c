"""The paper gives a service its targets by its number, not by the clock. This finds those numbers."""

import re
from collections.abc import Sequence

from model.core.fields import Direction
from model.core.plan import Plan, Service
from model.core.scenario import Scenario

# A service, after the time at which it enters an area.
Entries = list[tuple[int, Service]]

_NUMBERED_IDS = {"up": re.compile(r"U([0-9]{3,5})"), "down": re.compile(r"D([0-9]{3,5})")}


def paper_numbers(
    scenario: Scenario, plan: Plan, direction: Direction, by_area: Sequence[Entries]
) -> dict[int, int]:
    """Each service's number from 0, by its `id()`. Empty if targets must go by the clock."""
    if not scenario.has_zone:
        return {}
    outside, in_zone = by_area
    in_order = {id(service): number for number, (_, service) in enumerate(in_zone)}
    if plan.format == 1:
        return in_order
    wanted = sum(scenario.service_counts(direction))
    entries = in_zone + [entry for entry in outside if id(entry[1]) not in in_order]
    if kept := _kept_numbers(scenario, sorted(entries, key=lambda entry: entry[0]), direction, wanted):
        return kept
    running = sum(each.direction == direction for each in plan.services)
    return in_order if wanted == len(in_zone) == running else {}


def _kept_numbers(scenario: Scenario, entries: Entries, direction: Direction, wanted: int) -> dict[int, int]:
    """For a plan that has been edited: most of its ids, such as U021, still say which numbers run.

    Those go to their services in time order. Any other service takes the next number if that is free, and
    otherwise shares the one before. So adding or cancelling a service changes the target of no other.
    """
    stated = [_NUMBERED_IDS[direction].fullmatch(service.id) for _, service in entries]
    numbers = sorted(int(found[1]) - 1 for found in stated if found)
    if 2 * len(numbers) <= wanted or numbers[0] < 0 or numbers[-1] >= wanted:
        return {}
    last_time = max(time for (time, _), found in zip(entries, stated, strict=True) if found)
    # It fills the hours with fewer numbers, so it was planned for other targets.
    if numbers[-1] < wanted - 1 and last_time >= scenario.end:
        return {}
    free, unused, number, found_numbers = set(range(wanted)) - set(numbers), iter(numbers), -1, {}
    for (_, service), found in zip(entries, stated, strict=True):
        number = next(unused) if found else number + (number + 1 in free)
        found_numbers[id(service)] = max(number, 0)
    return found_numbers
