import json

import pytest

from model.formats.plan_file import dump_plan, load_plan, plan_from_text
from model.validation.errors import InputError
from tests.lines import five_station_plan


# Windows PowerShell saves redirected output as UTF-16.
@pytest.mark.parametrize("encoding", ["ascii", "utf-16"])
def test_a_saved_plan_reads_back(tmp_path, encoding):
    path = tmp_path / "plan.json"
    path.write_text(dump_plan(five_station_plan()), encoding=encoding)
    assert load_plan(path) == five_station_plan()


def test_the_file_has_the_promised_keys():
    data = json.loads(dump_plan(five_station_plan()))
    assert data["format"] == 1
    assert data.keys() >= {"strategy", "status", "deviation", "pull_outs", "fleet", "objective", "bound"}
    assert data["services"][0] == {
        "id": "U0",
        "direction": "up",
        "origin": "Alder",
        "destination": "Elm",
        "departure": 21_600,
        "arrival": 22_170,
        "chain": 1,
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format": 1,', "cannot be read as a plan file"),
        ("[]", "must be a table"),
        ('{"plans": []}', "holds several plans"),
        ('{"format": 3}', "update Turnback"),
    ],
)
def test_what_is_not_a_plan_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        plan_from_text(text)
