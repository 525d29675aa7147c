import subprocess
import sys
from pathlib import Path

import pytest

import model
import turnback
from tests.feeds import DAY, feed_files, zipped
from tests.fork import fork, fork_day, timetable


def test_the_front_door_offers_all_that_the_model_does_and_all_that_it_lists():
    assert all(getattr(turnback, name) is getattr(model, name) for name in model.__all__)
    assert all(hasattr(turnback, name) for name in turnback.__all__)
    assert not hasattr(turnback, "read_bytes")


def test_the_version_is_printed():
    command = [sys.executable, "-m", "turnback", "--version"]
    shown = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, check=True)
    assert shown.stdout.split() == ["turnback", turnback.__version__]


def test_a_feed_is_imported_and_checked(tmp_path):
    (tmp_path / "feed.zip").write_bytes(zipped(feed_files()))
    imported = turnback.import_gtfs(tmp_path / "feed.zip", "M1", DAY)
    assert (imported.trips, imported.plan.fleet, turnback.check(imported.scenario, imported.plan)) == (
        12,
        4,
        [],
    )
    assert imported.plan.services[0].calls[1] == turnback.Call("B", 21_720, 21_750)
    with pytest.raises(turnback.InputError, match="turnaround"):
        turnback.import_gtfs(tmp_path / "feed.zip", "M1", DAY, turnaround=-1)


def test_two_timetables_are_compared():
    three = timetable(*(each for each in fork_day().to_dict()["services"] if each["chain"] != 4))
    found = turnback.compare(fork(), fork_day(), three)
    assert [(found[side]["fleet"], found[side]["train_km"]) for side in ("left", "right")] == [
        (4, 32),
        (3, 22),
    ]
