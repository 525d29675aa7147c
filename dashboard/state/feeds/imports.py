"""The latest imports, a JSON file each under the hash of its content, so that they outlast a reload."""

import hashlib
import json
import re
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from model.core.fields import Format
from model.core.plan import Plan
from model.core.published import Published
from model.core.scenario import Scenario
from model.formats.data_folder import data_dir, write_atomically
from model.formats.gtfs import Imported
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.records import Frozen

MAX_KEPT = 8
_KEY = re.compile(r"[0-9a-f]{32}")


class KeptImport(Frozen):
    """`scenario` is as it was imported, whatever has been done to the one on screen since."""

    format: Format = 1
    scenario: Scenario
    published: Published
    assumptions: tuple[str, ...]
    blocks: int

    @property
    def plan(self) -> Plan:
        """The trips' parts on the main path."""
        services = [
            trip.model_dump()
            | {
                "origin": first.station,
                "departure": first.departure,
                "destination": last.station,
                "arrival": last.arrival,
            }
            for trip in self.published.trips
            for first, last in zip(trip.calls[:1], trip.calls[-1:], strict=True)
        ]
        return Plan.from_dict({"format": 2, "name": "Today", "services": services})


def keep(imported: Imported) -> str:
    """Gives the key for `load`. The oldest import makes room."""
    kept = KeptImport(
        scenario=imported.scenario,
        published=imported.published,
        assumptions=tuple(imported.assumptions),
        blocks=imported.blocks,
    )
    content = kept.model_dump_json(by_alias=True, exclude_none=True).encode()
    key = hashlib.sha256(content).hexdigest()[:32]
    try:
        write_atomically(_folder() / f"{key}.json", content)
        for old in [path for path in _newest_first() if path.stem != key][MAX_KEPT - 1 :]:
            old.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Turnback cannot write in {_folder()} ({error.strerror}).") from None
    return key


def load(key: str) -> KeptImport:
    path = _folder() / f"{key}.json"
    with suppress(OSError, ValueError, RecursionError):
        if _KEY.fullmatch(key) and path.is_file():
            return _read(path)
    raise InputError("That published timetable is no longer kept. Import it again on the Line screen.")


def listing() -> dict[str, KeptImport]:
    """Those that can be read, by key, newest first."""
    found = {}
    with suppress(OSError):
        for path in _newest_first():
            with suppress(InputError):
                found[path.stem] = load(path.stem)
    return found


def _folder() -> Path:
    return data_dir() / "imports"


def _newest_first() -> list[Path]:
    return sorted(_folder().glob("*.json"), key=lambda path: path.stat().st_mtime_ns, reverse=True)


@lru_cache(maxsize=MAX_KEPT)
def _read(path: Path) -> KeptImport:
    return validated(KeptImport, json.loads(path.read_bytes()), path.name)
