"""The users of the soak benchmark. Each checks every answer that it gets."""

import json
import random
import re
import time
from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache
from http.client import HTTPConnection, HTTPException

from model import InputError, Plan, check, load_scenario, solve
from model.editing.format_2 import in_format_2
from model.formats.plan_file import keep_timetable, timetable_at
from tests.incidents import random_incident
from tests.random_edits import random_edits

LINES = ("line4-a", "line4-b", "line4-day")
DAYS = ("line4-day", "riverside")
# Random edits may well leave locks that cannot hold, or conflicts that no move clears.
REFUSALS = re.compile("These locks|keeps these locks|No moves")
# Settings with no plan after this many seconds count as a hang.
PATIENCE = 60
# As in assets/js/shell/solving.js.
PAUSE_BETWEEN_IMPROVEMENTS = 0.6
LOOKS_FOR = (1, 4)


class WrongAnswerError(Exception):
    pass


@dataclass
class Tally:
    requests: list[float] = field(default_factory=list)
    waits: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    plans: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


class User:
    """Moves a slider, waits for both plans, watches them improve for a while, and moves another."""

    def __init__(self, number, port, tally):
        self.tab, self.port, self.tally = f"user-{number}", port, tally
        self.random = random.Random(number)
        self.opening = self.scenario = load_scenario(LINES[number % len(LINES)]).changed(name=self.tab)
        self.keys, self.result = {}, None

    def work(self, until):
        while time.monotonic() < until:
            try:
                self.act(until)
            except (WrongAnswerError, InputError, OSError, HTTPException) as error:
                self.tally.errors.append(f"{self.tab}: {error!r}")
                time.sleep(1)

    def act(self, until):
        slider = self.random.choice(["weight", "headway"]) if self.keys else "headway"
        self.move(slider)
        self.follow(slider, until)

    def post(self, route, **asked):
        body = json.dumps({"tab": self.tab, "scenario": self.scenario.to_dict(), **asked})
        sent = time.monotonic()
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as connection:
            connection.request("POST", route, body, {"Content-Type": "application/json"})
            response = connection.getresponse()
            content = response.read()
        self.tally.requests.append(time.monotonic() - sent)
        if response.status != 200:
            raise WrongAnswerError(f"status {response.status}: {content[:200]}")
        return json.loads(content)

    def keep_patience(self, began):
        if time.monotonic() - began > PATIENCE:
            raise WrongAnswerError(f"no answer in {PATIENCE} s")

    def require_sound(self, plan):
        if faults := check(self.scenario, plan):
            raise WrongAnswerError(str(faults[0]))
        self.tally.plans.append(plan.strategy)

    def move(self, slider):
        if slider == "weight":
            weight = self.random.randint(0, 100) / 100
            self.scenario = self.scenario.changed(objective={"deviation_weight": weight})
            return
        intervals = self.opening.to_dict()["interval"]
        at = self.random.randrange(len(intervals))
        usual = self.opening.intervals[at].area1_headway["up"]
        intervals[at]["area1_headway"] = usual + self.random.randint(-60, 60)
        self.scenario = self.scenario.changed(interval=intervals)

    def follow(self, slider, until):
        moved = time.monotonic()
        while (answer := self.ask())["pending"]:
            self.keep_patience(moved)
        self.tally.waits[f"From a {slider} move to both plans"].append(time.monotonic() - moved)
        looks_until = min(until, time.monotonic() + self.random.uniform(*LOOKS_FOR))
        while time.monotonic() < looks_until:
            time.sleep(PAUSE_BETWEEN_IMPROVEMENTS)
            if not answer["done"]:
                answer = self.ask()

    def ask(self):
        answer = self.post("/_answer", keys=self.keys)
        self.keys, self.result = answer["keys"], answer.get("result", self.result)
        self.verify(is_new="result" in answer)
        return answer

    def verify(self, is_new):
        """An answer with no result says that the plans already held still fit, so those are checked too."""
        if is_new and self.result["scenario"] != self.scenario.to_dict():
            raise WrongAnswerError("the answer is for other settings")
        for strategy, outcome in self.result["outcomes"].items() if self.keys else ():
            if outcome["plan"] is None:
                raise WrongAnswerError(f"no {strategy} plan: {outcome['error']}")
            plan = Plan.from_dict(json.loads(outcome["plan"]))
            if plan.strategy != strategy:
                raise WrongAnswerError(f"a {plan.strategy} plan was given as {strategy}")
            if is_new and plan.deviation_weight != self.scenario.objective.deviation_weight:
                raise WrongAnswerError("the plan is for another weight")
            self.require_sound(plan)


@cache
def with_a_day(name):
    """The scenario, with a plan of its own as today's timetable. The server shares this data folder."""
    scenario = in_format_2(load_scenario(name)).scenario
    plan = solve(scenario, time_limit=1)
    return scenario.changed(timetable=keep_timetable(Plan(format=2, services=plan.services), "today.json"))


class Improver(User):
    """Changes how far a service may move, and waits for the improved timetable."""

    def __init__(self, number, port, tally):
        super().__init__(number, port, tally)
        self.scenario = with_a_day(DAYS[number % len(DAYS)])

    def act(self, until):
        began, shift = time.monotonic(), self.random.randint(30, 600)
        asked = {"shown": "improved", "improving": {"leeway": {"shift": shift}}}
        while not (answer := self.post("/_answer", **asked))["done"]:
            self.keep_patience(began)
        self.tally.waits["Improve"].append(time.monotonic() - began)
        if not (found := answer["result"]["improved"])["curve"]:
            raise WrongAnswerError(found["note"])
        if found["plan"]:
            plan, today = Plan.from_dict(json.loads(found["plan"])), timetable_at(self.scenario.timetable)
            before = {each.id: each.departure for each in today.services}
            if max(abs(each.departure - before[each.id]) for each in plan.services) > shift:
                raise WrongAnswerError("a service moved too far")
            self.require_sound(plan)
        time.sleep(self.random.uniform(*LOOKS_FOR))


class Editor(Improver):
    """Starts from today's timetable, makes a few edits, and then mends, re-plans or recovers."""

    def act(self, until):
        start = self.post("/_edit/start", result=self.post("/_answer")["result"])["step"]
        log = {"origin": start["origin"], "base": start["base"], "changes": []}
        plan, search = timetable_at(start["base"]), self.random.choice(["mend", "replan", "recover"])
        incident = random_incident(self.scenario, plan, self.random.random())
        options = incident.model_dump(mode="json") if search == "recover" else {}
        for _, edit, after in random_edits(self.random, self.scenario, plan, 0 if options else 6):
            self.apply(log, edit, plan, after)
            plan = after
            time.sleep(self.random.uniform(*LOOKS_FOR) / 3)
        began, asked = time.monotonic(), {"edit_log": log, "name": search, "options": options}
        while self.post("/_edit/search", **asked).get("version") == 0:
            self.keep_patience(began)
        self.tally.waits[f"First answer of {search}"].append(time.monotonic() - began)
        time.sleep(self.random.uniform(*LOOKS_FOR))
        reply = self.post("/_edit/search", **asked)
        if "refused" in reply and not REFUSALS.search(reply["refused"]):
            raise WrongAnswerError(reply["refused"])
        if step := reply.get("step"):
            found = timetable_at(step["base"])
            locked = [
                {(each.id, each.departure) for each in side.services if each.locked} for side in (plan, found)
            ]
            if locked[0] != locked[1]:
                raise WrongAnswerError(f"{search} changed a locked service")
            if search == "replan":
                self.require_sound(found)
        self.post("/_edit/stop")

    def apply(self, log, edit, before, after):
        began = time.monotonic()
        reply = self.post("/_edit/apply", edit_log=log, edit=edit.model_dump(mode="json"))
        if "refused" in reply:
            if after.services != before.services:
                raise WrongAnswerError(reply["refused"])
            return
        log["changes"].append(reply["step"]["change"])
        status = self.post("/_answer", shown="edited", edit_log=log)["status"]["text"]
        self.tally.waits["From an edit to its conflicts"].append(time.monotonic() - began)
        if not status.startswith(f"Edited: {len(check(self.scenario, after)) or 'no'} conflict"):
            raise WrongAnswerError(f"{status}, after {edit}")
        self.tally.plans.append("edited")
