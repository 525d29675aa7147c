"""How Mantine's components look, and the switch between the light and dark themes.

The colours themselves are in assets/css/colours.css.
"""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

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


def provider(*children: Component) -> Component:
    """The theme follows the system until the user chooses one, which Mantine keeps in the browser."""
    return dmc.MantineProvider(list(children), theme=THEME, defaultColorScheme="auto")


def switch() -> Component:
    label = "Switch between the light and dark themes"
    marks: dict[str, Any] = {"aria-label": label}
    icon = html.Span(className="theme-icon", title=label)
    return dmc.ColorSchemeToggle(lightIcon=icon, darkIcon=icon, variant="default", size=30, **marks)
