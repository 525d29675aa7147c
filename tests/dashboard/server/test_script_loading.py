import mimetypes
import re
from importlib.resources import files

from dashboard.server.app import create_app
from dashboard.server.script_loading import PLOTLY


def test_plotly_is_served_as_its_package_carries_it():
    served = create_app().server.test_client().get(PLOTLY)
    assert served.data == (files("plotly") / "package_data" / "plotly.min.js").read_bytes()
    assert "immutable" in served.headers["Cache-Control"]


def test_types_are_right_where_the_system_has_them_wrong(monkeypatch):
    types = {"css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
    mimetypes.init()
    for ending in types:
        monkeypatch.setitem(mimetypes.types_map, f".{ending}", "text/plain")
    assert mimetypes.guess_type("any.css")[0] == "text/plain"
    client = create_app().server.test_client()
    linked = re.findall(r'(?:src|href)="(/[^"?]+\.(css|js|svg))[?"]', client.get("/").text)
    assert {ending for _, ending in linked} == set(types)
    for address, ending in linked:
        with client.get(address) as response:
            assert response.mimetype == types[ending], address
    assert client.get("/assets/absent.css").mimetype != "text/css"
