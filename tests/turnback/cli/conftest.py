from typing import NamedTuple

import pytest

from model.formats.scenario_file import scenario_to_toml
from tests.lines import five_stations
from turnback.cli import main


class Outcome(NamedTuple):
    status: int
    output: str
    errors: str


@pytest.fixture
def turnback(capfd):
    """Runs a command in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main([str(argument) for argument in arguments])
        return Outcome(ending.value.code, *capfd.readouterr())

    return run


@pytest.fixture
def scenario_file(tmp_path):
    """Saves the five-station scenario, with any keys replaced."""

    def save(**tables):
        path = tmp_path / "five.toml"
        path.write_text(scenario_to_toml(five_stations(**tables)), encoding="utf-8")
        return path

    return save
