"""Put the Dash app together."""

from collections.abc import Collection
from typing import Any

from dash import ClientsideFunction, Dash, Input
from flask import Flask

from dashboard.compat import use_newest_react
from dashboard.pages import shell
from dashboard.server import editing, failures, guards, held_plans, plan_requests, script_loading
from dashboard.server.solver import Solver
from dashboard.state.catalogue import Catalogue
from dashboard.state.stores import FOOTING, IMPROVING, OPENED, PICK, SCENARIO, SHOWN
from model.core.scenario import Scenario
from model.formats.bundled import ASSETS
from model.validation.setting_names import named_by_label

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
    use_newest_react()
    app = script_loading.LeanDash(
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
    plan_requests.add_route(app.server, solver)
    held_plans.add_route(app.server, solver)
    editing.add_routes(app.server)
    script_loading.serve_scripts(app.server)
    _serve_first(app.server, solver)
    app.clientside_callback(
        ClientsideFunction("solving", "follow"),
        [Input(store, "data") for store in (SCENARIO, PICK, FOOTING, OPENED, SHOWN, IMPROVING)],
    )
    return app


def _serve_first(server: Flask, solver: Solver) -> None:
    """Have every request go before the searches that already have a plan to show.

    Its messages name settings by their labels.
    """
    respond = server.wsgi_app

    def respond_first(environ: Any, start_response: Any) -> Any:
        with solver.standing_aside(), named_by_label():
            return respond(environ, start_response)

    server.wsgi_app = respond_first  # type: ignore[method-assign]
