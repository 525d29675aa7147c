"""Find a list that is too long before validating it. Pydantic would first gather every entry's faults."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel

Path = tuple[str | int, ...]


class _Field(NamedTuple):
    key: str
    most: int | None
    records: tuple[type[BaseModel], ...]


def overlong_lists(kind: type[BaseModel], data: Any, path: Path = ()) -> Iterator[tuple[Path, int]]:
    """The place and the limit of each."""
    for key, most, records in _fields(kind) if isinstance(data, dict) else ():
        value = data.get(key)
        if not isinstance(value, list):
            for record in records:
                yield from overlong_lists(record, value, (*path, key))
        elif most is not None and len(value) > most:
            yield (*path, key), most
        else:
            for record in records:
                for at, entry in enumerate(value):
                    yield from overlong_lists(record, entry, (*path, key, at))


@cache
def _fields(kind: type[BaseModel]) -> list[_Field]:
    """Those that have a limit on their entries, or hold records."""
    fields = []
    for name, field in kind.model_fields.items():
        most = next((rule.max_length for rule in field.metadata if hasattr(rule, "max_length")), None)
        fields.append(_Field(field.alias or name, most, tuple(_records(field.annotation))))
    return [field for field in fields if field.most is not None or field.records]


def _records(annotation: Any) -> Iterator[type[BaseModel]]:
    if arguments := get_args(annotation):
        for argument in arguments:
            yield from _records(argument)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
