"""Run the cross-checks of a record that has a faulty field, which pydantic would skip."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel, TypeAdapter

from model.validation.records import CrossChecked, Shorthand

_MAX_ENTRIES = 500  # no longer list has cross-checks

KeyPath = tuple[int | str, ...]


def records_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from records_in(inner)


def hidden_faults(kind: type[BaseModel], data: Any) -> list[tuple[KeyPath, str]]:
    """What the cross-checks say of the sound parts of `data`."""
    found: list[tuple[KeyPath, str]] = []
    _salvaged(kind, data, (), found)
    return found


def _salvaged(
    kind: type[BaseModel], table: Any, place: KeyPath, found: list[tuple[KeyPath, str]]
) -> BaseModel:
    """The record without its faulty fields. Its faults, and those of records within it, join `found`."""
    record = kind.model_construct()
    fields = vars(record)
    if not isinstance(table, dict):
        fields.clear()
        return record
    for name, field in kind.model_fields.items():
        if (key := field.alias or name) not in table:
            continue
        value, at, inner = table[key], (*place, key), next(records_in(field.annotation), None)
        try:
            fields[name] = _reader(kind, name).validate_python(value)
        except ValueError:
            fields.pop(name, None)
            if inner is None or issubclass(inner, Shorthand):
                continue
            if not get_args(field.annotation):
                fields[name] = _salvaged(inner, value, at, found)
            elif isinstance(value, list | tuple) and 0 < len(value) <= _MAX_ENTRIES:
                fields[name] = tuple(_salvaged(inner, row, (*at, n), found) for n, row in enumerate(value))
    found += [(place, fault) for fault in _faults_so_far(record)]
    return record


def _faults_so_far(record: BaseModel) -> Iterator[str]:
    """Each check runs until it needs a field that is not there."""
    for check in record.cross_checks() if isinstance(record, CrossChecked) else ():
        with suppress(AttributeError):
            yield from check


@cache
def _reader(kind: type[BaseModel], name: str) -> TypeAdapter[Any]:
    return TypeAdapter(kind.model_fields[name].rebuild_annotation())
