"""How far loads vary from day to day: bands on the load charts, and the chance of a load being exceeded."""

from functools import lru_cache
from typing import Any

import dash_mantine_components as dmc
from dash import Input, html
from dash.development.base_component import Component

from dashboard.components import load_charts
from dashboard.reporting.figures.load_chart import with_bands
from dashboard.reporting.figures.load_overlay import LoadOverlay
from dashboard.reporting.solved import Solved
from dashboard.state.result import Result
from model.passengers.uncertainty import LoadDraws, draw_loads

DRAWS = 200
LOADS = ("0.6", "0.7", "0.8", "0.9", "1", "1.1", "1.2", "1.3", "1.4")

INPUTS = [Input("show-spread", "checked"), Input("chance-load", "value")]


def layout() -> Component:
    load = dmc.Select(
        id="chance-load",
        label="Chance of a train above",
        data=LOADS,
        value="1",
        size="xs",
        allowDeselect=False,
        className="inline-choice",
    )
    # Off at first, since the draws take seconds.
    switch = dmc.Switch(id="show-spread", label="Uncertainty", checked=False, size="xs")
    return html.Div([switch, load, html.Span(id="chances", className="hint")], className="chart-tools spread")


def draw(result: Result, shown: bool, load: Any, direction: Any, *stations: Any) -> list[Any]:
    """The chances in words, then what `load_charts.draw` gives, with bands on its charts if `shown`."""
    drawn = load_charts.draw(result, direction, *stations)
    if not shown:
        return [f"Switch on to simulate {DRAWS} days of varying demand.", *drawn]
    plans = load_charts.shown_plans(result)
    draws = {name: _draws(solved) for name, solved in plans.items()}
    for number, place in enumerate(LoadOverlay(plans).places(direction, stations)):
        drawn[number] = with_bands(drawn[number], [each.band(*place) for each in draws.values()])
    limit = float(load) if load in LOADS else 1.0
    chances = ", ".join(
        f"{name.lower()} {each.chance_above(limit).any_train:.0%}" for name, each in draws.items()
    )
    return [f"Anywhere in a day: {chances}. Bands hold 9 days in 10.", *drawn]


@lru_cache(maxsize=2)
def _draws(solved: Solved) -> LoadDraws:
    return draw_loads(solved.scenario, solved.plan, solved.demand, draws=DRAWS)
