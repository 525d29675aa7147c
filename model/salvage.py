"""Find the faults that others hide: pydantic skips a record's cross-checks once any field of it fails."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel, TypeAdapter

from model.fields import CrossChecked, EachWay

Place = tuple[int | str, ...]


def records_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from records_in(inner)


def hidden_faults(kind: type[BaseModel], data: Any, faulty: set[Place]) -> list[tuple[Place, str]]:
    """What the cross-checks say of the sound parts of `data`, given the places of its known faults."""
    spoilt = {place[:depth] for place in faulty for depth in range(len(place) + 1)}
    found: list[tuple[Place, str]] = []

    def salvaged(kind: type[BaseModel], table: Any, place: Place) -> BaseModel:
        """The record without its faulty fields."""
        record = kind.model_construct()
        if not isinstance(table, dict):
            vars(record).clear()
            return record
        for name, field in kind.model_fields.items():
            key = field.alias or name
            value, at, inner = table.get(key), (*place, key), next(records_in(field.annotation), None)
            if at not in spoilt:
                if key in table:
                    vars(record)[name] = _reader(kind, name).validate_python(value)
            elif inner and inner is field.annotation and not issubclass(inner, EachWay):
                vars(record)[name] = salvaged(inner, value, at)
            elif inner and (at not in faulty) and isinstance(value, list | tuple) and _is_list(kind, name):
                vars(record)[name] = tuple(salvaged(inner, row, (*at, n)) for n, row in enumerate(value))
            else:
                vars(record).pop(name, None)
        found.extend((place, fault) for fault in _faults_so_far(record))
        return record

    salvaged(kind, data, ())
    return found


def _faults_so_far(record: BaseModel) -> Iterator[str]:
    """Each check runs until it needs a field that is not there."""
    for check in record.cross_checks() if isinstance(record, CrossChecked) else ():
        with suppress(AttributeError):
            yield from check


def _is_list(kind: type[BaseModel], name: str) -> bool:
    annotation = kind.model_fields[name].annotation
    return any(Ellipsis in get_args(each) for each in (annotation, *get_args(annotation)))


@cache
def _reader(kind: type[BaseModel], name: str) -> TypeAdapter[Any]:
    return TypeAdapter(kind.model_fields[name].rebuild_annotation())
