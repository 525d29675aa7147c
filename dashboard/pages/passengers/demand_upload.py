"""Upload a demand file, and read what was assumed or left out of it."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, dcc, html, set_props
from dash.development.base_component import Component

from dashboard.components import table_preview
from dashboard.components.controls.section import valid_scenario
from dashboard.components.controls.settings import setting_id
from dashboard.components.table_preview import TableFile, TableKind
from dashboard.state.stores import SCENARIO
from dashboard.state.tables.trial import Outcome, applied
from model.core.clock import clock
from model.core.scenario import Scenario
from model.formats.demand.sources import demand_for, demand_notes, keep_demand, read_demand_for
from model.formats.tables.account import Account
from model.passengers.demand import Demand
from model.validation.errors import InputError

TIMES = [{"value": "entry", "label": "Entry times"}, {"value": "exit", "label": "Exit times"}]
NO_DEMAND = "None yet. Upload trips between stations, or entries and exits, as CSV or a workbook."


def layout() -> list[Component]:
    button = dmc.Button("Upload demand…", variant="light", size="xs", fullWidth=True)
    times = dmc.SegmentedControl(
        id=setting_id("passengers", "demand_times"), data=TIMES, value=None, size="xs", fullWidth=True
    )
    return [
        html.Div(id="demand-notes", className="demand-notes hint"),
        dcc.Upload(button, id="demand-upload"),
        times,
    ]


def register(app: Dash) -> None:
    table_preview.show_uploads(app, "demand-upload", TABLE)

    @app.callback(Output("demand-notes", "children"), Input(SCENARIO, "data"))
    def describe(data: Any) -> list[Component]:
        try:
            return _paragraphs(*_description(valid_scenario(data)))
        except InputError as error:
            return _paragraphs(*str(error).splitlines())


def _read(file: TableFile, account: Account) -> Outcome:
    scenario = file.scenario
    reading = read_demand_for(scenario, file.data, file.name, account)
    demand = reading.demand

    def use() -> None:
        own = {"demand": keep_demand(file.data, file.name), "demand_choices": applied(account) or None}
        changed = scenario.changed(passengers=own)
        # As it will be read from now on, so that a bad file does not replace the demand in use.
        demand_for(changed)
        set_props(SCENARIO, {"data": changed.to_dict()})

    hours = " to ".join(clock(round(each)) for each in (demand.bands.min(), demand.bands.max()))
    return Outcome(f"{_count(demand)}, from {hours}", use, reading.notes)


def _count(demand: Demand) -> str:
    return f"{demand.trips.sum():,.0f} passengers{', estimated' * demand.estimated}"


def _description(scenario: Scenario) -> list[str]:
    demand = demand_for(scenario)
    if demand is None:
        return [NO_DEMAND]
    return [f"{_count(demand)}.", demand.label, *demand_notes(scenario)]


def _paragraphs(*lines: str) -> list[Component]:
    return [html.P(line) for line in lines if line]


TABLE = TableKind("demand", "Upload demand", "Use this demand", _read)
