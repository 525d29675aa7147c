"""The route that the page asks for plans, and the result that views read back."""

import json
import time

import pytest

from dashboard.server.app import create_app
from dashboard.server.plan_requests import ROUTE
from dashboard.server.solver import Solver
from dashboard.state.result import Result
from model.optimise.paper.anytime import search
from model.validation.errors import InfeasibleError, InputError
from tests.lines import five_stations


def no_full_length(scenario, strategy, budget, on_front):
    if strategy == "full-length":
        raise InfeasibleError("too few trains")
    return search(scenario, strategy, budget, on_front)


@pytest.fixture(scope="module")
def site():
    solver = Solver(no_full_length)
    yield create_app(five_stations(), solver).server
    solver.close()


def ask(site, scenario, keys=None, **more):
    """The last answer of a search, to a tab that holds `keys`."""
    question = {"tab": "test", "scenario": scenario, "keys": keys or {}} | more
    while not (answer := site.test_client().post(ROUTE, json=question).json)["done"]:
        # A search rests during requests, so asking without a pause would starve it.
        time.sleep(0.1)
    return answer


def weighted(weight):
    return five_stations(objective={"deviation_weight": weight}).to_dict()


def test_one_strategy_may_have_a_plan_while_the_other_has_a_cause(site):
    with site.app_context():
        result = Result(ask(site, weighted(1))["result"])
        assert list(result.feasible) == ["short-turn"]
        assert result.solved("short-turn").measures.pull_outs_by_depot == {"Alder": 3, "Cedar": 1, "Elm": 2}
        with pytest.raises(InfeasibleError, match="too few trains"):
            result.solved("full-length")


def test_a_weight_that_picks_the_same_plan_redraws_nothing(site):
    keys = ask(site, weighted(1))["keys"]
    assert "result" not in ask(site, weighted(0.99), keys)
    assert "result" in ask(site, weighted(0), keys)


def test_a_setting_that_changes_only_the_loads_redraws(site):
    keys = ask(site, five_stations().to_dict())["keys"]
    assert "result" in ask(site, five_stations(train={"capacity": 100}).to_dict(), keys)


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"objective": {"deviation_weight": 2}}, "deviation_weight: must be at most 1"),
        ({"passengers": {"demand": "counts.csv"}}, '"counts.csv" is not open in this dashboard'),
        ({"line": {"short_turn": ["Alder", "Cedar"], "stations": "stations.csv"}}, "must be a list"),
    ],
)
def test_bad_settings_and_file_names_are_refused_with_their_cause(site, tables, cause):
    answer = ask(site, five_stations().to_dict() | tables)
    assert answer["status"]["state"] == "failed"
    with site.app_context(), pytest.raises(InputError, match=cause):
        Result(answer["result"]).solved("short-turn")


def test_a_plan_that_comes_back_altered_is_refused(site):
    stored = ask(site, weighted(1))["result"]
    outcome = stored["outcomes"]["short-turn"]
    outcome["plan"] = json.dumps(json.loads(outcome["plan"]) | {"fleet": 1})
    with site.app_context(), pytest.raises(InputError, match="fleet"):
        Result(stored).solved("short-turn")


def test_a_malformed_question_is_refused(site):
    response = site.test_client().post(ROUTE, json={"scenario": {}})
    assert (response.status_code, response.json) == (400, {"error": "request: Tab: is missing"})


def test_the_train_graph_comes_with_the_answer_unless_it_is_already_drawn(site):
    key = ask(site, weighted(1))["keys"]["short-turn"]
    lead = {"name": "train-graph", "options": [False]}

    def chains(weight):
        (drawn,) = ask(site, weighted(weight), leads=[lead])["ahead"]
        return len(drawn["changes"]["train-graph"]["figure"]["layout"]["meta"]["chains"]["colours"])

    assert chains(1) == 6
    assert chains(0) < 6
    assert chains(1) == 6
    assert ask(site, weighted(1), leads=[lead | {"key": key}])["ahead"] == []


def test_a_pick_changes_the_plan_but_not_the_curve(site):
    exact, picked = ask(site, weighted(1)), ask(site, weighted(1), pick={"short-turn": 5})
    assert exact["keys"]["curves"] == picked["keys"]["curves"]
    with site.app_context():
        result = Result(picked["result"])
        assert result.curve("short-turn")[0] == (6, 6, 0)
        assert result.solved("short-turn").plan.pull_outs <= 5
