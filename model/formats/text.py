"""Read a user's text file, however it was saved."""

import codecs
import re
from collections.abc import Collection
from pathlib import Path

from model.formats.code_pages.choosing import ENCODING, QUESTION, code_page
from model.formats.code_pages.ranking import PAGES
from model.formats.code_pages.utf8_by_chance import is_utf8_by_chance
from model.formats.tables.account import Account
from model.validation.errors import InputError

MEGABYTE = 2**20
LARGEST_FILE = 20 * MEGABYTE

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8"),
)
_OTHER_KINDS = {
    b"PK\x03\x04": "a workbook or zip file",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file",
    b"%PDF-": "a PDF",
    b"{\\rtf": "a rich text document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed file",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_RESAVE = "save it as UTF-8 text"


def read_text(path: Path, largest: int = LARGEST_FILE) -> str:
    return decode(read_bytes(path, largest), path.name, largest)


def read_bytes(path: Path, largest: int = LARGEST_FILE) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: is a folder, not a file")
        with path.open("rb") as file:
            data = file.read(largest + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    refuse_oversize(data, path.name, largest)
    return data


def decode(
    data: bytes,
    source: str,
    largest: int = LARGEST_FILE,
    account: Account | None = None,
    names: Collection[str] = (),
) -> str:
    """The text of a file named `source`, with no byte-order mark and with plain line ends.

    A guess at its code page goes in the `account`. Any `names` that it should hold are evidence for that.
    """
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            raise InputError(f"{source}: is {kind}, not a text file")
    refuse_oversize(data, source, largest)
    try:
        text = data.decode(encoding_of(data, source, account, names))
    except UnicodeDecodeError as error:
        raise InputError(f"{source}: the text is damaged at byte {error.start:,}; {_RESAVE}") from None
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if _CONTROL.search(text):
        raise InputError(f"{source}: is not a text file")
    if not text.strip():
        raise InputError(f"{source}: is empty")
    return text


def refuse_oversize(data: bytes, source: str, largest: int) -> None:
    if len(data) > largest:
        raise InputError(f"{source}: is too large; the limit is {largest / MEGABYTE:g} MB")


def encoding_of(data: bytes, source: str, account: Account | None = None, names: Collection[str] = ()) -> str:
    if unicode := _unicode_form(data, source):
        if account and ENCODING in account.choices:
            # Plain ASCII reads the same in them all. Other Unicode would only be garbled.
            pages = PAGES if unicode == "utf-8" and data.isascii() else {}
            options = {unicode: unicode.upper()} | {page: each.label for page, each in pages.items()}
            account.decide(ENCODING, QUESTION, options, unicode)
        return unicode
    if page := code_page(data, account, names):
        return page
    raise InputError(f"{source}: its text encoding is not recognised; {_RESAVE}")


def _unicode_form(data: bytes, source: str) -> str | None:
    for marks, encoding in _MARKS:
        if data.startswith(marks):
            return encoding
    # Unmarked UTF-16 has a zero in every digit, comma and line end.
    even_zeros, odd_zeros = data[::2].count(0), data[1::2].count(0)
    if even_zeros or odd_zeros:
        if len(data) % 2:
            raise InputError(f"{source}: is not a text file")
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    if data.isascii():
        return "utf-8"
    # Text in a code page is seldom also valid UTF-8, so a file that mostly is has only been damaged.
    text = data.decode("utf-8", errors="surrogateescape")
    invalid = len(_ESCAPED_BYTE.findall(text))
    valid = sum(not letter.isascii() for letter in text) - invalid if invalid else 0
    return "utf-8" if valid >= 2 * invalid and not is_utf8_by_chance(data) else None


def encoding_notes(data: bytes, source: str, account: Account | None = None) -> list[str]:
    """A sentence for the user, if the code page of a file that has been read was a guess."""
    if data.startswith(tuple(_OTHER_KINDS)) or (account and ENCODING in account.choices):
        return []
    decision = account.decisions.get(ENCODING) if account else None
    page = PAGES.get(decision.value if decision else encoding_of(data, source))
    return [f"{source} was read as {page.label}. If names look wrong, {_RESAVE}."] if page else []
