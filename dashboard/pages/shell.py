"""The page: a bar on top, controls on the left, headline figures, and the screen on show."""

import dash_mantine_components as dmc
from dash import Dash, Input, html
from dash.development.base_component import Component

from dashboard.components import panels, table_preview, themes
from dashboard.components.controls import (
    headways,
    improve,
    limits,
    picker,
    section,
    settings,
    timetable_switch,
    weight,
)
from dashboard.pages import compare, editing, headlines, line, passengers, plan, variants
from dashboard.pages.downloads import coordinates, menu
from dashboard.pages.line import import_tab, station_upload, workbook
from dashboard.pages.passengers import demand_upload
from dashboard.pages.plan import today_section
from dashboard.pages.presentation import deck
from dashboard.pages.variants import sharing
from dashboard.state.catalogue import catalogue
from dashboard.state.stores import stores

SCREENS = (plan.SCREEN, compare.SCREEN, passengers.SCREEN, line.SCREEN)
SECTIONS = (
    picker.SECTION,
    timetable_switch.SECTION,
    editing.SECTION,
    improve.SECTION,
    today_section.SECTION,
    weight.SECTION,
    limits.SECTION,
    headways.SECTION,
)
TABLES = (
    station_upload.TABLE,
    workbook.TABLE,
    sharing.TABLE,
    demand_upload.TABLE,
    coordinates.TABLE,
    import_tab.TABLE,
)


def layout() -> Component:
    scenario = catalogue().opening_scenario
    shell = dmc.AppShell(
        [
            dmc.AppShellHeader(_bar(), className="bar"),
            dmc.AppShellNavbar([each.frame(scenario) for each in SECTIONS], className="controls"),
            dmc.AppShellMain([headlines.layout(), *panels.bodies(SCREENS)], id="stage", className="stage"),
        ],
        header={"height": 48},
        navbar={"width": 296, "breakpoint": 0},
        padding=12,
    )
    return themes.provider(
        *stores(scenario), panels.switch("screens", SCREENS, shell), deck.layout(), table_preview.layout()
    )


def register(app: Dash) -> None:
    settings.register(app)
    section.register(app, SECTIONS)
    headlines.register(app)
    deck.register(app)
    menu.register(app)
    variants.register(app)
    table_preview.register(app, TABLES)
    panels.mark(app, "stage", "data-screen", Input("screens", "value"))
    panels.register(app, "screens", SCREENS)


def _bar() -> list[Component]:
    return [
        html.H1([html.Img(src="/assets/icon.svg", alt=""), "Turnback"], className="brand"),
        panels.labels(SCREENS),
        html.Div("Planning…", id="status", className="status working", role="status"),
        variants.layout(),
        menu.layout(),
        themes.switch(),
        deck.button(),
    ]
