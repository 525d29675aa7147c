"""Screens and tabs: parts of the page of which one is on show at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import dash_mantine_components as dmc
from dash import Dash, Input, Output
from dash.development.base_component import Component

from dashboard.compat import Scripted


@dataclass(frozen=True)
class Panel:
    """A screen or a tab. `name` is unique in the app, and `register` adds the panel's callbacks."""

    name: str
    label: str
    layout: Callable[[], Component]
    register: Callable[[Dash], None]


def deferred(content: Component) -> Component:
    """Content that is not rendered until it is first shown; see assets/js/shell/panels.js.

    Dash holds its properties from the start, so callbacks may read and set them at any time. Only a script
    that looks for its elements has to allow for their absence.
    """
    return Scripted("Deferred", children=content)


def switch(name: str, panels: Sequence[Panel], *children: Component) -> Component:
    """Wraps the `labels` and `bodies` of the panels, wherever they lie among the children.

    Its id is `name`, and its `value` is the name of the panel on show.
    """
    return dmc.Tabs(
        list(children),
        id=name,
        value=panels[0].name,
        # A panel that is taken off the page comes back as it was first laid out, without its zoom or choices.
        keepMountedMode="display-none",
        className=f"switch-{name}",
    )


def labels(panels: Sequence[Panel]) -> Component:
    return dmc.TabsList([dmc.TabsTab(panel.label, value=panel.name) for panel in panels])


def bodies(panels: Sequence[Panel]) -> list[Component]:
    return [dmc.TabsPanel(deferred(each.layout()), value=each.name, className="panel") for each in panels]


def register(app: Dash, name: str, panels: Sequence[Panel]) -> None:
    """Add the callbacks of a switch's panels, and have a reload come back to the one on show."""
    names = [panel.name for panel in panels]
    app.clientside_callback(
        f"(now) => turnback.rememberPanel({name!r}, {names!r}, now)", Input(name, "value")
    )
    for panel in panels:
        panel.register(app)


def mark(app: Dash, element: str, attribute: str, source: Input) -> None:
    """Copy a value, such as the panel on show, to an attribute that a style sheet can select by."""
    app.clientside_callback("String", Output(element, attribute), source, prevent_initial_call=True)
