"""Where Turnback keeps a user's data on this computer."""

import os
from pathlib import Path

from platformdirs import user_data_path


def data_dir() -> Path:
    """The folder that TURNBACK_HOME names, or else the system's usual one. It may not exist yet."""
    chosen = os.environ.get("TURNBACK_HOME")
    return Path(chosen).expanduser() if chosen else user_data_path("Turnback", appauthor=False)
