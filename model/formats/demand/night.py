"""Counts by the clock put the last trains' passengers at hour 0, where a timetable says 24."""

from dataclasses import replace

import numpy as np

from model.core.clock import DAY, clock
from model.core.scenario import Scenario
from model.formats.demand.reading import DemandReading
from model.passengers.journeys import journey_times


def night_of(scenario: Scenario) -> tuple[int, int]:
    """By the clock, when yesterday's service ends (0 if that is before midnight), and when today's starts."""
    # The intervals of a real line hold at each area's entry, and its last trains run on from there.
    running_on = 0 if scenario.has_zone else int(journey_times(scenario.track).max())
    return max(min(scenario.end + running_on - DAY, scenario.start), 0), scenario.start


def with_night_at_the_end(reading: DemandReading, night_ends: int, day_starts: int) -> DemandReading:
    """Moves each period that begins in the night on by a day, but for any part after `day_starts`.

    A period stays if the file has passengers of its own a day later, as that of a line that never closes may.
    """
    demand = reading.demand
    (starts, ends), used = demand.bands.T, demand.trips.any(axis=(1, 2))
    cuts = np.minimum(ends, day_starts)
    written = (starts[:, None] + DAY < ends) & (cuts[:, None] + DAY > starts) & (starts >= DAY) & used
    late = (starts < night_ends) & ~written.any(axis=1)
    if not (night_ends and late.any()):
        return reading
    moved = (late * (cuts - starts) / (ends - starts))[:, None, None]
    stays = ~late | (cuts < ends)
    bands = (
        np.column_stack((np.where(late, cuts, starts), ends))[stays],
        np.column_stack((starts, cuts))[late] + DAY,
    )
    trips = (demand.trips * (1 - moved))[stays], (demand.trips * moved)[late]
    note = (
        f"Passengers before {clock(round(cuts[late].max()))} were put at the end of the day, after midnight."
    )
    return DemandReading(
        replace(demand, bands=np.concatenate(bands), trips=np.concatenate(trips)), (*reading.notes, note)
    )
