"""A request that fails gets a message. The terminal gets a line, or with TURNBACK_DEBUG the traceback."""

import logging
import os

from flask import Flask, Response
from werkzeug.exceptions import HTTPException

from dashboard.components import notices
from model.validation.errors import TurnbackError

UNEXPECTED = "Turnback could not use what the page sent. If this happens again, reload the page."

_log = logging.getLogger(__name__)


def explain_in_page(error: Exception) -> None:
    """For a callback that raises. Its outputs stay as they were."""
    if not isinstance(error, TurnbackError):
        if _tracing():
            raise error
        _record(error)
        error = TurnbackError(UNEXPECTED)
    notices.complain("That did not work", error)


def explain_in_responses(server: Flask) -> None:
    # Flask would otherwise take this from FLASK_DEBUG.
    server.debug = False

    @server.errorhandler(Exception)
    def explain(error: Exception) -> Response:
        if isinstance(error, HTTPException):
            return Response(error.description, error.code, mimetype="text/plain")
        _record(error)
        return Response(UNEXPECTED, 500, mimetype="text/plain")


def _record(error: Exception) -> None:
    _log.error("A request failed: %.200r", error, exc_info=error if _tracing() else None)


def _tracing() -> bool:
    return bool(os.environ.get("TURNBACK_DEBUG"))
