"""Load only the scripts that the first screen needs, and let the browser keep them."""

import re
from functools import cache

import plotly
from dash import Dash
from flask import Flask, Response, request
from plotly.offline import get_plotlyjs

A_YEAR = 365 * 24 * 3600
# The version is in the address, so that a browser can keep the script, already compiled.
PLOTLY = f"/plotly-{plotly.__version__}.js"
# Dash's polyfills put slow copies in place of a modern browser's own functions, and its table is not used.
# assets/js/shell/grid.js loads the grid when it is first wanted.
_LEFT_OUT = re.compile(r'<script src="[^"]*/(deps/polyfill@|dash_table/|dash_ag_grid/)[^"]*"></script>')
# Plotly's last statement, which sets up every kind of chart: `core.register([bar(),box(),heatmap(),...])`.
_EVERY_KIND = re.compile(r"\.register\(\[((?:[\w$]+\(\),){30,}[\w$]+\(\))\]\)")


class LeanDash(Dash):
    """Opens with only the scripts that the first screen needs."""

    def interpolate_index(self, *_parts: str, **parts: str) -> str:
        scripts = f'<script id="plotly" src="{PLOTLY}" async></script>{_LEFT_OUT.sub("", parts["scripts"])}'
        return super().interpolate_index(**parts | {"scripts": scripts})


def serve_scripts(server: Flask) -> None:
    """Serve Plotly, and let browsers keep it and the assets, whose dates Dash puts in their addresses."""
    server.add_url_rule(PLOTLY, "plotly", lambda: Response(lazy_plotly(), mimetype="text/javascript"))

    @server.after_request
    def keep(response: Response) -> Response:
        dated = request.path.startswith("/assets/") and "m" in request.args
        if (dated or request.path == PLOTLY) and response.status_code == 200:
            response.headers["Cache-Control"] = f"max-age={A_YEAR}, immutable"
        return response


@cache
def lazy_plotly() -> bytes:
    """Plotly, leaving assets/js/graph/graph.js to set up each kind of chart when it is first drawn.

    Setting up maps, 3D and the rest is half of its start. A version that ends otherwise is left whole.
    """
    return _EVERY_KIND.sub(
        lambda kinds: f".unregistered=[{kinds[1].replace('()', '')}]", get_plotlyjs()
    ).encode()
