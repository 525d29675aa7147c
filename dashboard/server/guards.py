"""Which requests the server takes. It has no log-in, so another site's page must not be able to use it."""

import re
import socket
from collections.abc import Collection
from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import urlsplit

from flask import Flask, abort, request

from dashboard.state.imports.uploads import LARGEST_FEED
from model.formats.text import MEGABYTE

# The largest upload in Base64, with room for the settings that go with it.
LARGEST_REQUEST = LARGEST_FEED * 4 // 3 + 4 * MEGABYTE
# For assets/js/shell/uploads.js.
UPLOAD_LIMIT = {"name": "largest-upload", "content": str(LARGEST_FEED)}
_EVERY_ADDRESS = {"", "0.0.0.0", "::"}
_NAME_AND_PORT = re.compile(r"[\w.-]+(:\d+)?", re.ASCII)


def guard(server: Flask, hosts: Collection[str] = ()) -> None:
    """Answer only under a loopback name or one of `hosts`, and take posts only from Turnback's own page."""
    allowed = {_name_in(host) for host in hosts}
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST

    @server.before_request
    def refuse_strangers() -> None:
        # Werkzeug blanks a name with an underscore, which browsers send and containers often have.
        if not request.host and _NAME_AND_PORT.fullmatch(sent := request.headers.get("Host", "")):
            request.host = sent
        if not _is_ours(_name_in(request.host), allowed):
            abort(400, "Turnback does not answer to this name. To allow it, start with --allow-host NAME.")
        if request.method not in ("GET", "HEAD") and _is_cross_site():
            abort(403, "Turnback takes requests only from its own page.")


def _is_ours(name: str, allowed: set[str]) -> bool:
    """Any site can point a name of its own at this computer, which it cannot do with a bare address."""
    address = _address(name)
    if allowed & _EVERY_ADDRESS and (address or name == socket.gethostname().lower()):
        return True
    return name in {"localhost", *allowed} or bool(address and address.is_loopback)


def _is_cross_site() -> bool:
    # Browsers send this header only to loopback and HTTPS. Scripts send neither.
    if site := request.headers.get("Sec-Fetch-Site"):
        return site != "same-origin"
    return request.origin is not None and request.origin.partition("://")[2] != request.host


def _name_in(host: str) -> str:
    """Less any scheme, port or brackets. Text that holds no name comes back as it is."""
    if address := _address(host):
        return str(address)
    try:
        return (urlsplit(host if "//" in host else f"//{host}").hostname or host).rstrip(".")
    except ValueError:
        return host


def _address(name: str) -> IPv4Address | IPv6Address | None:
    try:
        return ip_address(name)
    except ValueError:
        return None
