"""A drawing must not undo a choice that is made while it is under way."""

from dash import Dash, Input, Output, html

from dashboard.components.views import View
from dashboard.state.result import Result

OUTPUTS = [("chart", "children"), ("station", "data"), ("station", "value")]


def test_a_drawing_sends_its_own_control_only_what_has_changed(monkeypatch):
    monkeypatch.setattr(Result, "__init__", lambda _result, _stored: None)
    monkeypatch.setattr(Result, "key", lambda _result, _needs: "plans")
    app = Dash()
    app.layout = html.Div()
    View("loads").connect(
        app,
        lambda _result, station: ["drawn", ["Alder", "Birch"], station or "Alder"],
        [Output(*each) for each in OUTPUTS],
        [Input("station", "value")],
    )
    ((name, callback),) = app.callback_map.items()

    def sent(data, value):
        page = {"data": data, "value": value}

        def filled(parts):
            return [
                each | {"value": page[each["property"]] if each["id"] == "station" else 1} for each in parts
            ]

        question = {
            "output": name,
            "outputs": [each.to_dict() for each in callback["output"]],
            "inputs": filled(callback["inputs"]),
            "state": filled(callback["state"]),
        }
        answer = app.server.test_client().post("/_dash-update-component", json=question).json["response"]
        assert answer["chart"] == {"children": "drawn"}
        return answer.get("station")

    assert sent([], None) == {"data": ["Alder", "Birch"], "value": "Alder"}
    assert sent(["Birch", "Cedar"], "Birch") == {"data": ["Alder", "Birch"]}
    assert sent(["Alder", "Birch"], "Birch") is None
