import pytest

from model.formats.plan_file import dump_plan
from tests.lines import five_station_plan


@pytest.fixture
def plan_file(tmp_path):
    path = tmp_path / "plan.json"
    path.write_text(dump_plan(five_station_plan()))
    return path


def test_a_sound_plan_passes(turnback, scenario_file, plan_file):
    status, output, _ = turnback("check", scenario_file(), plan_file)
    assert status == 0
    assert "keeps every rule: fleet 6, pull-outs 6, deviation 0 s" in output


def test_each_broken_rule_is_listed(turnback, scenario_file, plan_file):
    strict = scenario_file(limits={"max_fleet": 5, "turnaround": [120, 600]})
    status, output, _ = turnback("check", strict, plan_file)
    assert status == 1
    assert "breaks 2 rules" in output
    assert "max-fleet: the plan needs 6 trains" in output
    assert output.count("turnaround: in chain") == 6


def test_text_from_a_plan_cannot_steer_the_terminal(turnback, scenario_file, plan_file):
    plan_file.write_text(plan_file.read_text().replace('"Elm"', r'"[/b]\u001b[2J"', 1))
    assert '"[/b]?[2J"' in turnback("check", scenario_file(), plan_file).output
