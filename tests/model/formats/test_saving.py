import os

import pytest

from model.formats.saving import check_writable, save
from model.validation.errors import InputError


def test_a_file_is_replaced_and_no_draft_is_left(tmp_path):
    path = tmp_path / "graph.svg"
    path.write_bytes(b"old")
    check_writable(path)
    assert path.read_bytes() == b"old"
    save(path, b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"new"]


def test_a_full_disk_leaves_the_earlier_file(tmp_path, monkeypatch):
    def fill_disk(_descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "graph.svg"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fill_disk)
    with pytest.raises(InputError, match=r"graph\.svg: cannot be written \(No space"):
        save(path, b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]
