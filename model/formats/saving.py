"""Save a file where the user asked, or say why not."""

import os
import uuid
from pathlib import Path

from model.formats.data_folder import write_atomically
from model.validation.errors import InputError


def save(path: Path, content: bytes) -> None:
    try:
        # A link is written through, not replaced.
        write_atomically(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise _unwritable(path, error) from None


def check_writable(path: Path) -> None:
    """Raise the `InputError` that saving would, before any time is spent on the content."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: is a folder, not a file")
        if not path.parent.is_dir():
            raise InputError(f"{path}: there is no folder {path.parent}")
        if path.exists():
            # Fails if it is read-only, or if another program holds it, as Excel does.
            path.open("ab").close()
        trial = path.with_name(f"{uuid.uuid4().hex}.part")
        trial.touch()
        trial.unlink()
    except OSError as error:
        raise _unwritable(path, error) from None


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(f"{path}: cannot be written ({error.strerror})")
