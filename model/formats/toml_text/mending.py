"""Undo what a word processor, a keyboard or a Windows path does to TOML. Only for text that does not parse.

Lines keep their numbers, and the text of strings and comments is kept.
"""

import re
import tomllib
import unicodedata

PATH_KEYS = ("stations", "demand", "timetable")

_DOUBLE, _SINGLE = '"“”„‟«»＂″「」', "'‘’‚＇"
_SIGNS = dict(zip("＝，、［］【】｛｝＃", "=,,[][]{}#", strict=True))
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff\xad"
_SPACE = re.compile(rf"(?:[^\S\n]|[{_INVISIBLE}])+")
_LONG_STRING = re.compile(r'"""(?:[^"\\]|\\.|"(?!""))*+"{3,5}|' r"'''.*?'{3,5}", re.DOTALL)
_STRING = re.compile(r'"(?:[^"\\\n]|\\.)*+"|' r"'[^'\n]*'")
_BARE = re.compile(rf"[^\s=,\[\]{{}}#{''.join(_SIGNS)}{_DOUBLE}{_SINGLE}{_INVISIBLE}]+")
_VALUE_ENDS = r"(?=[^\S\n]*(?:[,，、\]］】}｝#＃=＝\n]|\Z))"
_ENDS_HERE = re.compile(_VALUE_ENDS)
_DECIMAL_COMMA = re.compile(rf"([-+−–]?\d+)[,，](\d+){_VALUE_ENDS}(?![^\S\n]*[=＝])")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[,，]\d{3}")
_TIME = re.compile(r"\d+(?::\d\d){1,2}")
_MINUS = str.maketrans("−–", "--")


def mended(text: str) -> tuple[str, dict[str, list[int]]]:
    """The text, and the numbers of the lines that had each kind of repair."""
    return _Mender(text).run()


def _is_value(text: str) -> bool:
    try:
        tomllib.loads(f"key = {text}")
    except ValueError:
        return False
    return True


class _Mender:
    def __init__(self, text: str) -> None:
        self.text, self.at, self.line = text, 0, 1
        self.brackets: list[str] = []
        self.key, self.wants_value = "", False
        self.repairs: dict[str, list[int]] = {}

    def run(self) -> tuple[str, dict[str, list[int]]]:
        parts = []
        while self.at < len(self.text):
            old, new, repair = self._next()
            if new != old:
                self.repairs.setdefault(repair, []).append(self.line)
            parts.append(new)
            self.at += len(old)
            self.line += old.count("\n")
        return "".join(parts), self.repairs

    def _next(self) -> tuple[str, str, str]:
        """The next piece as it is and as it should be, and the name of that repair."""
        letter = self.text[self.at]
        sign = _SIGNS.get(letter, letter)
        if found := _SPACE.match(self.text, self.at):
            return found[0], re.sub(r"[^ \t]", " ", found[0]), "special spaces were read as plain ones"
        if sign in "#=,[]{}\n":
            comment = self._rest_of_line()[1:] if sign == "#" else ""
            self._pass(sign)
            return letter + comment, sign + comment, "full-width signs were read as plain ones"
        is_wanted = self.wants_value or self.brackets[-1:] == ["["]
        self.wants_value = False
        return self._string(is_wanted) if letter in _DOUBLE + _SINGLE else self._bare(is_wanted)

    def _pass(self, sign: str) -> None:
        # The brackets of a heading such as [line] hold a key, not values.
        if sign == "{" or (sign == "[" and (self.wants_value or self.brackets)):
            self.brackets.append(sign)
        elif sign in "]}" and self.brackets:
            self.brackets.pop()
        self.wants_value = sign == "="

    def _rest_of_line(self) -> str:
        end = self.text.find("\n", self.at)
        return self.text[self.at : end if end >= 0 else None]

    def _string(self, is_wanted: bool) -> tuple[str, str, str]:
        if found := _LONG_STRING.match(self.text, self.at):
            return found[0], found[0], ""
        found = _STRING.match(self.text, self.at)
        if found and (not is_wanted or _ENDS_HERE.match(self.text, found.end())):
            new = found[0] if _is_value(found[0]) or '\\"' in found[0] else _quoted(found[0][1:-1])
            return found[0], new, "backslashes were read as they stand"
        if old := self._curly_string():
            new = f'"{old[1:-1]}"'
            if self.key in PATH_KEYS or old[0] in _SINGLE or not _is_value(new):
                new = _quoted(old[1:-1])
            return old, new, "curly quotation marks were read as straight ones"
        rest = self.text[self.at :]  # the parser stops here, and says why
        return rest, rest, ""

    def _curly_string(self) -> str:
        """Up to the first mark of its kind that ends a value, unless it seems to hold two values."""
        marks = _DOUBLE if self.text[self.at] in _DOUBLE else _SINGLE
        found = re.compile(rf"[{marks}]([^\n]*?)[{marks}]{_VALUE_ENDS}").match(self.text, self.at)
        if not found or re.search(rf"[{marks}](?:\s*[{marks}]|[^{marks}]*[=＝])", found[1]):
            return ""
        return "" if found[0][0].isascii() and found[0][0] in found[1] else found[0]

    def _bare(self, is_wanted: bool) -> tuple[str, str, str]:
        found = _BARE.match(self.text, self.at)
        old = found[0] if found else self.text[self.at]
        new = unicodedata.normalize("NFKC", old).translate(_MINUS)
        if not is_wanted:
            self.key = new.rpartition(".")[2]
            return old, new if new.isascii() else old, "full-width signs were read as plain ones"
        # In a list, a comma between digits parts two numbers.
        comma = self.brackets[-1:] != ["["] and _DECIMAL_COMMA.match(self.text, self.at)
        if comma and not _THOUSANDS.fullmatch(comma[0]):
            number = unicodedata.normalize("NFKC", f"{comma[1]}.{comma[2]}").translate(_MINUS)
            return comma[0], number, "a decimal comma was read as a point"
        if _TIME.fullmatch(new) and not _is_value(new):
            return old, f'"{new}"', "a time was read as if it had quotation marks"
        if new.lower() in ("true", "false"):
            return old, new.lower(), "True and False were read as true and false"
        return old, new if _is_value(new) else old, "special digits and signs were read as plain ones"


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
