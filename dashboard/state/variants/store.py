"""The saved variants: a JSON file each, under a random key, so that no name is ever part of a path."""

import json
import re
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import NamedTuple

from dashboard.reporting.comparing.side import PHRASES
from dashboard.state.variants.variant import Variant
from model.core.fields import LONGEST_NAME
from model.formats.data_folder import data_dir, when_free, write_atomically
from model.formats.text import decode, read_bytes
from model.validation.errors import InputError
from model.validation.messages import validated

_KEY = re.compile(r"[^/\\:\0]{1,200}")
# Two tabs may save under one name at one moment.
_changing = threading.Lock()


class Listing(NamedTuple):
    """Variants by key, newest first, and a sentence for each file that cannot be read."""

    variants: dict[str, Variant]
    faults: list[str]


def folder(*, deleted: bool = False) -> Path:
    return data_dir() / "variants" / ("deleted" if deleted else "")


def listing(*, deleted: bool = False) -> Listing:
    variants, faults = {}, []
    for path in sorted(folder(deleted=deleted).glob("*.json")):
        try:
            variants[path.stem] = _read(path)
        except InputError as error:
            faults.append(error.faults[0])
    return Listing(dict(sorted(variants.items(), key=lambda item: item[1].saved, reverse=True)), faults)


def load(key: str) -> Variant:
    return _read(_existing(key))


def save(variant: Variant) -> str:
    """Add a variant, and give its key. It never replaces another: a name that is taken gets a number."""
    key = uuid.uuid4().hex
    with _change():
        _write(key, variant)
    return key


def rename(key: str, name: str) -> None:
    with _change():
        _write(key, validated(Variant, dict(load(key)) | {"name": name}))


def delete(key: str) -> None:
    """Set a variant aside, from where `restore` brings it back."""
    with _change():
        path = _existing(key)
        folder(deleted=True).mkdir(exist_ok=True)
        when_free(lambda: path.replace(folder(deleted=True) / path.name))


def restore(key: str) -> None:
    with _change():
        path = _existing(key, deleted=True)
        _write(key, _read(path))
        when_free(path.unlink)


def remove(key: str) -> None:
    """Erase a deleted variant for good. Its timetables and demand stay: tabs and links may name them too."""
    with _change():
        when_free(_existing(key, deleted=True).unlink)


@contextmanager
def _change() -> Iterator[None]:
    try:
        with _changing:
            yield
    except OSError as error:
        raise InputError(f"Turnback cannot write in {folder()} ({error.strerror}).") from None


def _existing(key: str, *, deleted: bool = False) -> Path:
    path = folder(deleted=deleted) / f"{key}.json"
    if not (_KEY.fullmatch(key) and path.is_file()):
        raise InputError("That variant is no longer there. It may have been changed in another tab.")
    return path


def _write(key: str, variant: Variant) -> None:
    taken = {other.name for each, other in listing().variants.items() if each != key} | PHRASES.keys()
    named = variant.model_copy(update={"name": _free_name(variant.name, taken)})
    text = named.model_dump_json(by_alias=True, exclude_none=True)
    write_atomically(folder() / f"{key}.json", f"{text}\n".encode())


def _free_name(name: str, taken: set[str]) -> str:
    numbered = (f"{name[: LONGEST_NAME - 8]} ({number})" for number in count(2))
    return next(each for each in numbered if each not in taken) if name in taken else name


def _read(path: Path) -> Variant:
    return _parsed(read_bytes(path), path.name)


@lru_cache(maxsize=128)
def _parsed(data: bytes, source: str) -> Variant:
    text = decode(data, source)
    try:
        content = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{source}: is damaged, and cannot be read as a variant") from None
    return validated(Variant, content, source)
