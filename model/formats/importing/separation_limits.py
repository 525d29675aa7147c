"""The least headway and the places for overtaking that an operator's own day needs."""

from model.core.clock import duration
from model.core.plan import Plan
from model.core.scenario import Limits, Scenario
from model.evaluate.separation import close_calls, overtakings
from model.formats.importing.source_day import Notes
from model.validation.phrases import some


def least_headway(scenario: Scenario, plan: Plan, notes: Notes) -> int:
    usual = Limits().headway[0]
    if not (close := close_calls(scenario, plan, usual)):
        return usual
    pairs = [f'"{each.first.id}" and "{each.second.id}" at {each.station}' for each in close]
    notes.assumptions.append(
        f"The least headway is {duration(close[0].seconds)}, for the pairs of trips that run less than "
        f"{duration(usual)} apart ({len(close):,}). The closest are {some(pairs, 2)}."
    )
    return close[0].seconds


def overtaking_stations(scenario: Scenario, plan: Plan, notes: Notes) -> list[str]:
    """Where trains pass between two stations, either of them allows it."""
    found = sorted(overtakings(scenario, plan), key=lambda each: len(set(each.stations)))
    allowed: set[str] = set()
    for stations, overtaken, *_ in found:
        if allowed.isdisjoint(stations):
            called = {call.station for call in overtaken.calls or ()}
            allowed.add(max(stations, key=called.__contains__))
    names = [name for name in scenario.track.names if name in allowed]
    if found:
        pairs = list(dict.fromkeys(f'"{each.overtaker.id}" passes "{each.overtaken.id}"' for each in found))
        notes.assumptions.append(
            f"Overtaking is allowed at {some(names)}, for the trips that pass another ({len(pairs):,}): "
            f"{some(pairs, 2)}."
        )
    return names
