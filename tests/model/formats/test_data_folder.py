import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from model.formats.data_folder import write_atomically

DIES_IN_MID_SAVE = """
import os, pathlib, sys
from model.formats.data_folder import write_atomically
os.fsync = lambda _: os._exit(9)
write_atomically(pathlib.Path(sys.argv[1]), b"new")
"""


def test_a_process_that_dies_in_mid_save_leaves_the_old_file(tmp_path):
    path = tmp_path / "variant.json"
    path.write_bytes(b"old")
    died = subprocess.run(
        [sys.executable, "-c", DIES_IN_MID_SAVE, path], cwd=Path(__file__).parents[3], check=False
    )
    assert died.returncode == 9
    assert [each.read_bytes() for each in tmp_path.glob("*.json")] == [b"old"]


def test_a_full_disk_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full(_):
        raise OSError("no space left")

    path = tmp_path / "variant.json"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="no space"):
        write_atomically(path, b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def test_a_file_that_another_process_holds_is_waited_for_but_not_for_ever(tmp_path, monkeypatch):
    def replace(draft, path):
        if refusals:
            raise refusals.pop()
        os.replace(draft, path)  # noqa: PTH105

    path = tmp_path / "variant.json"
    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(time, "sleep", lambda _: None)
    refusals = [PermissionError("in use")] * 2
    write_atomically(path, b"old")
    refusals = [PermissionError("in use")] * 100
    with pytest.raises(PermissionError, match="in use"):
        write_atomically(path, b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]
