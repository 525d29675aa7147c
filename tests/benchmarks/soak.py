"""Users move sliders on one server, and check every answer: `python -m tests.benchmarks.soak [--seconds S]`.

It starts its own server on loopback. One user goes first, alone, as the baseline. It needs psutil, from the
`bench` group, and ends with status 1 if any answer was wrong, failed or never came.
"""

import argparse
import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from pathlib import Path

import numpy as np
import psutil

from model import InputError, Plan, check, load_scenario

USERS = 8
LINES = ("line4-a", "line4-b", "line4-day")
# Settings with no plan after this many seconds count as a hang.
PATIENCE = 60
# As in assets/js/shell/solving.js.
PAUSE_BETWEEN_IMPROVEMENTS = 0.6
LOOKS_FOR = (1, 4)
MEMORY_READINGS = 10


class WrongAnswerError(Exception):
    pass


@dataclass
class Tally:
    requests: list[float] = field(default_factory=list)
    first_plans: dict[str, list[float]] = field(default_factory=lambda: {"weight": [], "headway": []})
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
        slider = "headway"
        while time.monotonic() < until:
            self.move(slider)
            try:
                self.follow(slider, until)
            except (WrongAnswerError, InputError, OSError, HTTPException) as error:
                self.tally.errors.append(f"{self.tab}: {error!r}")
                time.sleep(1)
            slider = self.random.choice(["weight", "headway"])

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
            if time.monotonic() - moved > PATIENCE:
                raise WrongAnswerError(f"no plan in {PATIENCE} s")
        self.tally.first_plans[slider].append(time.monotonic() - moved)
        looks_until = min(until, time.monotonic() + self.random.uniform(*LOOKS_FOR))
        while time.monotonic() < looks_until:
            time.sleep(PAUSE_BETWEEN_IMPROVEMENTS)
            if not answer["done"]:
                answer = self.ask()

    def ask(self):
        body = json.dumps({"tab": self.tab, "scenario": self.scenario.to_dict(), "keys": self.keys})
        sent = time.monotonic()
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as connection:
            connection.request("POST", "/_answer", body, {"Content-Type": "application/json"})
            response = connection.getresponse()
            content = response.read()
        self.tally.requests.append(time.monotonic() - sent)
        if response.status != 200:
            raise WrongAnswerError(f"status {response.status}: {content[:200]}")
        answer = json.loads(content)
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
            if faults := check(self.scenario, plan):
                raise WrongAnswerError(str(faults[0]))
            self.tally.plans.append(strategy)


@contextmanager
def own_server():
    command = [sys.executable, "-m", "turnback", "serve", "--port", "0", "--no-browser"]
    with (
        tempfile.TemporaryDirectory() as home,
        subprocess.Popen(
            command,
            cwd=Path(__file__).parents[2],
            env=os.environ | {"TURNBACK_HOME": home},
            stdout=subprocess.PIPE,
            text=True,
        ) as server,
    ):
        try:
            yield (
                psutil.Process(server.pid),
                int(re.search(r"127\.0\.0\.1:(\d+)", server.stdout.readline())[1]),
            )
        finally:
            server.kill()


def soak(server, port, numbers, seconds):
    tally, memory, started = Tally(), [], time.monotonic()
    with ThreadPoolExecutor(len(numbers)) as pool:
        users = [pool.submit(User(number, port, tally).work, started + seconds) for number in numbers]
        while wait(users, seconds / MEMORY_READINGS).not_done:
            memory.append(f"{time.monotonic() - started:.0f} s: {server.memory_info().rss / 2**20:.0f} MB")
    for user in users:
        user.result()
    print(f"\n{len(numbers)} at once, for {seconds:g} s")
    print(f"  {len(tally.requests)} answers, {len(tally.plans)} plans checked, {len(tally.errors)} errors")
    show_latency("One request", tally.requests)
    for slider, waits in tally.first_plans.items():
        show_latency(f"From a {slider} move to both plans", waits)
    print(f"  Server memory: {', '.join(memory)}", *tally.errors[:10], sep="\n  ", flush=True)
    return not tally.errors


def show_latency(label, seconds):
    if seconds:
        percentiles = ", ".join(f"p{each} {np.percentile(seconds, each):.2f}" for each in (50, 95, 99))
        print(f"  {label} ({len(seconds)}), in seconds: {percentiles}, most {max(seconds):.2f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=300, help="how long the users work together")
    seconds = parser.parse_args().seconds
    with own_server() as (server, port):
        # The first plan waits for the optimiser to load, which is not what is measured.
        User(USERS + 1, port, Tally()).follow("headway", until=0)
        sound = [soak(server, port, [USERS], seconds / 10), soak(server, port, range(USERS), seconds)]
    sys.exit(not all(sound))


if __name__ == "__main__":
    main()
