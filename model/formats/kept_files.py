"""Uploaded files, kept on this computer under the hash of their content."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path

from model.formats.data_folder import data_dir, write_atomically
from model.formats.text import LARGEST_FILE, refuse_oversize
from model.validation.errors import InputError
from model.validation.setting_names import place

# The name is only ever shown; the hash alone finds the file.
_REFERENCE = re.compile(r"upload:([0-9a-f]{32}):(.{1,100})")


def is_kept(reference: str) -> bool:
    """Whether this has the form that `KeptFiles.keep` returns, and so names no path."""
    return _REFERENCE.fullmatch(reference) is not None


@dataclass(frozen=True)
class KeptFiles:
    """The uploads to which a scenario's `key` refers. The `folder`'s name is numbered as a format."""

    folder: str
    key: str

    def keep(self, data: bytes, name: str) -> str:
        """Store a file, and return the reference to it."""
        shown = "".join(filter(str.isprintable, re.split(r"[/\\]", name)[-1])).strip()[-100:] or "upload"
        refuse_oversize(data, shown, LARGEST_FILE)
        digest = hashlib.sha256(data).hexdigest()[:32]
        path = data_dir() / self.folder / digest
        try:
            # Waiting for the disk would be felt in each edit, which keeps the same settings again.
            if not (path.is_file() and path.read_bytes() == data):
                write_atomically(path, data)
        except OSError as error:
            raise InputError(f"{shown}: cannot be kept in {path.parent} ({error.strerror})") from None
        return f"upload:{digest}:{shown}"

    def find(self, reference: str) -> tuple[Path, str]:
        """Where an upload is stored, and the name that it came with."""
        _, digest, name = reference.split(":", 2)
        path = data_dir() / self.folder / digest
        if not path.is_file():
            raise InputError(
                f'{place(self.key)}: the uploaded file "{name}" is not on this computer; '
                "upload it again, or name the file itself in the scenario"
            )
        return path, name
