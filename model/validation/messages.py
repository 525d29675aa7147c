"""Turn pydantic's findings into messages that name the place and the cause."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from model.validation.errors import MAX_FAULTS, InputError
from model.validation.hidden_faults import hidden_faults, records_in
from model.validation.lengths import overlong_lists
from model.validation.phrases import did_you_mean
from model.validation.setting_names import Step, named_by_label, place_of

FORMAT = 2
# Stands for a value that a reader could not make out, and has already reported.
UNREADABLE = object()

Record = TypeVar("Record", bound=BaseModel)
Finding = Mapping[str, Any]

_BROKEN_TEXT = "holds a broken character; type it again"
_CAUSES = {
    "string_unicode": _BROKEN_TEXT,
    "int_parsing_size": "is too large",
    "dict_type": "must be a table of keys and values, not {input}",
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
# Wording a fault takes time, so those past this many are only counted.
_MAX_WORDED = 1000


def known_format(version: int) -> int:
    if version > FORMAT:
        raise ValueError(
            f"{version} is newer than this Turnback reads ({FORMAT}); update Turnback to open it"
        )
    return version


def validated(kind: type[Record], data: Any, source: str = "", reported: Sequence[str] = ()) -> Record:
    """`data` as a `kind`, or an `InputError` with the `reported` faults and its own, each led by `source`."""
    # The faults of a file, whose name has an ending, keep its keys even in the page.
    with named_by_label(False) if "." in source else nullcontext():
        return _validated(kind, data, source, reported)


def _validated(kind: type[Record], data: Any, source: str, reported: Sequence[str]) -> Record:
    for path, most in overlong_lists(kind, data):
        raise InputError(*reported, _worded(source, _place(path, data), f"must have at most {most} entries"))
    try:
        record = kind.model_validate(data)
    except UnicodeEncodeError:  # pydantic cannot quote half of a character, which JSON can hold
        raise InputError(*reported, _worded(source, f"a value {_BROKEN_TEXT}")) from None
    except ValidationError as error:
        raise InputError(*_faults(kind, data, source, reported, error.errors())) from None
    if reported:
        raise InputError(*_faults(kind, data, source, reported, []))
    return record


def _faults(
    kind: type[BaseModel], data: Any, source: str, reported: Sequence[str], findings: Sequence[Finding]
) -> list[str]:
    newer = [finding for finding in findings if _is_newer_format(finding)]
    if newer:  # then unknown keys are not the user's mistakes
        reported, findings = (), newer
    own = [finding for finding in findings if not _follows_from_another(finding)]
    own, unworded = own[:_MAX_WORDED], len(own[_MAX_WORDED:])
    causes = [(finding["loc"], cause) for finding in own for cause in _causes(kind, finding)]
    if not newer and len(causes) < MAX_FAULTS:
        causes += hidden_faults(kind, data)
    faults = [*reported, *dict.fromkeys(_worded(source, _place(path, data), cause) for path, cause in causes)]
    if len(faults) > MAX_FAULTS:
        faults[MAX_FAULTS:] = [f"and {len(faults) + unworded - MAX_FAULTS:,} more faults"]
    return faults


def _worded(*parts: str) -> str:
    return ": ".join(filter(None, parts)).encode(errors="replace").decode()


def _is_newer_format(finding: Finding) -> bool:
    version = finding["input"]
    return finding["loc"][-1:] == ("format",) and isinstance(version, int | float) and version >= FORMAT + 1


def _follows_from_another(finding: Finding) -> bool:
    if finding["input"] is UNREADABLE:
        return True
    # Pydantic also calls a list too short when it has dropped the list's faulty entries.
    return finding["type"] == "too_short" and len(finding["input"]) >= finding["ctx"]["min_length"]


def _causes(kind: type[BaseModel], finding: Finding) -> list[str]:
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
    if isinstance(value, float):
        return f"{value:.12g}"
    return f'"{value[:40]}"' if isinstance(value, str) else str(value)[:40]


def _place(path: tuple[int | str, ...], data: Any) -> str:
    """A path in the user's terms: `line > stations 3 (Cedar) > run`."""
    words: list[Step] = []
    for step in path:
        if isinstance(step, int) and words:
            data = data[step] if isinstance(data, list | tuple) and step < len(data) else None
            name = data.get("name") if isinstance(data, dict) else None
            number, named = f" {step + 1}", f" ({name[:40]})" if isinstance(name, str) and name else ""
            key, own = words[-1]
            words[-1] = Step(key, own + number + named) if own else Step(key + number, named)
        elif isinstance(data, dict):  # any other step leads into a value that was written in short
            data = data.get(step)
            is_area = words[-1:] == [Step("headways")]
            words.append(Step(own=str(step)) if is_area else Step(str(step)))
    return place_of(words)


def _keys_at(kind: type[BaseModel], path: list[int | str]) -> list[str]:
    fields = {field.alias or name: field for name, field in kind.model_fields.items()}
    steps = [step for step in path if isinstance(step, str)]
    # Any other step is a name of the user's own, such as an area's among the headways.
    if not steps or steps[0] not in fields:
        return list(fields)
    inner = next(records_in(fields[steps[0]].annotation), None)
    return _keys_at(inner, list(steps[1:])) if inner else []
