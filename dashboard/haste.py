"""What the server does only so that the page answers sooner."""

from typing import Any

import plotly
from dash.fingerprint import build_fingerprint
from flask import Flask, Response, request

from dashboard.solver import Solver

A_YEAR = 365 * 24 * 3600
# Dash's own copy, which it would otherwise fetch only once the page is laid out. With its version in the
# address, a browser keeps it, already compiled.
PLOTLY = "/_dash-component-suites/plotly/" + build_fingerprint(
    "package_data/plotly.min.js", plotly.__version__, 0
)


def keep_assets(server: Flask) -> None:
    """Let browsers keep scripts and styles. Dash puts each file's date in its address, as `m`."""

    @server.after_request
    def keep(response: Response) -> Response:
        if request.path.startswith("/assets/") and "m" in request.args and response.status_code == 200:
            response.headers["Cache-Control"] = f"max-age={A_YEAR}, immutable"
        return response


def serve_first(server: Flask, solver: Solver) -> None:
    """Have every request go before the searches that already have a plan to show."""
    respond = server.wsgi_app

    def respond_first(environ: Any, start_response: Any) -> Any:
        with solver.standing_aside():
            return respond(environ, start_response)

    server.wsgi_app = respond_first  # type: ignore[method-assign]
