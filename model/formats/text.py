"""Read a user's text file, however it was saved."""

import codecs
import locale
import logging
import re
from pathlib import Path

from model.errors import InputError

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
# Where several fit about as well, this computer's own is taken, or else the earliest.
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949", "cp950", "cp1253", "cp1254"]
_ABOUT_AS_WELL = 0.1  # in charset-normalizer's "chaos", from 0 to 1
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


def decode(data: bytes, source: str, largest: int = LARGEST_FILE) -> str:
    """The text of a file named `source`, with no byte-order mark and with plain line ends."""
    refuse_oversize(data, source, largest)
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            raise InputError(f"{source}: is {kind}, not a text file")
    try:
        text = data.decode(encoding_of(data, source))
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


def encoding_of(data: bytes, source: str) -> str:
    for marks, encoding in _MARKS:
        if data.startswith(marks):
            return encoding
    # Unmarked UTF-16 has a zero in every digit, comma and line end.
    even_zeros, odd_zeros = data[::2].count(0), data[1::2].count(0)
    if even_zeros or odd_zeros:
        if len(data) % 2:
            raise InputError(f"{source}: is not a text file")
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    # Text in a code page is seldom also valid UTF-8, so a file that mostly is has only been damaged.
    text = data.decode("utf-8", errors="surrogateescape")
    invalid = len(_ESCAPED_BYTE.findall(text))
    valid = sum(not letter.isascii() for letter in text) - invalid if invalid else 0
    return "utf-8" if valid >= 2 * invalid else _code_page(data, source)


def _code_page(data: bytes, source: str) -> str:
    from charset_normalizer import from_bytes

    # Keys and numbers say nothing about the code page, and would drown the few words that do.
    words = re.findall(rb"[A-Za-z\x80-\xff]*(?:[\x80-\xff][\x30-\x7e]?)[A-Za-z\x80-\xff]*|[A-Za-z]+", data)
    sample = b" ".join(dict.fromkeys(word for word in words if not word.isascii()))
    # Chinese and Korean text also reads as Japanese half-width kana, in which nobody writes names.
    kana = re.search("[\uff61-\uff9f]", sample.decode("cp932", errors="ignore"))
    pages = [page for page in _CODE_PAGES if not (kana and page == "cp932")]
    matches = list(from_bytes(sample, cp_isolation=pages, threshold=0.5))
    if not matches:
        raise InputError(f"{source}: its text encoding is not recognised; {_RESAVE}")
    least_chaos = min(match.chaos for match in matches)
    fitting = {
        page
        for match in matches
        if match.chaos <= least_chaos + _ABOUT_AS_WELL
        for page in match.could_be_from_charset
    }
    page = next(page for page in (locale.getencoding(), *_CODE_PAGES) if page in fitting)
    logging.getLogger(__name__).warning("%s: read as %s; if names look wrong, %s", source, page, _RESAVE)
    return page
