"""Serve the dashboard with waitress."""

import gc
import logging
import socket
import sys
import threading
import webbrowser
from collections.abc import Collection
from contextlib import closing, suppress
from ipaddress import ip_address

from flask import Flask
from waitress.server import create_server

from dashboard.server import plan_requests, script_loading
from dashboard.server.app import create_app
from dashboard.server.guards import LARGEST_REQUEST
from dashboard.server.heap import keep_heap_small
from dashboard.server.solver import Solver
from model.core.scenario import Scenario
from model.optimise.budget import DEFAULT_TIME_LIMIT
from model.validation.errors import InputError

USUAL_PORT = 8050
# A tab holds a thread while it waits for its first plan.
THREADS = 24


def serve(
    scenario: Scenario | None,
    host: str,
    port: int | None,
    open_browser: bool,
    time_limit: float = DEFAULT_TIME_LIMIT,
    allowed_hosts: Collection[str] = (),
) -> None:
    """Run until Ctrl-C. With no port it takes the usual one, or any free one if that is busy."""
    keep_heap_small()
    with _listen(host, port) as listener, closing(Solver(time_limit=time_limit)) as solver:
        site = create_app(scenario, solver, [host, listener.getsockname()[0], *allowed_hosts]).server
        server = create_server(
            site, sockets=[listener], threads=THREADS, max_request_body_size=LARGEST_REQUEST
        )
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        threading.Thread(target=_warm_up, args=(site,), daemon=True).start()
        url = _announce(listener)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        server.run()


def _listen(host: str, port: int | None) -> socket.socket:
    if port is None:
        with suppress(InputError):
            return _listen(host, USUAL_PORT)
    try:
        return socket.create_server(
            (host, port or 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", None) or error).split(" (while")[0]
        place = f"{host}, port {port}" if port else host
        raise InputError(f"cannot listen on {place}: {cause}; try another --port or --host") from None


def _announce(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    address = ip_address(host)
    if not address.is_loopback:
        print("Turnback has no log-in: anyone who can reach this computer can use it.", file=sys.stderr)
    if address.is_unspecified:
        host = "localhost"
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    print(f"Turnback is at {url} (Ctrl-C stops it)", flush=True)
    return url


def _warm_up(site: Flask) -> None:
    """Ask what the first tab will ask, so that the optimiser is loaded and searching before it does."""
    script_loading.plotly_bundle()
    offered = site.config["CATALOGUE"]
    question = {"tab": "warm-up", "scenario": offered.opening_scenario.to_dict()}
    site.test_client().post(plan_requests.ROUTE, json=question)
    # Going through the libraries' objects for garbage would hold up an answer now and then by 0.1 s.
    gc.freeze()
