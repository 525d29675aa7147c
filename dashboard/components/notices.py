"""Brief messages in a corner of the page, for what has no view of its own to speak in."""

import uuid

import dash_mantine_components as dmc
from dash import set_props
from dash.development.base_component import Component

from model.validation.errors import TurnbackError

SHOWN_FOR_MS = 5000


def layout() -> Component:
    return dmc.NotificationContainer(id="notices", position="bottom-left", limit=3)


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
