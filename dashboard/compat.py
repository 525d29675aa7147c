"""Every use of Dash's private parts; assets/js/shell/compat.js has those of the scripts.

tests/dashboard/test_compat.py fails when Dash changes one.
"""

import re
from typing import Any

from dash import _dash_renderer
from dash.development.base_component import Component

# Dash's polyfills put slow copies in place of a modern browser's own functions, and its table is not used.
# assets/js/shell/grid.js loads the grid when it is first wanted.
_UNUSED_SCRIPT = re.compile(r'<script src="[^"]*/(deps/polyfill@|dash_table/|dash_ag_grid/)[^"]*"></script>')


def use_newest_react() -> None:
    """Mantine needs React 19, which Dash carries but does not yet choose by itself.

    Dash's own switch, REACT_VERSION, takes only an exact version, and only before Dash is imported.
    """
    carried = _dash_renderer._available_react_versions
    newest = max(carried, key=lambda version: [int(number) for number in re.findall(r"\d+", version)])
    _dash_renderer._set_react_version(newest)


def without_unused_scripts(tags: str) -> str:
    """Dash's script tags, less those that the first screen does not need."""
    return _UNUSED_SCRIPT.sub("", tags)


class Scripted(Component):
    """The React component `turnback.KIND`, from assets/. Callbacks can set the properties given here."""

    _namespace = "turnback"

    def __init__(self, kind: str, **props: Any) -> None:
        self._type = kind
        self._prop_names = list(props)
        self._valid_wildcard_attributes = []
        super().__init__(**props)
