"""The route that gives a tab its drawings for other weights.

The line's plans are derived in the planner's journey, in tests/browser/test_journeys.py.
"""

import pytest

from dashboard.server import held_plans
from dashboard.server.app import create_app
from dashboard.server.solver import Solver
from dashboard.state.result import Result
from dashboard.state.variants import store
from dashboard.state.variants.settings import Settings
from dashboard.state.variants.variant import Variant
from tests.dashboard.server.test_plan_requests import ask
from tests.lines import five_stations, interval

LEADS = [{"name": "train-graph", "options": [False]}, {"name": "headlines"}]


@pytest.fixture(scope="module")
def site():
    solver = Solver()
    yield create_app(five_stations(), solver).server
    solver.close()


def line(weight, headway=340):
    hours = interval(end="06:34", area2=headway, area1=headway)
    return five_stations(objective={"deviation_weight": weight}, interval=[hours])


def next_held(site, scenario, **more):
    question = {"tab": "test", "scenario": scenario.to_dict(), "leads": LEADS} | more
    return site.test_client().post(held_plans.ROUTE, json=question).json


def all_held(site, scenario, **more):
    found = []
    while (held := next_held(site, scenario, weights=weights_of(found), **more))["weights"]:
        found.append(held)
    return found


def weights_of(found):
    return sorted(weight for held in found for weight in held["weights"])


def fleet(held):
    return held["ahead"][1]["changes"]["headline-texts"]["texts"]["fleet-figure"]


@pytest.mark.parametrize("footing", ["like-for-like", "services", "fleet"])
def test_every_weight_is_held_once_with_what_its_own_answer_draws(site, footing):
    searches = ask(site, line(1).to_dict(), footing=footing)["searches"]
    found = all_held(site, line(1), footing=footing)
    assert weights_of(found) == [step / 100 for step in range(101)]
    for held in found:
        for weight in (held["weights"][0], held["weights"][-1]):
            answer = ask(site, line(weight).to_dict(), footing=footing, leads=LEADS)
            assert (held["ahead"], held["searches"]) == (answer["ahead"], searches)


def test_the_nearest_weight_comes_first_whatever_was_picked(site):
    ask(site, line(1).to_dict())
    assert fleet(next_held(site, line(1), pick={"short-turn": 5})) == "6 trains"
    assert fleet(next_held(site, line(0.8))) == "5 trains"


def test_other_settings_are_not_searched_and_have_other_searches(site):
    searches = ask(site, line(1).to_dict())["searches"]
    assert next_held(site, line(1, headway=350)) == {"weights": []}
    assert not site.config["SOLVER"]._live
    assert ask(site, line(1, headway=350).to_dict())["searches"] != searches


def test_the_weight_of_an_opened_variant_is_not_held(site, monkeypatch, tmp_path):
    monkeypatch.setenv("TURNBACK_HOME", str(tmp_path))
    with site.app_context():
        result = Result(ask(site, line(0.8).to_dict())["result"])
        key = store.save(Variant.of("Kept", Settings(scenario=line(0.8)), result))
    weights = weights_of(all_held(site, line(1), variant=key))
    assert (len(weights), 0.8 in weights) == (100, False)


def test_settings_that_are_not_valid_are_refused(site):
    response = site.test_client().post(held_plans.ROUTE, json={"tab": "test", "scenario": {"format": 1}})
    assert response.status_code == 400
