"""Put the Dash app together."""

from collections.abc import Collection

from dash import ClientsideFunction, Dash, Input, _dash_renderer

from dashboard import answers, failures, guards, haste, shell
from dashboard.catalogue import Catalogue
from dashboard.solver import Solver
from dashboard.stores import FOOTING, OPENED, PICK, SCENARIO
from model.core.scenario import Scenario
from model.formats.bundled import ASSETS

PAGE = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="/assets/icon.svg">{%css%}</head>
<body>{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""


def create_app(
    scenario: Scenario | None = None, solver: Solver | None = None, hosts: Collection[str] = ()
) -> Dash:
    """The dashboard, which opens on `scenario` if one is given. `app.server` is the WSGI application.

    `hosts` are the names that it answers to, besides those of loopback.
    """
    # Mantine needs React 19, which Dash carries but does not yet choose by itself.
    _dash_renderer._set_react_version("19.2.4")
    app = haste.LeanDash(
        __name__,
        title="Turnback",
        update_title=None,
        assets_folder=str(ASSETS),
        index_string=PAGE,
        # Otherwise Dash sends a second copy of the layout with every page, only to check ids against it.
        suppress_callback_exceptions=True,
        on_error=failures.explain_in_page,
        enable_mcp=False,
        meta_tags=[guards.UPLOAD_LIMIT],
    )
    guards.guard(app.server, hosts)
    failures.explain_in_responses(app.server)
    app.server.config["CATALOGUE"] = Catalogue(scenario)
    app.layout = shell.layout
    shell.register(app)
    solver = app.server.config["SOLVER"] = solver or Solver()
    answers.add_route(app.server, solver)
    haste.serve_scripts(app.server)
    haste.serve_first(app.server, solver)
    app.clientside_callback(
        ClientsideFunction("solving", "follow"),
        [Input(store, "data") for store in (SCENARIO, PICK, FOOTING, OPENED)],
    )
    return app
