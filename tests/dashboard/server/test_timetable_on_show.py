"""What is searched for on a line of format 2, and what a variant of it keeps."""

import pytest

from dashboard.server.app import create_app
from dashboard.server.plan_requests import ROUTE
from dashboard.server.solver import Solver
from dashboard.state.result import Result
from dashboard.state.variants import store
from dashboard.state.variants.settings import Settings, from_link, to_link
from dashboard.state.variants.variant import Variant
from model.formats.plan_file import keep_timetable
from model.optimise.planning import search_for
from model.validation.errors import InfeasibleError
from tests.dashboard.server.test_plan_requests import ask
from tests.fork import fork, fork_day, fork_with_a_shuttle


@pytest.fixture
def searched():
    return []


@pytest.fixture
def site(searched, tmp_path, monkeypatch):
    def search(scenario, strategy, *progress):
        searched.append(strategy)
        return search_for(scenario)(scenario, strategy, *progress)

    monkeypatch.setenv("TURNBACK_HOME", str(tmp_path))
    solver = Solver(search, time_limit=0.1)
    site = create_app(fork(), solver).server
    with site.app_context():
        yield site
    solver.close()


def imported(line):
    return line(timetable=keep_timetable(fork_day(), "today.json"))


def test_today_starts_no_search_and_a_line_with_no_short_pattern_starts_one(site, searched):
    scenario = imported(fork).to_dict()
    assert (Result(ask(site, scenario)["result"]).lead.plan, searched) == (fork_day(), [])
    result = Result(ask(site, scenario, shown="planned")["result"])
    assert (list(result.shown), list(result.beside), searched) == (["Planned"], ["Today"], ["short-turn"])
    assert result.solved("full-length").plan.services == result.lead.plan.services


def test_the_short_turn_plan_does_not_wait_for_the_full_length_one(site, searched):
    site.test_client().post(ROUTE, json={"tab": "test", "scenario": fork_with_a_shuttle().to_dict()})
    assert "full-length" not in searched


def test_a_variant_and_a_link_keep_the_plans_on_show(site):
    scenario = imported(fork_with_a_shuttle).to_dict()
    result = Result(ask(site, scenario, shown="planned")["result"])
    settings = Settings(scenario=result.scenario, footing="like-for-like", shown="planned")
    key = store.save(Variant.of("Mine", settings, result))
    answer = ask(site, scenario, shown="planned", variant=key)
    opened = Result(answer["result"])
    assert answer["status"]["text"] == "As saved in “Mine”"
    for strategy in ("short-turn", "full-length"):
        assert opened.side(strategy) == result.side(strategy)
    assert from_link(to_link(settings)) == settings


def test_an_impossible_request_names_the_setting_by_its_label(site):
    result = Result(ask(site, fork(limits={"max_fleet": 1}).to_dict())["result"])
    with pytest.raises(
        InfeasibleError, match=r"a fleet cap of 1 train\. The nearest found has a fleet cap of"
    ):
        result.solved("short-turn")
