"""Dash components that are written in assets/."""

from typing import Any

from dash.development.base_component import Component


class Scripted(Component):
    """The React component `turnback.KIND`. Callbacks can set the properties that it is laid out with."""

    _namespace = "turnback"

    def __init__(self, kind: str, **props: Any) -> None:
        self._type = kind
        self._prop_names = list(props)
        self._valid_wildcard_attributes = []
        super().__init__(**props)
