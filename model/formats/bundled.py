"""The files that come with Turnback."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries data/ and assets/ inside this package (see pyproject.toml); a checkout has them beside it.
_ROOT = _PACKAGE / "installed" if (_PACKAGE / "installed").is_dir() else _PACKAGE.parent
ASSETS = _ROOT / "assets"
DATA = _ROOT / "data"
DEFAULT_SCENARIO = "line4-b"


def bundled_scenarios() -> dict[str, Path]:
    return {path.stem: path for path in sorted(DATA.glob("*.toml"))}


def bundled_demands() -> dict[str, Path]:
    return {path.stem: path for path in sorted((DATA / "demand").glob("*.toml"))}
