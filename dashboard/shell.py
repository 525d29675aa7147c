"""The page: a bar on top, controls on the left, headline figures, and the screen on show."""

import dash_mantine_components as dmc
from dash import Dash, html
from dash.development.base_component import Component

from dashboard import headlines, panels
from dashboard.catalogue import catalogue
from dashboard.controls import headways, picker, section, settings, weight
from dashboard.pages import compare, passengers, plan
from dashboard.stores import stores

SCREENS = (plan.SCREEN, compare.SCREEN, passengers.SCREEN)
SECTIONS = (picker.SECTION, weight.SECTION, headways.SECTION)

THEME = {
    "primaryColor": "blue",
    "primaryShade": 8,
    "fontFamily": "var(--font)",
    "defaultRadius": "sm",
    "components": {
        "Tooltip": {
            "defaultProps": {
                "multiline": True,
                "maw": 280,
                "fz": "xs",
                "position": "bottom-start",
                "events": {"hover": True, "focus": True, "touch": True},
            }
        }
    },
}


def layout() -> Component:
    scenario = catalogue().scenarios[catalogue().opening]
    shell = dmc.AppShell(
        [
            dmc.AppShellHeader(_bar(), className="bar"),
            dmc.AppShellNavbar([each.frame(scenario) for each in SECTIONS], className="controls"),
            dmc.AppShellMain([headlines.layout(), *panels.bodies(SCREENS)], className="stage"),
        ],
        header={"height": 48},
        navbar={"width": 296, "breakpoint": 0},
        padding=12,
    )
    return dmc.MantineProvider([*stores(scenario), panels.switch("screens", SCREENS, shell)], theme=THEME)


def register(app: Dash) -> None:
    settings.register(app)
    section.register(app, SECTIONS)
    headlines.register(app)
    for screen in SCREENS:
        screen.register(app)


def _bar() -> list[Component]:
    return [
        html.H1([html.Img(src="/assets/icon.svg", alt=""), "Turnback"], className="brand"),
        panels.labels(SCREENS),
        html.Div("Planning…", id="status", className="status working", role="status"),
    ]
