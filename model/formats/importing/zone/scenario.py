"""From an operator's day to a scenario of format 1."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from model.core.clock import duration
from model.core.fields import DIRECTIONS, LONGEST_DURATION, LONGEST_NAME
from model.core.scenario import Limits, Scenario, Train
from model.evaluate.measure import lacks_empty_runs
from model.evaluate.stabling import peak
from model.formats.importing.chains import Chains, find_chains
from model.formats.importing.source_day import Notes, SourceDay
from model.formats.importing.zone.intervals import interval_rows
from model.formats.importing.zone.legs import passenger_legs
from model.formats.importing.zone.line import SOURCE, one_line
from model.formats.importing.zone.path import main_path, runs_along, zone_of_today
from model.formats.importing.zone.sequences import service_sequences
from model.validation.errors import InputError
from model.validation.phrases import counted

_SLIGHT_SHARE = 0.02  # of the services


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
    """`notes` are the reader's, and lead the result's. `turnaround` is the least at every terminal.

    Raises `InputError` for a day that is no line.
    """
    if not day.trips:
        raise InputError("There are no trips to import")
    notes = Notes(list(notes.doubts), list(notes.assumptions))
    legs = passenger_legs(day.trips, notes)
    path = main_path(legs, day.sites)
    runs = runs_along(path, legs, notes)
    zone = zone_of_today(len(path), runs)
    line = one_line(path, runs, day.sites, zone, notes)
    intervals, longest = interval_rows(service_sequences(line, runs, notes, zoned=zone is not None))
    notes.assumptions.append(
        "Each interval's headways and services are the published ones, evened out and reckoned at the first "
        "station of each direction."
    )
    # The chains' assumptions are about limits for each terminal, which this scenario does not have.
    chains = find_chains(day.trips, Notes(notes.doubts), turnaround=turnaround)
    tables = {
        "name": day.name[:LONGEST_NAME],
        "line": line.model_dump(mode="json", exclude_none=True),
        "limits": _limits(intervals, longest, chains, turnaround, notes),
        "operator": dict(day.operator),
    }
    scenario = _with_intervals(tables, intervals)
    if zone:
        _note_short_services(
            scenario, sum(zone[0] <= run.span[0] and run.span[1] <= zone[1] for run in runs), notes
        )
    if scenario.intervals[0].services:
        notes.assumptions.append(
            "The intervals state their services. To change an area 2 headway, change or remove its count too."
        )
    _note_fleet(chains, notes)
    blocks = {trip.block for trip in day.trips} - {""}
    counts = len(day.trips), len(path), len(blocks), chains.fleet
    return OneZone(scenario, tuple(notes.doubts), tuple(notes.assumptions), *counts, chains.inferred)


def _with_intervals(tables: dict[str, Any], intervals: Sequence[dict[str, Any]]) -> Scenario:
    """Counts are stated only if the headways do not give them."""
    counted = Scenario.from_dict(tables | {"interval": intervals}, SOURCE)
    bare = tuple(interval.model_copy(update={"services": None}) for interval in counted.intervals)
    plain = counted.model_copy(update={"intervals": bare})
    return (
        plain
        if all(plain.service_counts(way) == counted.service_counts(way) for way in DIRECTIONS)
        else counted
    )


def _limits(
    intervals: Sequence[dict[str, Any]], longest: int, chains: Chains, least: int | None, notes: Notes
) -> dict[str, tuple[int, int]]:
    """The usual limits, widened to leave room around the targets and to admit today's turnarounds."""
    usual = Limits()
    shortest = min(min(row["area2_headway"].values()) for row in intervals)
    widest = max(1.5 * longest, *(1.1 * max(row["area1_headway"].values()) for row in intervals))
    headway = max(1, min(usual.headway[0], shortest * 3 // 4)), _at_least(usual.headway[1], widest)
    turns = sorted(
        after.departure - before.arrival
        for chain in chains.chains
        for before, after in pairwise(chain)
        if after.block
    )
    # The odd few are pull-ins and long layovers, not turnarounds.
    odd = len(turns) // 20
    quick, slow = (turns[odd], turns[-1 - odd]) if turns else usual.turnaround
    least = min(usual.turnaround[0], quick) if least is None else least
    turnaround = least, _at_least(usual.turnaround[1], max(slow, least + longest))
    notes.assumptions.append(
        f"Headways may run from {duration(headway[0])} to {duration(headway[1])} and turnarounds from "
        f"{duration(turnaround[0])} to {duration(turnaround[1])} (minutes and seconds): the usual limits, "
        "widened where this service needs it. Check them against the signalling and the terminals."
    )
    return {"headway": headway, "turnaround": turnaround}


def _at_least(usual: int, needed: float) -> int:
    return min(LONGEST_DURATION, max(usual, math.ceil(needed / 60) * 60))


def _note_short_services(scenario: Scenario, today: int, notes: Notes) -> None:
    planned = sum(
        1 - inside / outside
        for way in DIRECTIONS
        for inside, outside in zip(scenario.targets(way, 2), scenario.targets(way, 1), strict=True)
    )
    (
        notes.doubts if abs(planned - today) > _SLIGHT_SHARE * scenario.total_services else notes.assumptions
    ).append(
        "Area 1 headways are one, two or three times area 2's, whichever is nearest to the trips that run "
        f"beyond the zone. That makes about {planned:,.0f} short services, where {today:,} trips stay within "
        "the zone today."
    )


def _note_fleet(chains: Chains, notes: Notes) -> None:
    out = peak(move for chain in chains.chains for move in ((chain[0].departure, 1), (chain[-1].arrival, -1)))
    if lacks_empty_runs(chains.fleet, out):
        notes.doubts.append(
            f"The published fleet of {chains.fleet:,} is far above the {out:,} trains that are out at once, "
            "as empty runs or other routes' trips are missing. A plan with fewer trains may be no saving."
        )
    notes.assumptions += [
        f"The published fleet of {chains.fleet:,}, for {counted(len(chains.chains), 'pull-out')}, is counted "
        "as a plan's is: a train that pulls in may leave the same station again, and none runs empty to "
        f"another. At most {out:,} are out at once.",
        f"Each terminal is given a depot, and a train {Train().capacity:,} places.",
    ]
