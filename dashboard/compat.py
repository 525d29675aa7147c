"""Every use of Dash's private parts."""

from typing import Any

from dash import _dash_renderer
from dash.development.base_component import Component


def use_react_19() -> None:
    """Mantine needs React 19, which Dash carries but does not yet choose by itself."""
    _dash_renderer._set_react_version("19.2.4")


class Scripted(Component):
    """The React component `turnback.KIND`, from assets/. Callbacks can set the properties given here."""

    _namespace = "turnback"

    def __init__(self, kind: str, **props: Any) -> None:
        self._type = kind
        self._prop_names = list(props)
        self._valid_wildcard_attributes = []
        super().__init__(**props)
