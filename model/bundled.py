"""The files that come with Turnback."""

from pathlib import Path

DATA = Path(__file__).resolve().parent.parent / "data"
DEFAULT_SCENARIO = "line4-b"


def bundled_scenarios() -> dict[str, Path]:
    return {path.stem: path for path in sorted(DATA.glob("*.toml"))}
