"""Uploaded demand files, kept on this computer under the hash of their content."""

import hashlib
import re
from pathlib import Path

from model.formats.data_folder import data_dir, write_atomically
from model.formats.text import LARGEST_FILE, refuse_oversize
from model.validation.errors import InputError

# The name is only ever shown; the hash alone finds the file.
_REFERENCE = re.compile(r"upload:([0-9a-f]{32}):(.{1,100})")
_FOLDER = "demand-1"  # numbered as a format


def keep_demand(data: bytes, name: str) -> str:
    """Store an uploaded file, and return the reference to it for a scenario's `passengers.demand`."""
    shown = "".join(filter(str.isprintable, re.split(r"[/\\]", name)[-1])).strip()[-100:] or "demand"
    refuse_oversize(data, shown, LARGEST_FILE)
    digest = hashlib.sha256(data).hexdigest()[:32]
    path = data_dir() / _FOLDER / digest
    try:
        write_atomically(path, data)
    except OSError as error:
        raise InputError(f"{shown}: cannot be kept in {path.parent} ({error.strerror})") from None
    return f"upload:{digest}:{shown}"


def is_kept(reference: str) -> bool:
    """Whether this has the form that `keep_demand` returns, and so names no path."""
    return _REFERENCE.fullmatch(reference) is not None


def kept_file(reference: str) -> tuple[Path, str]:
    """Where an upload is stored, and the name that it came with."""
    _, digest, name = reference.split(":", 2)
    path = data_dir() / _FOLDER / digest
    if not path.is_file():
        raise InputError(
            f'passengers > demand: the uploaded file "{name}" is not on this computer; '
            "upload it again, or name the file itself in the scenario"
        )
    return path, name
