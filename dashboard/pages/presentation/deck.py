"""The slides, with the steps and buttons under them. presentation.js shows them and reads the keys.

The drawer of sliders is the page's own column of controls, so there is nothing to keep in step.
"""

from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, html, no_update
from dash.development.base_component import Component

from dashboard.components import panels
from dashboard.components.controls.section import valid_scenario
from dashboard.pages.compare.sides import HAS_INCIDENT, SIDES
from dashboard.pages.presentation.slides import SLIDES, headings
from dashboard.state.stores import ON_SHOW, SCENARIO


def button() -> Component:
    return dmc.Button("Present", id="present", size="xs")


def layout() -> Component:
    footer = html.Footer(
        [
            html.Div(panels.labels(SLIDES), id="slide-steps"),
            html.Span("← → to step", className="hint"),
            dmc.Button("Sliders (S)", id="show-sliders", variant="default", size="compact-xs"),
            dmc.Button("Leave (Esc)", id="stop-presenting", variant="default", size="compact-xs"),
        ]
    )
    marks: dict[str, Any] = {"aria-label": "Presentation"}
    slides = panels.switch("slides", SLIDES, *panels.bodies(SLIDES), footer)
    return html.Main(slides, id="deck", className="deck", tabIndex=-1, **marks)


def register(app: Dash) -> None:
    @app.callback(
        Output("slide-steps", "children"),
        Output("slides", "value"),
        *(Output(f"{slide.name}-title", "children") for slide in SLIDES),
        Input("present", "n_clicks"),
        State(SCENARIO, "data"),
        State(ON_SHOW, "data"),
        *(State(side, "value") for side in SIDES),
        State(HAS_INCIDENT, "data"),
        State("slides", "value"),
        prevent_initial_call=True,
    )
    def name_slides(
        _clicks: int, data: Any, timetable: str | None, left: str, right: str, incident: Any, on_show: str
    ) -> list[Any]:
        shown = headings(valid_scenario(data), timetable, left, right, incident=bool(incident))
        steps = [replace(slide, label=shown[slide.name][0]) for slide in SLIDES if slide.name in shown]
        titles = [shown[slide.name][1] if slide.name in shown else no_update for slide in SLIDES]
        return [panels.labels(steps), no_update if on_show in shown else steps[0].name, *titles]

    for slide in SLIDES:
        slide.register(app)
