"""Edits and searches, through the routes that the page uses."""

import json
import random
import shutil
from itertools import count

import pytest

from dashboard.pages.editing import VIEW
from dashboard.pages.presentation import slides
from dashboard.reporting.exports import report
from dashboard.server.app import create_app
from dashboard.server.solver import Solver
from dashboard.state.compared_sides import EDITED_CHOICES, comparison_of, side_of, what_if_between
from dashboard.state.editing import edit_log
from dashboard.state.result import Result
from dashboard.state.variants import store
from dashboard.state.variants.settings import Settings
from dashboard.state.variants.variant import Variant
from model.core.plan import Plan
from model.evaluate.check import check
from model.formats.plan_file import keep_timetable
from model.validation.setting_names import named_by_label
from tests.dashboard.server.test_plan_requests import ask
from tests.lines import five_stations
from tests.random_edits import random_edit
from tests.shuttle import START, minutes, shuttle, shuttle_day

TODAY = shuttle_day([0, 12, 24, 36], [12, 24, 36, 48])


@pytest.fixture(scope="module")
def site():
    solver = Solver(time_limit=0.5)
    yield create_app(shuttle(), solver).server
    solver.close()


@pytest.fixture(autouse=True)
def home(site, tmp_path, monkeypatch):
    monkeypatch.setenv("TURNBACK_HOME", str(tmp_path / "home"))
    with site.app_context():
        yield


def forget():
    """As after a restart."""
    for cache in (edit_log.solved_edits, edit_log._replayed, edit_log._settings):
        cache.cache_clear()


class Tab:
    """Keeps `logs` as the page's history does, with the one in force last."""

    def __init__(self, site, scenario):
        self.site, self.scenario, self.logs = site, scenario, [{}]
        self.take(self.post("start", result=ask(site, scenario.to_dict())["result"]))

    def post(self, route, **asked):
        on_show = {"tab": "test", "scenario": self.scenario.to_dict(), "edit_log": self.logs[-1]}
        return self.site.test_client().post(f"/_edit/{route}", json=on_show | asked).json

    def take(self, reply):
        if step := reply.get("step"):
            changes = [] if "base" in step else self.logs[-1]["changes"]
            stated = {key: step[key] for key in ("origin", "base", "beside") if key in step}
            self.logs.append(
                self.logs[-1] | stated | {"changes": changes + [step.get("change")] * ("change" in step)}
            )
        return reply

    def apply(self, **edit):
        return self.take(self.post("apply", edit=edit))

    def search(self, name, **asked):
        seen = 0
        while not (reply := self.post("search", name=name, seen=seen, **asked)).get("done", True):
            seen = reply["version"]
        return self.take(self.post("search", name=name, **asked)) if "done" in reply else reply

    def answer(self):
        leads = [{"name": VIEW.name}]
        return ask(self.site, self.scenario.to_dict(), shown="edited", edit_log=self.logs[-1], leads=leads)

    @property
    def plan(self):
        return Result(self.answer()["result"]).lead.plan


@pytest.fixture
def tab(site):
    return Tab(site, shuttle(timetable=keep_timetable(TODAY, "today.json")))


@pytest.mark.parametrize("seed", [1, 2])
def test_conflicts_shown_equal_a_fresh_check_and_undo_returns_the_very_timetable(site, seed):
    rng, tab = random.Random(seed), Tab(site, five_stations())
    plans, conflicts = [tab.plan], 0
    for attempt in count():
        if len(plans) > edit_log.MAX_REPLAYED + 3:
            break
        if attempt % 10 == 9:
            # Links are made by the limits of the moment, which must not change what an earlier edit did.
            tab.scenario = five_stations(limits={"turnaround": [rng.randint(30, 240), rng.randint(400, 900)]})
        if "refused" in tab.apply(**random_edit(rng, tab.scenario, plans[-1]).model_dump(mode="json")):
            continue
        answer = tab.answer()
        plans.append(Plan.from_dict(Result(answer["result"]).lead.plan.to_dict()))
        shown = json.loads(answer["ahead"][0]["changes"]["editor"]["timetable"])
        with named_by_label():
            fresh = [(each.message, list(each.services)) for each in check(tab.scenario, plans[-1])]
        assert sorted((each["message"], each["services"]) for each in shown["conflicts"]) == sorted(fresh)
        assert {row[0]: row[3] for row in shown["services"]} == {
            each.id: each.departure for each in plans[-1].services
        }
        assert plans[-1].status is None
        conflicts += len(fresh)
    assert conflicts
    forget()
    for plan in reversed(plans):
        assert tab.plan == plan
        tab.logs.pop()


def test_mend_and_re_plan_keep_a_lock_and_name_those_that_cannot_hold(tab):
    tab.apply(do="shift", services=["U1"], seconds=-660)
    tab.apply(do="lock", services=["U1"], locked=True)
    assert tab.search("mend")["note"] == "Mend moved U0 by 1:00."
    assert minutes(tab.plan, "U") == [-1, 1, 24, 36]
    tab.logs.pop()
    assert tab.search("replan")["note"].startswith("Re-planned around 1 lock")
    assert [(each.id, each.departure) for each in tab.plan.services if each.locked] == [("U1", START + 60)]
    assert (tab.plan.status, tab.answer()["status"]["text"]) == (None, "Edited: no conflicts")
    tab.logs.pop()
    tab.apply(do="lock", services=["U0"], locked=True)
    for name in ("mend", "replan"):
        assert all(each in tab.search(name)["refused"] for each in ("U0", "U1"))


def test_two_variants_of_one_name_each_keep_their_edits_conflicts_and_locks(tab):
    keys = []
    for edit in ({"do": "shift", "seconds": -660}, {"do": "lock", "locked": True}):
        tab.apply(services=["U1"], **edit)
        settings = Settings(scenario=tab.scenario, shown="edited", edit_log=tab.logs[-1])
        keys.append(store.save(Variant.of("Mine", settings, Result(tab.answer()["result"]))))
    forget()
    saved = [(each.name, each.lead.locked, len(each.lead.conflicts)) for each in map(store.load, keys)]
    assert saved == [("Mine", [], 1), ("Mine (2)", ["U1"], 1)]


def test_what_cannot_be_done_is_refused_with_the_cause(tab, tmp_path):
    assert tab.apply(do="shift", services=["U1"], seconds=0) == {"refused": "That would change nothing."}
    assert tab.apply(do="cancel", services=["U9"]) == {"refused": 'The timetable has no service "U9".'}
    assert "no such search" in tab.search("other")["refused"]
    named = tab.logs[-1] | {"base": str(tmp_path / "plan.json")}
    assert "must name a file that Turnback keeps" in tab.post("links", service="U1", edit_log=named)["error"]
    tab.scenario = five_stations()
    assert "does not fit this line" in tab.apply(do="cancel", services=["U1"])["refused"]
    shutil.rmtree(tmp_path / "home")
    forget()
    assert tab.apply(do="cancel", services=["U1"]) == {"refused": edit_log.MISSING}


def test_a_recovery_faces_the_timetable_just_before_the_incident_everywhere(tab):
    tab.apply(do="shift", services=["D3"], seconds=60)
    before = tab.plan
    tab.search("recover", options={"at": START + 780, "hold": [{"service": "U1", "seconds": 180}]})
    result = Result(tab.answer()["result"])
    comparison, what_if = comparison_of(result, *EDITED_CHOICES), what_if_between(result, *EDITED_CHOICES)
    assert comparison.right.label == comparison.behind.name == "Before the incident"
    assert comparison.right.solved.plan.services == what_if.planned.plan.services == before.services
    assert side_of(result, "screen:origin", EDITED_CHOICES[0]).solved.plan.services == TODAY.services
    assert slides._verdict(result, *EDITED_CHOICES)[1][0].children == what_if.sentence
    assert f'"verdict">{what_if.sentence}<' in report.html(*comparison.sides, what_if=what_if).decode()
