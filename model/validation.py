"""Turn pydantic's findings into messages that name the place and the cause."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, TypeVar, get_args

from pydantic import AfterValidator, BaseModel, ValidationError

from model.errors import InputError
from model.fields import DIRECTIONS, Count, did_you_mean

FORMAT = 1
MOST_FAULTS = 30

Record = TypeVar("Record", bound=BaseModel)

_CAUSES = {
    "greater_than": "must be above {gt:g}, not {input}",
    "greater_than_equal": "must be at least {ge:g}, not {input}",
    "less_than_equal": "must be at most {le:g}, not {input}",
    "finite_number": "must be a finite number, not {input}",
    "int_from_float": "must be a whole number, not {input}",
    "int_parsing": "must be a whole number, not {input}",
    "int_type": "must be a whole number, not {input}",
    "float_parsing": "must be a number, not {input}",
    "float_type": "must be a number, not {input}",
    "string_type": "must be text in quotes, not {input}",
    "string_too_long": "must have at most {max_length} characters",
    "bool_parsing": "must be true or false, not {input}",
    "bool_type": "must be true or false, not {input}",
    "tuple_type": "must be a list, not {input}",
    "model_type": "must be a table of keys and values, not {input}",
    "too_short": "must have at least {min_length} entries, not {actual_length}",
    "too_long": "must have at most {max_length} entries",
    "literal_error": "must be {expected}, not {input}",
    "missing": "is missing",
}


def _known_format(version: int) -> int:
    if version > FORMAT:
        raise ValueError(
            f"{version} is newer than this Turnback reads ({FORMAT}); update Turnback to open it"
        )
    return version


Format = Annotated[Count, AfterValidator(_known_format)]


def validated(kind: type[Record], data: Any, source: str = "") -> Record:
    """`data` as a `kind`, or an `InputError` that lists every fault, each led by `source`."""
    try:
        return kind.model_validate(data)
    except ValidationError as error:
        findings = [finding for finding in error.errors() if not _follows_from_another(finding)]
    # A newer file's unknown keys are not the user's mistakes.
    findings = [finding for finding in findings if finding["loc"] == ("format",)] or findings
    faults = list(
        dict.fromkeys(
            ": ".join(filter(None, (source, _place(finding["loc"], data), cause)))
            for finding in findings
            for cause in _causes(kind, finding)
        )
    )
    if len(faults) > MOST_FAULTS:
        faults[MOST_FAULTS:] = [f"and {len(faults) - MOST_FAULTS:,} more faults"]
    raise InputError(*faults)


def _follows_from_another(finding: Mapping[str, Any]) -> bool:
    """Pydantic also calls a list too short when it has dropped the list's faulty entries."""
    return finding["type"] == "too_short" and len(finding["input"]) >= finding["ctx"]["min_length"]


def _causes(kind: type[BaseModel], finding: Mapping[str, Any]) -> list[str]:
    if finding["type"] == "value_error":
        return str(finding["ctx"]["error"]).splitlines()
    if finding["type"] == "extra_forbidden":
        *tables, key = finding["loc"]
        return [f"is not a known key{did_you_mean(str(key), _keys_at(kind, tables))}"]
    wording = _CAUSES.get(finding["type"])
    if wording is None:
        return [finding["msg"]]
    return [wording.format(**finding.get("ctx", {}), input=_shown(finding["input"]))]


def _shown(value: Any) -> str:
    if isinstance(value, dict | list | tuple):
        return "a table" if isinstance(value, dict) else "a list"
    if value is None or value == "":
        return "empty"
    return f'"{value[:40]}"' if isinstance(value, str) else str(value)[:40]


def _place(path: tuple[int | str, ...], data: Any) -> str:
    """A path in the user's terms: `line > stations 3 (Cedar) > run`."""
    words: list[str] = []
    for step in path:
        if isinstance(step, int):
            data = data[step] if isinstance(data, list | tuple) and step < len(data) else None
            name = data.get("name") if isinstance(data, dict) else None
            words[-1] += f" {step + 1}" + (f" ({name[:40]})" if isinstance(name, str) and name else "")
        elif isinstance(data, dict) or step not in DIRECTIONS:
            data = data.get(step) if isinstance(data, dict) else None
            words.append(step)
    return " > ".join(words)


def _keys_at(kind: type[BaseModel], path: list[int | str]) -> list[str]:
    fields = {field.alias or name: field for name, field in kind.model_fields.items()}
    steps = [step for step in path if isinstance(step, str)]
    if not steps:
        return list(fields)
    return _keys_at(next(_records_in(fields[steps[0]].annotation)), list(steps[1:]))


def _records_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from _records_in(inner)
