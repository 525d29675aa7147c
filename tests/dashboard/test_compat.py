"""Each test fails when a new Dash changes a private part that dashboard/compat.py or compat.js relies on."""

import re
import tomllib
from importlib.metadata import version
from pathlib import Path

import pytest
from dash import Dash, _dash_renderer, html
from packaging.requirements import Requirement

from dashboard.compat import Scripted, use_newest_react
from dashboard.server.app import create_app

ROOT = Path(__file__).parents[2]
COMPAT_JS = (ROOT / "assets/js/shell/compat.js").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


def scripts(client):
    return re.findall(r'<script[^>]* src="([^"]+)"', client.get("/").text)


def test_the_page_has_react_19(client):
    for name in ("react", "react-dom"):
        (address,) = [each for each in scripts(client) if f"/{name}@" in each]
        assert f"/{name}@19" in address
        assert client.get(address).status_code == 200


def test_react_is_chosen_from_whatever_dash_carries(monkeypatch):
    chosen = []
    monkeypatch.setattr(_dash_renderer, "_available_react_versions", {"18.3.1", "19.9.0", "19.10.1"})
    monkeypatch.setattr(_dash_renderer, "_set_react_version", chosen.append)
    use_newest_react()
    assert chosen == ["19.10.1"]


def test_the_page_opens_without_the_scripts_that_it_does_not_need(client):
    plain = Dash(__name__)
    plain.layout = html.Div()
    usual, lean = (" ".join(scripts(each)) for each in (plain.server.test_client(), client))
    assert "dash_renderer" in lean
    for unused in ("polyfill", "dash_table", "dash_ag_grid"):
        assert unused in usual
        assert unused not in lean


def test_the_grid_script_is_served_without_its_tag(client):
    client.get("/")
    served = client.get(re.search(r'GRID_SCRIPT: "(.+)"', COMPAT_JS)[1])
    assert (served.status_code, served.mimetype) == (200, "text/javascript")
    assert "dash_ag_grid" in served.text


def test_the_renderer_has_the_names_that_scripts_and_styles_use(client):
    (address,) = [each for each in scripts(client) if "/dash_renderer." in each]
    renderer = client.get(address).text
    for name in (re.search(r"NOT_NEW: \{ (\w+)", COMPAT_JS)[1], "_dash-loading"):
        assert f'"{name}"' in renderer, name


def test_a_scripted_component_is_sent_as_any_other():
    component = Scripted("Graph", id="picture", figure={"data": []})
    props = {"id": "picture", "figure": {"data": []}}
    assert component.to_plotly_json() == {"namespace": "turnback", "type": "Graph", "props": props}
    assert html.Div(component)["picture"] is component


@pytest.mark.parametrize(
    "name", ["dash", "dash-ag-grid", "dash-mantine-components", "highspy", "plotly", "pyomo"]
)
def test_a_library_has_an_upper_limit_that_its_pin_keeps(name):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    (allowed,) = [each.specifier for each in map(Requirement, declared) if each.name == name]
    pinned = re.search(rf"^{name}==(\S+)", (ROOT / "requirements.txt").read_text(encoding="utf-8"), re.M)[1]
    assert any(limit.operator == "<" for limit in allowed)
    assert pinned in allowed
    assert version(name) in allowed
