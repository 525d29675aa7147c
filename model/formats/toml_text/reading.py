"""The tables of a scenario file's text."""

import re
import tomllib
from typing import Any

from model.core.clock import duration
from model.formats.toml_text.mending import PATH_KEYS, mended
from model.validation.errors import InputError
from model.validation.phrases import some

_LINE = re.compile(r"\(at line (\d+), column (\d+)\)")
_CONTROL = re.compile(r"[\x01-\x1f]")
_SHOWN_LETTERS = 80
_LEAST_LIKELY_HEADWAY = 30
_PATH_CURE = 'write a path with forward slashes, like "data/new.csv"'


def read_toml(text: str, source: str) -> tuple[dict[str, Any], list[str]]:
    """The tables, and a note on each kind of repair. Valid TOML is never mended. Raises `InputError`."""
    repairs: dict[str, list[int]] = {}
    try:
        try:
            tables = tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            if text.lstrip().startswith("{"):
                raise InputError(
                    f"{source}: looks like JSON, such as a plan; a scenario file is TOML"
                ) from None
            text, repairs = mended(text)
            tables = tomllib.loads(text)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{source}: cannot be read as a scenario file (TOML): {_cause(error, text)}"
        ) from None
    _refuse_mangled_paths(tables, text, source)
    notes = [f"{source}, {_lines(lines)}: {repair}." for repair, lines in repairs.items()]
    return tables, notes + _headways_meant_as_minutes(tables, source)


def _headways_meant_as_minutes(tables: dict[str, Any], source: str) -> list[str]:
    """A bare number stays seconds, however unlikely, so it is only pointed out."""
    intervals = tables.get("interval")
    for number, interval in enumerate(intervals if isinstance(intervals, list) else (), start=1):
        for key in ("area1_headway", "area2_headway", "headways") if isinstance(interval, dict) else ():
            if small := [each for each in _numbers(interval.get(key)) if 0 < each < _LEAST_LIKELY_HEADWAY]:
                return [
                    f"{source}: interval {number} > {key}: {small[0]} means seconds. "
                    f'For minutes, write "{duration(60 * small[0])}".'
                ]
    return []


def _numbers(value: Any, depth: int = 2) -> list[int]:
    """Those of a headway, which may be given by area and by direction."""
    if isinstance(value, dict) and depth:
        return [number for inner in value.values() for number in _numbers(inner, depth - 1)]
    return [value] if type(value) is int else []


def _lines(numbers: list[int]) -> str:
    distinct = [str(number) for number in dict.fromkeys(numbers)]
    return f"line{'s' * (len(distinct) > 1)} {some(distinct)}"


def _cause(error: Exception, text: str) -> str:
    lines, found = text.rstrip().split("\n"), _LINE.search(str(error))
    if not isinstance(error, tomllib.TOMLDecodeError):
        return "a number is too long, or brackets are nested too deeply"
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1]
    at = int(found[2]) - 1 if found else len(line)
    shown = line[max(0, at - _SHOWN_LETTERS) : at + _SHOWN_LETTERS]
    cure = _cure(str(error), line[max(0, at - _SHOWN_LETTERS) : at], line[at : at + _SHOWN_LETTERS])
    return f"line {number} ({''.join(filter(str.isprintable, shown)).strip()}): {cure}"


def _cure(complaint: str, before: str, after: str) -> str:
    """By the parser's `complaint`, and the text on each side of the place where it stopped."""
    if re.search("overwrite|twice|Duplicate|redefine|immutable", complaint):
        return "this is given twice; keep one of the two"
    if found := re.search(r"= *(\d{1,3}),(\d{3})\b", before + after):
        return f"{found[1]},{found[2]} has two readings; write {found[1]}{found[2]} or {found[1]}.{found[2]}"
    if "\\" in before + after:
        return f"a backslash has a special meaning here; {_PATH_CURE}"
    if re.search('Illegal character|Unterminated|invalid character|Expected "\'"', complaint):
        return 'close the text with a straight quotation mark (") on the same line'
    if "Invalid value" in complaint and not after.partition("#")[0].strip():
        return "a value or a closing bracket is missing"
    is_word = re.search(r"= *[-+]?[\d.]+ *$", before) and not re.match(r"[\w-]+ *=|$", after)
    if "Invalid value" in complaint or is_word:
        return 'write a number like 0.8, with no unit, and any text in straight quotation marks, like "2 min"'
    if "Unclosed" in complaint:
        return "a comma or a closing bracket is missing, here or at the end of the line before"
    if "Expected newline" in complaint:
        return 'give each setting a line of its own, and write a quotation mark inside text as \\"'
    return "write a setting as key = value, a heading as [name], and a remark after #"


def _refuse_mangled_paths(tables: dict[str, Any], text: str, source: str) -> None:
    """In "data\\new.csv", valid TOML has a line break and no backslash."""
    for table in (tables, tables.get("line"), tables.get("passengers")):
        for key in PATH_KEYS if isinstance(table, dict) else ():
            if table and isinstance(path := table.get(key), str) and _CONTROL.search(path):
                found = re.search(rf"^[^#\n]*\b{key}\W{{1,20}}[^\n\\]{{0,300}}\\", text, re.MULTILINE)
                line = f"line {text.count(chr(10), 0, found.end()) + 1}: " if found else ""
                raise InputError(
                    f"{source}: {line}{key}: a backslash and the letter after it were read as a special "
                    f"character, such as a line break; {_PATH_CURE}"
                )
