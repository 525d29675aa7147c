"""Where Turnback keeps a user's data on this computer."""

import os
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

_SECONDS_BETWEEN_TRIES = (0.01, 0.03, 0.1, 0.3, 0.6)


def data_dir() -> Path:
    """The folder that TURNBACK_HOME names, or else the system's usual one. It may not exist yet."""
    chosen = os.environ.get("TURNBACK_HOME")
    return Path(chosen).expanduser() if chosen else user_data_path("Turnback", appauthor=False)


def write_atomically(path: Path, data: bytes) -> None:
    """Write a file, and its folders, so that a reader or a crash finds it whole or as it was before."""
    draft = path.with_name(f"{uuid.uuid4().hex}.part")
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        when_free(lambda: draft.replace(path))
    finally:
        with suppress(OSError):
            draft.unlink()


def when_free(change: Callable[[], object]) -> None:
    """Move or remove a file. Windows refuses while another process, such as a virus scanner, has it open."""
    for seconds in _SECONDS_BETWEEN_TRIES:
        with suppress(PermissionError):
            change()
            return
        time.sleep(seconds)
    change()
