"""The latest imports, a JSON file each under the hash of its timetable, so that they outlast a reload."""

import hashlib
import json
import re
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from dashboard.state.imports.format_1 import ImportOfFormat1
from model.core.fields import Format, Name
from model.core.plan import Plan
from model.core.scenario import Scenario
from model.formats.data_folder import data_dir, write_atomically
from model.formats.importing.imported import Imported
from model.formats.plan_file import keep_timetable, timetable_at
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.records import Frozen

MAX_KEPT = 8

_KEY = re.compile(r"[0-9a-f]{32}")


class KeptImport(Frozen):
    """`scenario` is as it was imported, whatever has been done to the one on screen since.

    `timetable` is a reference from `keep_timetable`. It outlasts this record, as variants may name it.
    """

    format: Format = 2
    name: Name
    scenario: Scenario
    timetable: str
    doubts: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    blocks: int = 0

    @property
    def plan(self) -> Plan:
        return timetable_at(self.timetable)


def keep(imported: Imported, name: str | None = None) -> tuple[str, KeptImport]:
    """Gives the key for `load`, and the record, whose scenario names the timetable if it is of format 2."""
    # A file's name is part of the key, so that a day's own plan file does not replace that day and its notes.
    reference = keep_timetable(imported.plan, name or f"{imported.plan.title}.json")
    scenario, name = imported.scenario, name or imported.scenario.name
    kept = KeptImport(
        name=name,
        scenario=scenario if scenario.has_zone else scenario.changed(timetable=reference),
        timetable=reference,
        doubts=imported.doubts,
        assumptions=imported.assumptions,
        blocks=imported.blocks,
    )
    key = key_of(reference)
    try:
        write_atomically(
            _folder() / f"{key}.json", kept.model_dump_json(by_alias=True, exclude_none=True).encode()
        )
        for old in [path for path in _newest_first() if path.stem != key][MAX_KEPT - 1 :]:
            old.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Turnback cannot write in {_folder()} ({error.strerror}).") from None
    return key, kept


def key_of(timetable: str) -> str:
    """The key of the import that gave a scenario this `timetable`, if one did."""
    return hashlib.sha256(timetable.encode()).hexdigest()[:32]


def load(key: str) -> KeptImport | ImportOfFormat1:
    with suppress(OSError, ValueError, RecursionError):
        if _KEY.fullmatch(key):
            return _parsed((_folder() / f"{key}.json").read_bytes())
    raise InputError("That timetable is no longer kept. Import it again on the Line screen.")


def listing() -> dict[str, KeptImport | ImportOfFormat1]:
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
def _parsed(content: bytes) -> KeptImport | ImportOfFormat1:
    data = json.loads(content)
    if isinstance(data, dict) and data.get("format") == 1:
        return ImportOfFormat1(data)
    return validated(KeptImport, data)
