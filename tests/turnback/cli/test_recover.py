"""The `recover` command, and the same through the Python API."""

import json

import pytest

import turnback as api
from model.formats.plan_file import dump_plan
from model.formats.scenario_file import scenario_to_toml
from tests.four_stations import at, four_stations, regular_day

pytestmark = pytest.mark.usefixtures("no_clock")

CLOSURE = ("--at", "06:32", "--close", "B", "C", "--until", "07:02")


@pytest.fixture
def recover(turnback, tmp_path):
    def run(*options, scenario=None, plan=None):
        (tmp_path / "line.toml").write_text(scenario_to_toml(scenario or four_stations()), encoding="utf-8")
        (tmp_path / "day.json").write_text(dump_plan(plan or regular_day()), encoding="utf-8")
        return turnback("recover", tmp_path / "line.toml", "--plan", tmp_path / "day.json", *options)

    return run


def test_the_report_sets_the_three_timetables_side_by_side(recover):
    status, output, _ = recover(*CLOSURE)
    rows = [line.split() for line in output.splitlines()]
    assert status == 0
    assert "Recovery turns 6 services short and is back on the timetable at 07:00; only waiting" in output
    assert ["Plan", "Only", "waiting", "Recovery"] in rows
    assert ["Longest", "delay", "0:00", "27:00", "0:00"] in rows
    assert "Passengers lose an estimated" in output and "there is no demand" in output


def test_the_command_and_the_api_give_one_plan_for_several_incidents(recover):
    more = ("--close=A", "B", "--until", "06:34", "--hold", "U6", "1:00", "--hold", "D7", "90")
    status, output, _ = recover(*CLOSURE, *more, "--withdraw", "U10", "--json")
    closures = [("B", "C", "07:02"), ("A", "B", at(34))]
    holds = {"U6": "1:00", "D7": 90}
    plan = api.recover(four_stations(), regular_day(), "06:32", close=closures, hold=holds, withdraw="U10")
    assert (status, json.loads(output)) == (0, plan.to_dict())
    assert plan.format == 2 and not api.check(four_stations(), plan)


def test_a_rule_that_cannot_be_kept_is_named_and_the_plan_still_given(recover):
    scenario, plan = four_stations(line={"depots": ["A"]}), regular_day(down_from=2, up_until=10)
    closure = ("--at=06:46", "--close", "C", "D", "--until", "07:00", "--json")
    status, output, errors = recover(*closure, scenario=scenario, plan=plan)
    assert status == 1 and json.loads(output)["services"]
    assert "the limits at D are 2:00 to 12:00. This is because there is no depot" in errors
    with pytest.warns(UserWarning, match="no depot"):
        api.recover(scenario, plan, "06:46", close=[("C", "D", "07:00")])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--at 06:32", "Nothing happens"),
        ("--at 6 --withdraw U3", '--at: "6" is not a time of day'),
        ("--at 09:00 --withdraw U3", "the day is over: the last service arrives at 08:05"),
        ("--at 06:45 --withdraw U3", "U3 has finished by 06:45"),
        ("--at 06:32 --hold U33 60", 'no service "U33"; did you mean "U3"?'),
        ("--at 06:32 --hold U3 soon", '--hold: "soon" is not a duration'),
        ("--at 06:32 --hold U3 0", "must be above 0"),
        ("--at 06:32 --hold U3", "--hold: needs a service and a duration"),
        ("--at 06:32 --close B --until 07:00", "--close: needs two stations"),
        ("--at 06:32 --close B C", "--close: needs --until"),
        ("--at 06:32 --until 07:00", "--until: needs --close"),
        ("--at 06:32 --close B C --until 07:00 --until 07:10", "once for each --close"),
        ("--at 06:32 --close B E --until 07:00", '"E" is not a station'),
        ("--at 06:32 --close B B --until 07:00", "two different stations"),
        ("--at 06:32 --close B C --until 06:32", "cannot end at 06:32"),
        ("--at 06:32 --close B C --until 31:00", "24 hours at most"),
    ],
)
def test_refusals(recover, options, cause):
    status, output, errors = recover(*options.split())
    assert (status, output) == (2, "") and cause in errors


def test_times_after_midnight_run_on():
    later = {"departure": 17 * 3600, "arrival": 17 * 3600}
    services = [
        each.model_copy(update={key: getattr(each, key) + shift for key, shift in later.items()})
        for each in regular_day().services
    ]
    scenario, night = four_stations(), api.Plan(format=2, services=tuple(services))
    assert len(api.recover(scenario, night, "23:32", close=[("B", "C", "24:02")]).services) == 24 + 6
    with pytest.raises(api.InputError, match="write 24:02"):
        api.recover(scenario, night, "23:32", close=[("B", "C", "00:02")])
    with pytest.raises(api.InputError, match="write 24:10"):
        api.recover(scenario, night, "00:10", withdraw="U7")
