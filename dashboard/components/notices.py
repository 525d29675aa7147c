"""Brief messages in a corner of the page, for what has no view of its own to speak in."""

import uuid
from collections.abc import Sequence

import dash_mantine_components as dmc
from dash import html, set_props
from dash.development.base_component import Component

from model.validation.errors import TurnbackError

SHOWN_FOR_MS = 5000


def layout() -> Component:
    dialog = dmc.Modal(id="explanation", size="lg", closeButtonProps={"aria-label": "Close"})
    return html.Div([dmc.NotificationContainer(id="notices", position="bottom-left", limit=3), dialog])


def explain(title: str, lead: str, points: Sequence[str]) -> None:
    """A dialog, for more than a corner can hold. Call from within a callback."""
    body = html.Div([html.P(lead), html.Ul(list(map(html.Li, points)))], className="explanation")
    set_props("explanation", {"title": title, "children": body, "opened": True})


def tell(message: str, *, stay: bool = False) -> None:
    """Call from within a callback."""
    _show(message=message, autoClose=False if stay else SHOWN_FOR_MS)


def complain(title: str, error: TurnbackError) -> None:
    """Stays until it is closed."""
    _show(title=title, message=str(error), color="red", autoClose=False)


def _show(**notice: object) -> None:
    shared = {"id": uuid.uuid4().hex, "action": "show", "className": "notice", "withBorder": True}
    closing = {"closeButtonProps": {"aria-label": "Close this message"}}
    set_props("notices", {"sendNotifications": [shared | closing | notice]})
