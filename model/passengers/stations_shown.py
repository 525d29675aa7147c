"""The stations of the two load charts."""

from collections.abc import Collection, Sequence

import pandas as pd

from model.core.scenario import Scenario
from model.passengers.loads import Loads

Offered = tuple[Sequence[str], Sequence[str]]


def stations_offered(scenario: Scenario, among: Collection[str]) -> Offered:
    """Those of `among` that each chart may show: on the paper's line area 1's and area 2's, or else any."""
    names = scenario.track.names
    areas = names, names
    if scenario.has_zone:
        first, last = scenario.line.zone
        areas = names[:first] + names[last + 1 :], names[first : last + 1]
    left, right = ([name for name in area if name in among] for area in areas)
    return left or right, right or left


def stations_shown(scenario: Scenario, loads: Loads, offered: Offered | None = None) -> tuple[str, str]:
    """The stations that the scenario names, if they are offered, or else the busiest."""
    offered = offered or stations_offered(scenario, scenario.track.index)
    usual = _busiest_of_each(loads, offered) if scenario.has_zone else _busiest(loads, offered[0])
    left, right = (
        named if named in options else default
        for options, named, default in zip(
            offered, scenario.passengers.stations_shown or usual, usual, strict=True
        )
    )
    return left, right


def _busiest_of_each(loads: Loads, offered: Offered) -> tuple[str, str]:
    """For each chart, the station that the most ride from in one direction."""
    left, right = (max(among, key=lambda name: max(loads.riding_from(name).values())) for among in offered)
    return left, right


def _busiest(loads: Loads, among: Sequence[str]) -> tuple[str, str]:
    """The station that the most ride from, and the one with the fullest train in another area.

    With one area, the second is where the other direction is the busier.
    """
    if (ranked := _ranked(loads.table, among)).empty:
        return among[0], among[-1]
    busiest = ranked.iloc[0]
    others = ranked[ranked["area"] != busiest["area"]], ranked[ranked["direction"] != busiest["direction"]]
    if (rest := next((each for each in (*others, ranked.iloc[1:]) if len(each)), None)) is None:
        return busiest["station"], next(name for name in among if name != busiest["station"])
    return busiest["station"], rest["station"].iloc[rest["peak"].round(2).argmax()]


def _ranked(table: pd.DataFrame, among: Sequence[str]) -> pd.DataFrame:
    """Each station that anyone rides from, in its busier direction. The busiest come first."""
    leaving = table[table["in_service"] & table["station"].isin(among)]
    ways = leaving.groupby(["station", "direction"], as_index=False, sort=False).agg(
        riding=("on_board", "sum"), peak=("load_factor", "max"), area=("area", "first")
    )
    return (
        ways[ways["riding"] > 0]
        .sort_values("riding", ascending=False, kind="stable")
        .drop_duplicates("station")
    )
