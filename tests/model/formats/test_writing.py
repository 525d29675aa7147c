from pathlib import Path

import pytest

from model.errors import InputError
from model.formats.writing import check_writable, write_atomically


def test_a_file_is_replaced_and_no_draft_is_left(tmp_path):
    path = tmp_path / "graph.svg"
    path.write_bytes(b"old")
    check_writable(path)
    assert path.read_bytes() == b"old"
    write_atomically(path, b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"new"]


def test_a_full_disk_leaves_the_earlier_file(tmp_path, monkeypatch):
    def fill_disk(draft, _content):
        draft.write_text("half")
        raise OSError(28, "No space left on device")

    path = tmp_path / "graph.svg"
    path.write_bytes(b"old")
    monkeypatch.setattr(Path, "write_bytes", fill_disk)
    with pytest.raises(InputError, match=r"graph\.svg: cannot be written \(No space"):
        write_atomically(path, b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]
