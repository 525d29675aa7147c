"""The page names a setting by its label. A command, and a message about a file, name it by its key."""

import json
import re
from copy import deepcopy
from dataclasses import replace

import pytest

from dashboard.reporting.solved import Solved
from dashboard.server.app import create_app
from dashboard.server.solver import Solver
from model import InputError, Scenario
from model.evaluate.check import check
from model.evaluate.conflicts import conflicts_of
from model.formats.importing.exact import import_day
from model.formats.plan_file import keep_timetable
from model.validation.setting_names import named_by_label
from tests.dashboard.server.test_editing import TODAY, Tab
from tests.dashboard.server.test_plan_requests import ask
from tests.lines import five_stations, interval
from tests.shuttle import shuttle
from tests.stop_times import read

KEY = re.compile(r"[a-z\d]_[a-z]| > |\(balanced\)|(headway|turnaround) [12]:")
TERMINAL = {"turnaround": [120, 700], "berths": 2, "depot_capacity": 9}


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.setenv("TURNBACK_HOME", str(tmp_path))
    solver = Solver(time_limit=0.3)
    yield create_app(shuttle(), solver).server
    solver.close()


def refusal(site, tables):
    return ask(site, tables)["result"]["outcomes"]["short-turn"]["error"]


def paths_in(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths_in(value[key], (*path, key))
    else:
        yield path


def spoiled(tables, path, value):
    inner = tables = deepcopy(tables)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return tables


@pytest.mark.parametrize(("line", "end"), [(five_stations, "Alder"), (shuttle, "West")])
def test_no_value_of_any_setting_is_refused_by_its_key(site, line, end):
    tables = line().changed(limits={"max_fleet": 9}, terminal=[{"name": end} | TERMINAL]).to_dict()
    paths = list(paths_in(tables))
    assert len(paths) > 30
    said = [refusal(site, spoiled(tables, path, [-1])) for path in paths]
    assert [each for each in said if not each or KEY.search(each)] == []


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        (("limits", "headway", 0), 0, "Least headway: must be above 0"),
        (("limits", "max_fleet"), 0, "Fleet cap: must be"),
        (("limits", "max_fleet"), 1, "a fleet of 1"),
        (("terminal", 0, "depot_capacity"), 0, "Terminal 1 (Alder), depot capacity: must be"),
        (("interval", 0, "area1_headway"), None, "Interval 1, area 1 headway: is missing"),
        (("line", "short_turn", 1), "Alder", "the zone needs two different stations"),
        (("line", "short_turn", 1), "Oak", 'the zone names "Oak"'),
        (("passengers", "demand"), "counts.csv", 'Demand: "counts.csv" is not open'),
        (("interval", 0), interval() | {"services": {"up": 9, "down": 8}}, "as they began with 9 services"),
    ],
)
def test_settings_that_disagree_or_leave_no_plan_are_named_by_label(site, path, value, words):
    tables = five_stations(limits={"balanced": True}, terminal=[{"name": "Alder"} | TERMINAL]).to_dict()
    said = refusal(site, spoiled(tables, path, value))
    assert words in said
    assert not KEY.search(said)


def test_conflicts_edits_and_searches_have_labels_and_the_command_has_keys(site):
    scenario = shuttle(timetable=keep_timetable(TODAY, "today.json")).changed(limits={"max_fleet": 1})
    with site.app_context():
        tab = Tab(site, scenario)
        said = [
            ask(site, scenario.to_dict())["status"]["detail"],
            tab.apply(do="copy", services=["U0"], every=0, count=0)["error"],
            tab.search("mend"),
        ]
    assert said[0] == "the plan needs 2 trains; the fleet cap is 1"
    assert not KEY.search(json.dumps(said))
    assert [each.message for each in check(scenario, TODAY)] == ["the plan needs 2 trains; max_fleet is 1"]
    assert Solved(scenario, TODAY).conflicts[0].message == conflicts_of(scenario, TODAY)[0].message == said[0]


def test_an_import_is_refused_by_label():
    day, notes = read("trip,station,time,lat,lon\n1,Alder,7:00,1,1\n1,Birch,7:03,1,2\n")
    with named_by_label(), pytest.raises(InputError, match="Operator, time zone: ") as refused:
        import_day(replace(day, operator={"timezone": ["Mars"]}), notes)
    assert not KEY.search(str(refused.value))


def test_a_file_keeps_its_keys_and_users_text_is_untouched():
    tables = shuttle().to_dict() | {"terminal": [{"name": "max_fleet > x", "depot_capacity": 0}]}
    tables["interval"][0]["headways"] = {"max_fleet": -1}
    with named_by_label():
        with pytest.raises(InputError, match=r"a\.toml: terminal 1 \(max_fleet > x\) > depot_capacity: "):
            Scenario.from_dict(tables, "a.toml")
        with pytest.raises(InputError, match=r"Terminal 1 \(max_fleet > x\), depot capacity: ") as refused:
            Scenario.from_dict(tables)
    assert "Interval 1, headways, max_fleet: " in str(refused.value)
