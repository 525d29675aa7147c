"""Whom the server answers, and what it does with requests that its page would never send."""

import base64
import io
import json
import shutil
import zipfile
from pathlib import Path

import pytest
from flask import Flask

from dashboard.server import held_plans
from dashboard.server.app import create_app
from dashboard.server.failures import UNEXPECTED
from dashboard.server.guards import LARGEST_REQUEST, guard
from dashboard.server.plan_requests import ROUTE
from dashboard.server.solver import Solver
from dashboard.state.variants import store
from dashboard.state.variants.settings import Settings, to_link
from model.formats.demand.store import keep_demand
from model.formats.scenario_file import scenario_from_bytes, scenario_to_toml
from model.formats.scenario_workbook.writing import scenario_to_workbook
from model.optimise.paper.anytime import search
from tests.lines import five_stations

CALLBACKS = "/_dash-update-component"
VARIANT = Path(__file__).parents[2] / "stored" / "format-1" / "variant.json"
BROKEN_FLEET = 13


def breaks_on_one_fleet(scenario, *rest):
    if scenario.limits.max_fleet == BROKEN_FLEET:
        raise MemoryError("no room")
    return search(scenario, *rest)


@pytest.fixture(scope="module")
def client():
    solver = Solver(breaks_on_one_fleet)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FLASK_DEBUG", "1")
        patch.setenv("DASH_DEBUG", "true")
        site = create_app(five_stations(), solver).server
    yield site.test_client()
    solver.close()


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("TURNBACK_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("TURNBACK_DEBUG", raising=False)


def callbacks(client, naming=""):
    listed = client.get("/_dash-dependencies").json
    return [each for each in listed if not each["clientside_function"] and naming in str(each["inputs"])]


def call(callback, value):
    """What the page posts to run a callback. `value` gives each input's value from its property."""
    names = [] if callback["no_output"] else callback["output"].strip(".").split("...")
    outputs = [dict(zip(("id", "property"), name.rsplit(".", 1), strict=True)) for name in names]
    given = {
        part: [each | {"value": value(each["property"])} for each in callback[part]]
        for part in ("inputs", "state")
    }
    return given | {
        "output": callback["output"],
        "outputs": outputs[0] if names and not callback["output"].startswith("..") else outputs,
        "changedPropIds": ["{id}.{property}".format(**callback["inputs"][0])],
    }


def first_outcome(client, scenario):
    question = {"tab": "test", "scenario": scenario.to_dict()}
    while (answer := client.post(ROUTE, json=question).json)["pending"]:
        pass
    return answer["result"]["outcomes"]["short-turn"]


@pytest.mark.parametrize(
    ("hosts", "header", "status"),
    [
        (["127.0.0.1"], "localhost:8050", 200),
        (["127.0.0.1"], "[::1]:8050", 200),
        (["127.0.0.1"], "other.example", 400),
        (["127.0.0.1"], "localhost.other.example", 400),
        (["127.0.0.1"], "192.0.2.7", 400),
        (["127.0.0.1"], "[", 400),
        (["192.0.2.7"], "192.0.2.7:8050", 200),
        (["192.0.2.7"], "192.0.2.8:8050", 400),
        (["0.0.0.0"], "192.0.2.8:8050", 200),
        (["0.0.0.0"], "other.example", 400),
        (["0.0.0.0", "https://Plans.example:8443/"], "plans.example", 200),
        (["plan_server"], "plan_server:8050", 200),
        (["plan_server"], "other_server:8050", 400),
        (["plan_server"], "other@plan_server", 400),
    ],
)
def test_only_its_own_names_are_answered(hosts, header, status):
    site = Flask(__name__)
    site.get("/")(lambda: "page")
    guard(site, hosts)
    assert site.test_client().get("/", environ_overrides={"HTTP_HOST": header}).status_code == status


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://localhost:9"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Content-Type": "text/plain"}, 415),
        ({"Origin": "http://localhost"}, 200),
    ],
)
def test_only_its_own_page_can_delete_a_variant(client, headers, status):
    store.folder().mkdir(parents=True)
    shutil.copy(VARIANT, store.folder() / "kept.json")
    (deleting,) = callbacks(client, "new-name")
    button = {"id": {"action": "delete", "variant": "kept"}, "property": "n_clicks", "value": 1}
    clicked = json.dumps(button["id"], separators=(",", ":")) + ".n_clicks"
    press = {"inputs": [[button], []], "state": [[]], "changedPropIds": [clicked]}
    body = json.dumps(call(deleting, lambda _: None) | press)
    response = client.post(CALLBACKS, data=body, headers={"Content-Type": "application/json"} | headers)
    assert response.status_code == status
    assert list(store.listing().variants) == ([] if status == 200 else ["kept"])


def test_a_name_with_an_underscore_can_post_and_is_in_its_links():
    site = create_app(five_stations(), hosts=["plan_server"]).server.test_client()
    (linking,) = [each for each in callbacks(site) if "link-copy" in each["output"]]
    press = call(linking, lambda _: None)
    given = {"scenario": five_stations().to_dict(), "pick": {}, "footing": "fleet", "shown": "today"}
    for state in press["state"]:
        state["value"] = given.get(state["id"])
    headers = {"Host": "plan_server:8050", "Origin": "http://plan_server:8050"}
    answer = site.post(CALLBACKS, json=press, headers=headers).json
    assert answer["response"]["link"]["value"].startswith("http://plan_server:8050/#settings=")


def test_a_request_that_is_too_large_is_not_read(client):
    length = {"CONTENT_LENGTH": str(LARGEST_REQUEST + 1)}
    assert client.post(ROUTE, json={}, environ_overrides=length).status_code == 413


def test_the_environment_cannot_turn_debugging_on(client):
    assert not client.application.debug
    assert '"ui":false' in client.get("/").text.replace(" ", "")


@pytest.mark.parametrize("route", [ROUTE, held_plans.ROUTE, CALLBACKS])
@pytest.mark.parametrize("body", ["", "{", "[]", "null", '{"output": "x.y"}', "[" * 100_000], ids=len)
def test_a_malformed_request_gets_a_message(client, caplog, route, body):
    response = client.post(route, data=body, content_type="application/json")
    assert response.status_code >= 400
    assert 0 < len(response.text) < 300
    assert "Traceback" not in response.text + caplog.text


@pytest.mark.parametrize("junk", [None, -1, "junk", [[]], {"junk": 1}], ids=str)
def test_every_callback_survives_junk(client, caplog, junk):
    for callback in callbacks(client):
        response = client.post(CALLBACKS, json=call(callback, lambda _: junk))
        assert response.status_code in (200, 204) or response.text == UNEXPECTED, callback["output"]
    assert "Traceback" not in caplog.text
    assert not store.listing().variants


def test_a_callback_that_fails_tells_the_user_and_changes_nothing(client):
    (following,) = callbacks(client, "link-followed")
    changes = client.post(CALLBACKS, json=call(following, lambda _: 5)).json["sideUpdate"]
    assert list(changes) == ["notices"]
    assert changes["notices"]["sendNotifications"][0]["message"] == UNEXPECTED


def test_a_solver_failure_ends_one_request(client):
    assert "no room" in first_outcome(client, five_stations(limits={"max_fleet": BROKEN_FLEET}))["error"]
    assert first_outcome(client, five_stations())["plan"]


def workbook_naming(path):
    """Turnback writes no path as a workbook's demand, so another setting's row is relabelled."""
    demand = keep_demand(path.read_bytes(), "counts.csv")
    data = scenario_to_workbook(five_stations(operator={"url": str(path)}, passengers={"demand": demand}))
    assert scenario_from_bytes(data).operator.url == str(path)
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(changed, "w") as new:
        for part in old.namelist():
            new.writestr(part, old.read(part).replace(b"operator &gt; url", b"passengers &gt; demand"))
    assert scenario_from_bytes(changed.getvalue()).operator.url is None
    return changed.getvalue()


def test_nothing_from_the_browser_makes_the_server_open_a_file(client, tmp_path, monkeypatch):
    private = tmp_path / "private.csv"
    private.write_text("start,end,origin,destination,passengers\n06:00,07:00,Alder,Elm,5\n")
    naming = five_stations(passengers={"demand": str(private)})
    files = [
        scenario_to_toml(naming).encode(),
        f"[line]\nstations = '{private}'".encode(),
        workbook_naming(private),
    ]
    values = [
        naming.to_dict(),
        {"fragment": to_link(Settings(scenario=naming))},
        *(f"data:;base64,{base64.b64encode(file).decode()}" for file in files),
    ]
    opened, open_file = [], Path.open
    monkeypatch.setattr(
        Path, "open", lambda path, *how, **more: opened.append(path) or open_file(path, *how, **more)
    )

    assert "is not open in this dashboard" in first_outcome(client, naming)["error"]
    for callback in callbacks(client):
        for value in values:
            given = {"contents": value, "data": value, "filename": str(private), "n_clicks": 1}
            client.post(CALLBACKS, json=call(callback, given.get))
    assert opened
    assert private not in opened
