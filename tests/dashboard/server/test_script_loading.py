import re

from dashboard.server.app import create_app
from dashboard.server.script_loading import PLOTLY


def test_the_page_opens_without_the_scripts_that_it_does_not_need():
    """Fails when a new Dash or Plotly is packed otherwise, which would only make the page slower."""
    client = create_app().server.test_client()
    scripts = " ".join(re.findall(r'<script[^>]* src="([^"]+)"', client.get("/").text))
    assert "dash_renderer" in scripts
    assert not re.findall("polyfill|dash_table|dash_ag_grid", scripts)
    plotly = client.get(PLOTLY)
    assert plotly.text.count(".unregistered=[") == 1
    assert "immutable" in plotly.headers["Cache-Control"]
