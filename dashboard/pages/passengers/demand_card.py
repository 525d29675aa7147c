"""The card that sets the demand and how passengers board. None of it restarts the search."""

from typing import Any

from dash import Dash, html
from dash.development.base_component import Component

from dashboard.components.controls.settings import duration_slider, number_slider
from dashboard.pages.passengers import demand_upload


def layout() -> Component:
    growth = _setting("Growth", "Multiplies every count.", *_slider("growth", name="Growth", min=0.5, max=2))
    target = _setting(
        "Target load",
        "The load factor that advice, designs and headways from demand keep to.",
        *_slider("target_load_factor", name="Target load factor", min=0.3, max=1.5),
    )
    boarding = [
        _setting(
            "Crush load",
            "The load factor at which nobody else can board.",
            *_slider("crush_load", name="Crush load", min=0.5, max=2.5),
        ),
        _setting(
            "Longest wait",
            "Passengers give up after this long.",
            *duration_slider("passengers", "longest_wait", name="Longest wait", min=300, max=3600, step=60),
        ),
        _setting(
            "Change share",
            "The share who take a train that ends short of their stop, and change there.",
            *_slider("change_share", name="Change share", min=0, max=1),
        ),
    ]
    return html.Section(
        [
            html.Div([html.H2("Demand"), *demand_upload.layout(), growth], className="section"),
            html.Div([html.H2("Boarding"), *boarding, target], className="section"),
        ],
        className="card demand-card",
    )


def _slider(key: str, **props: Any) -> list[Component]:
    """A slider for a setting of `[passengers]`, and its value."""
    return number_slider("passengers", key, step=0.05, **props)


def _setting(title: str, hint: str, *control: Component) -> Component:
    return html.Div([html.H3(title), *control, html.P(hint, className="hint")], className="demand-setting")


def register(app: Dash) -> None:
    demand_upload.register(app)
