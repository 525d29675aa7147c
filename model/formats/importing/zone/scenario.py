"""From an operator's day to a scenario of format 1."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from model.core.clock import duration
from model.core.fields import LONGEST_DURATION
from model.core.line import Line
from model.core.scenario import Limits, Scenario, Train
from model.formats.importing.source_day import Notes, Site, SourceDay, Trip
from model.formats.importing.zone import chaining
from model.formats.importing.zone import line as track
from model.formats.importing.zone.intervals import interval_rows
from model.formats.importing.zone.path import Leg, legs_of, main_path, path_notes
from model.validation.messages import validated

_SOURCE = "The scenario made from the feed"


@dataclass(frozen=True)
class OneZone:
    """`trips`, `blocks` and `fleet` are those of the whole day; `stations` counts those of its main path."""

    scenario: Scenario
    doubts: tuple[str, ...]
    assumptions: tuple[str, ...]
    trips: int
    stations: int
    blocks: int
    fleet: int
    chains_inferred: bool


def one_zone(day: SourceDay, notes: Notes, *, turnaround: int | None = None) -> OneZone:
    """`turnaround` is the least, in seconds. `notes` are the reader's, and stay as they are."""
    said, trips = list(notes.assumptions), day.trips
    path = main_path(trips)
    legs = {trip.id: legs_of(trip, path) for trip in trips}
    said += path_notes(trips, path, legs)
    sites = {name: day.sites.get(name, Site()) for name in path}
    tables = _service(sites, [leg for each in legs.values() for leg in each], said)
    blocks = chaining.block_chains(trips)
    limits = _limits(tables["interval"], chaining.turnarounds(blocks), turnaround, said)
    tables |= {"name": day.name, "limits": limits, "operator": dict(day.operator)}
    scenario = Scenario.from_dict(tables, _SOURCE)
    fleet = _fleet(_chains(trips, blocks, limits["turnaround"], said), limits["turnaround"][0], said)
    said.append(
        f"GTFS says nothing of depots or capacity: each terminal is given a depot, and a train "
        f"{Train().capacity:,} places."
    )
    block_ids = {trip.block for trip in trips} - {""}
    inferred = sum(map(len, blocks)) < len(trips)
    return OneZone(
        scenario, tuple(notes.doubts), tuple(said), len(trips), len(path), len(block_ids), fleet, inferred
    )


def _service(places: Mapping[str, Site], legs: Sequence[Leg], notes: list[str]) -> dict[str, Any]:
    """The line and its intervals, as tables of the scenario file."""
    stations = track.station_rows(places, legs, notes)
    today = track.zone_of_today(len(places), legs)
    first, last = (list(places)[at] for at in today or track.proposed_zone(len(places)))
    if today:
        short = sum(leg.span == today for leg in legs)
        notes.append(f"The zone is where most short trips run today, {first} to {last}: {short:,} trips.")
    else:
        notes.append(
            f"No regular service turns short today, so a zone is proposed: {first} to {last}, chosen without "
            "knowing demand or where the track lets trains turn. Both areas have today's headways; lengthen "
            "area 1's to see what turning short saves."
        )
    line = {"stations": stations, "short_turn": [first, last]}
    intervals = interval_rows(validated(Line, line, _SOURCE), legs, notes, zoned=today is not None)
    return {"line": line, "interval": intervals}


def _limits(
    intervals: Sequence[dict[str, Any]], turnarounds: Sequence[int], given: int | None, notes: list[str]
) -> dict[str, tuple[int, int]]:
    """The usual limits, widened to leave room around the targets and to admit today's turnarounds."""
    usual = Limits()
    shortest = min(min(row["area2_headway"].values()) for row in intervals)
    longest = max(max(row["area1_headway"].values()) for row in intervals)
    headway = max(1, min(usual.headway[0], shortest * 3 // 4)), _at_least(usual.headway[1], 1.5 * longest)
    # The odd few are pull-ins and long layovers, not turnarounds.
    odd = len(turnarounds) // 20
    quick, slow = (turnarounds[odd], turnarounds[-1 - odd]) if turnarounds else usual.turnaround
    least = min(usual.turnaround[0], quick) if given is None else given
    turnaround = least, _at_least(usual.turnaround[1], max(slow, least + longest))
    notes.append(
        f"Headways may run from {duration(headway[0])} to {duration(headway[1])} and turnarounds from "
        f"{duration(turnaround[0])} to {duration(turnaround[1])} (minutes and seconds): the usual limits, "
        "widened where this service needs it. Check them against the signalling and the terminals."
    )
    return {"headway": headway, "turnaround": turnaround}


def _at_least(usual: int, needed: float) -> int:
    return min(LONGEST_DURATION, max(usual, math.ceil(needed / 60) * 60))


def _chains(
    trips: Sequence[Trip], blocks: list[chaining.Chain], turnaround: tuple[int, int], notes: list[str]
) -> list[chaining.Chain]:
    in_blocks = {trip.id for chain in blocks for trip in chain}
    loose = [trip for trip in trips if trip.id not in in_blocks]
    if blocks:
        notes.append(
            "Published chains follow block_id; trips that a block runs on other routes are not seen."
        )
    if loose:
        notes.append(
            f"{len(loose):,} of {len(trips):,} published trips have no usable block_id, so their chains are "
            "inferred: each takes the train that has waited longest, within the turnaround limits."
        )
    return sorted(
        [*blocks, *chaining.inferred_chains(loose, turnaround)], key=lambda chain: chain[0].departure
    )


def _fleet(chains: Sequence[chaining.Chain], least_turnaround: int, notes: list[str]) -> int:
    fleet = chaining.fleet(chains, least_turnaround)
    notes.append(
        f"The published fleet of {fleet}, for {len(chains)} pull-outs, is counted as a plan's is: a train "
        "that pulls in may leave the same station again, and none runs empty to another. "
        f"At most {chaining.most_at_once(chains)} are out at once."
    )
    return fleet
