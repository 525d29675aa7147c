"""Controls that edit the scenario.

Any component with a `value` becomes one by taking `setting_id(...)` as its id. It is laid out without a
value: assets/js/controls/settings.js keeps it and the scenario in step, both ways. A `field` is checked and
applied by assets/js/controls/settings-typed.js, once the typing is done. A `slider` is joined to the scenario
by settings-slider.js.
"""

from typing import Any, Literal

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, html
from dash.development.base_component import Component

from dashboard.compat import Scripted
from dashboard.state.stores import SCENARIO

# The ways of writing a value in assets/js/controls/settings-notation.js.
Notation = Literal["duration", "ownDuration", "clock", "number", "cap"]


def setting_id(*path: str | int) -> dict[str, Any]:
    """`path` leads into `Scenario.to_dict()`: `setting_id("interval", 0, "area2_headway")`."""
    return {"setting": "/".join(map(str, path))}


def slider(*path: str | int, name: str, **props: Any) -> Component:
    """`name` is what a screen reader calls it, and `props` are those of a `dmc.Slider`."""
    joined = setting_id(*path)["setting"]
    return Scripted("Slider", path=joined, thumbLabel=name, size="sm", thumbSize=14, **props)


def field(*path: str | int, name: str, notation: Notation, **props: Any) -> Component:
    """A box to type in, from `least` to `most`; for an interval, the scenario sets the range."""
    return Scripted("Field", path=setting_id(*path)["setting"], name=name, notation=notation, **props)


def duration_slider(*path: str | int, name: str, **props: Any) -> list[Component]:
    """A slider for seconds, and a field that shows and takes them as `2:30`."""
    return [
        slider(*path, name=name, label={"function": "duration"}, **props),
        field(*path, name=name, notation="duration", least=props["min"], most=props["max"]),
    ]


def number_slider(*path: str | int, name: str, **props: Any) -> list[Component]:
    """A slider for a number with two decimals, and its field."""
    return [
        slider(*path, name=name, precision=2, **props),
        field(*path, name=name, notation="number", least=props["min"], most=props["max"]),
    ]


def icon_button(icon: str, name: str, **props: Any) -> Component:
    """`icon` is a class in assets/css/controls.css."""
    marks: dict[str, Any] = {"aria-label": name}
    return html.Button(className=f"tool icon {icon}", **marks, **props)


def register(app: Dash) -> None:
    settings = {"setting": ALL}
    app.clientside_callback(ClientsideFunction("settings", "edit"), Input(settings, "value"))
    app.clientside_callback(
        ClientsideFunction("settings", "show"),
        Output(settings, "value"),
        Input(SCENARIO, "data"),
        State(settings, "value"),
    )
