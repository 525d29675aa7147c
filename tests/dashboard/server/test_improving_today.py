"""What the server answers while the improved timetable is on show."""

import pytest

from dashboard.server.app import create_app
from dashboard.server.solver import Solver
from dashboard.state.result import Result
from dashboard.state.variants import store
from dashboard.state.variants.settings import Settings
from dashboard.state.variants.variant import Variant
from model.formats.plan_file import keep_timetable
from model.validation.errors import InputError
from tests.dashboard.server.test_plan_requests import ask
from tests.shuttle import minutes, shuttle, shuttle_day

# D1 leaves 2:00 before U0's train is ready for it, and so takes a third train.
TODAY = shuttle_day([0, 12, 24], [0, 10, 24])


@pytest.fixture
def improved(tmp_path, monkeypatch):
    monkeypatch.setenv("TURNBACK_HOME", str(tmp_path))
    solver = Solver()
    site = create_app(shuttle(), solver).server

    def result(improving=None, **tables):
        scenario = shuttle(timetable=keep_timetable(TODAY, "today.json"), **tables).to_dict()
        return Result(ask(site, scenario, shown="improved", improving=improving or {})["result"])

    with site.app_context():
        yield result
    solver.close()


def test_a_variant_keeps_the_improved_timetable_as_its_own(improved):
    result = improved()
    key = store.save(Variant.of("Even", Settings(scenario=result.scenario, shown="improved"), result))
    assert minutes(store.load(key).lead.plan, "D") == [0, 12, 24]


def test_a_pick_from_another_search_lapses(improved):
    assert improved({"pick": {"search": "another", "fleet": 1}}).lead.measures.fleet == 2


def test_with_nothing_better_today_stays_and_every_view_is_drawn_again(improved):
    result = improved({"leeway": {"shift": 30}})
    assert (result.lead.plan, list(result.shown), result.beside) == (TODAY, ["Today"], {})
    assert result.key(["short-turn"]) != improved().key(["short-turn"])


def test_a_day_that_breaks_a_rule_is_refused_with_the_cause(improved):
    with pytest.raises(InputError, match="the turnaround from D0 to U1 is 2:00"):
        improved(limits={"turnaround": [180, 3600]}).chosen("short-turn")
