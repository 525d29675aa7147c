"""Write a file whole or not at all."""

import os
import uuid
from contextlib import suppress
from pathlib import Path

from model.errors import InputError


def write_atomically(path: Path, content: bytes) -> None:
    """A failure or an interruption leaves any earlier file as it was."""
    # A link is written through, not replaced.
    target = Path(os.path.realpath(path))
    draft = _draft_beside(target)
    try:
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def check_writable(path: Path) -> None:
    """Raise the `InputError` that writing would, before any time is spent on the content."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: is a folder, not a file")
        if not path.parent.is_dir():
            raise InputError(f"{path}: there is no folder {path.parent}")
        if path.exists():
            # Fails if it is read-only, or if another program holds it, as Excel does.
            path.open("ab").close()
        draft = _draft_beside(path)
        draft.touch()
        draft.unlink()
    except OSError as error:
        raise _unwritable(path, error) from None


def _draft_beside(path: Path) -> Path:
    return path.with_name(f"{uuid.uuid4().hex}.part")


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(f"{path}: cannot be written ({error.strerror})")
