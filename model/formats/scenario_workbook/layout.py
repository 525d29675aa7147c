"""Where each field of a scenario stands in its workbook. A new field finds its place by itself."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, get_args, get_origin, get_type_hints

from model.core.branches import Branch
from model.core.fields import EachWay, PositiveSeconds, Seconds, TimeOfDay
from model.core.format_keys import KEYS
from model.core.scenario import Scenario
from model.validation.records import Frozen

SETTINGS, STATIONS, BRANCHES, DEMAND = "Settings", "Stations", "Branches", "Demand"
EMPTY_LIST = "(none)"


@dataclass(frozen=True)
class Key:
    """A field: its path in `Scenario.to_dict()`, and all the types that its annotation is made of."""

    path: tuple[str, ...]
    types: tuple[Any, ...]

    @property
    def label(self) -> str:
        return " > ".join(self.path)

    @property
    def is_duration(self) -> bool:
        return Seconds in self.types or PositiveSeconds in self.types

    @property
    def is_clock(self) -> bool:
        return TimeOfDay in self.types

    @property
    def is_list(self) -> bool:
        return any(get_origin(each) is tuple for each in self.types)

    @property
    def is_each_way(self) -> bool:
        return any(_is_a(each, EachWay) for each in self.types)

    @property
    def runs_on(self) -> bool:
        """Whether it is a list of any length, and not a pair."""
        return ... in self.types

    @property
    def is_by_area(self) -> bool:
        return any(get_origin(each) is dict for each in self.types)

    @property
    def holds_own_names(self) -> bool:
        """Whether its record has names that the user chose for patterns or areas."""
        return self.is_list and not self.is_duration

    def columns(self, areas: Sequence[str] = ()) -> tuple[str, ...]:
        """Its headings on a sheet of records."""
        if self.is_by_area:
            return tuple(f"headway{way} > {area}" for area in areas for way in ("", "_down"))
        if self.is_list and not self.runs_on:
            return (f"{self.label}_least", f"{self.label}_most") if self.is_duration else ("from", "to")
        return (self.label, f"{self.label}_down") if self.is_each_way else (self.label,)

    @property
    def record(self) -> type[Frozen] | None:
        return next((each for each in self.types if _is_a(each, Frozen) and not _is_a(each, EachWay)), None)


def keys_of(
    kind: type[Frozen], version: int | None, table: str = "", path: tuple[str, ...] = ()
) -> Iterator[Key]:
    """The fields of a record in one format, or in any, and those of the single records within it."""
    hints = get_type_hints(kind, include_extras=True)
    for name, field in kind.model_fields.items():
        key = Key((*path, field.alias or name), tuple(_types_in(hints[name])))
        if version and KEYS.get((table, name), (version,))[0] != version:
            continue
        if key.record and not key.is_list:
            yield from keys_of(key.record, version, name, key.path)
        else:
            yield key


def setting_keys(version: int | None = None) -> list[Key]:
    """Each has a row on the Settings sheet."""
    return [key for key in keys_of(Scenario, version) if not key.record]


def record_sheets(version: int) -> dict[str, tuple[str, list[Key]]]:
    """A sheet for each `[[table]]` of the scenario file: by its name, the table's key and its columns.

    Branches, which hold stations, have a sheet of another kind.
    """
    return {
        f"{key.label.capitalize()}s": (key.label, list(keys_of(key.record, version, key.label)))
        for key in keys_of(Scenario, version)
        if key.record and len(key.path) == 1 and key.record is not Branch
    }


def _types_in(annotation: Any) -> Iterator[Any]:
    yield annotation
    each_way = _is_a(annotation, EachWay)
    for inner in annotation.__pydantic_generic_metadata__["args"] if each_way else get_args(annotation):
        yield from _types_in(inner)


def _is_a(annotation: Any, kind: type) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, kind)
