"""Estimate a candidate's fleet, crowding and wait from hourly flows, without making a timetable."""

import numpy as np

from model.advice.options import Estimate
from model.advice.zones import Candidate
from model.fields import DIRECTIONS
from model.passengers.demand import Floats
from model.passengers.sections import HOUR, SectionFlows
from model.scenario import Scenario


def estimate(candidate: Candidate, flows: SectionFlows) -> Estimate:
    scenario = candidate.scenario
    every_train = np.array([each.area2_headway.up for each in scenario.intervals], dtype=float)
    full_length = np.array([each.area1_headway.up for each in scenario.intervals], dtype=float)
    rates = np.stack((1 / full_length, 1 / every_train - 1 / full_length))
    cycles = _round_trips(scenario)
    return Estimate(
        short_turn=candidate.zone,
        fleet=_fleet(_edges(scenario), rates, cycles),
        peak_load_factor=float((candidate.expected * candidate.margins).max()),
        mean_wait=_mean_wait(scenario, flows, every_train, full_length),
        turns_short=candidate.turns_short,
        train_hours=float(cycles @ rates @ np.diff(_edges(scenario)) / HOUR),
    )


def _fleet(edges: Floats, rates: Floats, cycles: Floats) -> float:
    """The most trains that have left within the last round trip, given each interval's services a second."""
    times = np.concatenate([edges + lag for lag in (0, *cycles)])
    running = np.zeros(len(times))
    for rate, cycle in zip(rates, cycles, strict=True):
        left = np.append(0, np.cumsum(rate * np.diff(edges)))
        running += np.interp(times, edges, left) - np.interp(times - cycle, edges, left)
    return float(running.max())


def _round_trips(scenario: Scenario) -> Floats:
    """The seconds that a full-length and a short service take, there and back, with the least turnarounds."""
    seconds = np.zeros(2)
    for direction in DIRECTIONS:
        route = scenario.line.route(direction)
        for kind, (first, last) in enumerate((route.ends(short=False), route.ends(short=True))):
            least_turnaround, _ = scenario.turnaround_at(route.stations[last])
            seconds[kind] += route.arrivals[last] - route.departures[first] + least_turnaround
    return seconds


def _mean_wait(scenario: Scenario, flows: SectionFlows, every_train: Floats, full_length: Floats) -> float:
    """Half of the zone's headway for a trip within the zone, and half of area 1's for any other."""
    first, last = scenario.line.zone
    end = len(scenario.line.stations) - 1
    hourly = _passengers(flows, 0, end)
    within = _passengers(flows, first, last)
    waited = (within * every_train[flows.intervals] + (hourly - within) * full_length[flows.intervals]) / 2
    lengths = (np.diff(_edges(scenario)) / np.bincount(flows.intervals))[flows.intervals]
    return float(waited @ lengths / (hourly @ lengths)) if hourly.any() else 0.0


def _passengers(flows: SectionFlows, first: int, last: int) -> Floats:
    """In each window, the passengers an hour whose trips lie between two stations, both ways."""
    total = np.zeros(len(flows.intervals))
    for direction, riding in flows.riding.items():
        end = riding.shape[1] - 1
        start, stop = (first, last) if direction == "up" else (end - last, end - first)
        # Row a, less the row before, is those who board at a; column b is those who ride to b or beyond.
        boarding = np.diff(riding, axis=1, prepend=0)[:, start:stop]
        total += boarding.diagonal(start + 1, 1, 2).sum(axis=1)
        if stop < end:
            total -= boarding[:, :, stop + 1].sum(axis=1)
    return total


def _edges(scenario: Scenario) -> Floats:
    return np.array([scenario.start, *(each.end for each in scenario.intervals)], dtype=float)
