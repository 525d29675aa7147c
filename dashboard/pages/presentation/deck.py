"""The slides, with the steps and buttons under them. presentation.js shows them and reads the keys.

The drawer of sliders is the page's own column of controls, so there is nothing to keep in step.
"""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, html
from dash.development.base_component import Component

from dashboard.components import panels
from dashboard.pages.presentation.slides import SLIDES


def button() -> Component:
    return dmc.Button("Present", id="present", size="xs")


def layout() -> Component:
    footer = html.Footer(
        [
            panels.labels(SLIDES),
            html.Span("← → to step", className="hint"),
            dmc.Button("Sliders (S)", id="show-sliders", variant="default", size="compact-xs"),
            dmc.Button("Leave (Esc)", id="stop-presenting", variant="default", size="compact-xs"),
        ]
    )
    marks: dict[str, Any] = {"aria-label": "Presentation"}
    slides = panels.switch("slides", SLIDES, *panels.bodies(SLIDES), footer)
    return html.Main(slides, id="deck", className="deck", tabIndex=-1, **marks)


def register(app: Dash) -> None:
    for slide in SLIDES:
        slide.register(app)
