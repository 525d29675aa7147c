"""Load only the scripts that the first screen needs, state their types, and let the browser keep them."""

from functools import cache
from pathlib import PurePosixPath

import plotly
from dash import Dash
from flask import Flask, Response, request
from plotly.offline import get_plotlyjs

from dashboard.compat import without_unused_scripts

A_YEAR = 365 * 24 * 3600
# The version is in the address, so that a browser can keep the script, already compiled.
PLOTLY = f"/plotly-{plotly.__version__}.js"
# Flask and Dash ask the system, and Windows's registry may give a type that browsers refuse.
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


class LeanDash(Dash):
    """Opens with only the scripts that the first screen needs."""

    def interpolate_index(self, *_parts: str, **parts: str) -> str:
        plotly_tag = f'<script id="plotly" src="{PLOTLY}" async></script>'
        scripts = plotly_tag + without_unused_scripts(parts["scripts"])
        return super().interpolate_index(**parts | {"scripts": scripts})


def serve_scripts(server: Flask) -> None:
    """Serve Plotly, and let browsers keep it and the assets, whose dates Dash puts in their addresses."""
    server.add_url_rule(PLOTLY, "plotly", plotly_bundle)

    @server.after_request
    def keep(response: Response) -> Response:
        dated = request.path.startswith("/assets/") and "m" in request.args
        if (dated or request.path == PLOTLY) and response.status_code == 200:
            response.headers["Cache-Control"] = f"max-age={A_YEAR}, immutable"
        return response

    @server.after_request
    def state_type(response: Response) -> Response:
        # Dash answers any other address with the page.
        is_file = request.path.startswith(("/assets/", "/_dash-component-suites/")) or request.path == PLOTLY
        stated = _TYPES.get(PurePosixPath(request.path).suffix)
        if is_file and stated and response.status_code == 200:
            response.mimetype = stated
        return response


@cache
def plotly_bundle() -> bytes:
    """The whole of plotly.js, as the plotly package carries it."""
    return get_plotlyjs().encode()
