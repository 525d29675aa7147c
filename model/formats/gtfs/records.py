"""One file of a feed as a stream of CSV records, however it was saved."""

import csv
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO

from model.formats.gtfs.quotes import loose_cells
from model.formats.text import MEGABYTE, encoding_notes, encoding_of
from model.validation.errors import InputError
from model.validation.phrases import some

LONGEST_LINE = 100_000
# RuntimeError is how zipfile reports a password, or a kind of compression that it lacks.
READ_ERRORS = (OSError, EOFError, RuntimeError, UnicodeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)

_SAMPLE = MEGABYTE
_MAX_LINES_IN_A_ROW = 100
_OPEN_QUOTE = "a quotation mark is not closed"


def records(opened: Callable[[], IO[bytes]], file: str, notes: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Each record that is not blank, with the line on which it starts. `notes` gains any guess."""
    line, last = 1, ""
    bare: list[str] = []

    def lines(text: IO[str]) -> Iterator[str]:
        """Stops before an endless line or row can fill the memory."""
        nonlocal last
        for number, last in enumerate(iter(partial(text.readline, LONGEST_LINE), ""), start=1):
            if number - line > _MAX_LINES_IN_A_ROW:
                raise csv.Error(_OPEN_QUOTE)
            if len(last) == LONGEST_LINE:
                raise csv.Error(f"the line is longer than {LONGEST_LINE:,} characters")
            yield last

    try:
        with opened() as stream:
            sample = _sample(stream)
        encoding, separator = _dialect(sample, file, notes)
        with io.TextIOWrapper(opened(), encoding, errors="replace", newline="") as text:
            reader = csv.reader(lines(text), delimiter=separator, skipinitialspace=True, strict=True)
            while True:
                try:
                    for cells in reader:
                        if reader.line_num > line and any(cell.count(separator) > 3 for cell in cells):
                            raise csv.Error(_OPEN_QUOTE)
                        if any(cells):
                            yield line, cells
                        line = reader.line_num + 1
                    break
                except csv.Error:
                    if len(last) == LONGEST_LINE:
                        raise
                    if reader.line_num > line or not (loose := loose_cells(last, separator)):
                        raise csv.Error(_OPEN_QUOTE) from None
                    bare += [str(line)] * loose[1]
                    yield line, loose[0]
                    line += 1
        if bare:
            what = "Quotation marks that are not doubled are read as part of their value"
            _add(notes, [f"{what}: {file}, row {some(bare)}."])
    except csv.Error as error:
        raise InputError(f"{file}, row {line}: cannot be read as CSV: {error}") from None
    except READ_ERRORS as error:
        raise InputError(f"{file}: is damaged or locked, and cannot be read ({error})") from None


def _sample(stream: IO[bytes]) -> bytes:
    sample = stream.read(_SAMPLE)
    # It may end in the middle of a letter.
    cut = len(sample) == _SAMPLE and b"\0" not in sample
    return sample.rstrip(bytes(range(128, 256))) if cut else sample


def _dialect(sample: bytes, file: str, notes: list[str]) -> tuple[str, str]:
    """The encoding and separator. GTFS asks for UTF-8 and commas, but a spreadsheet may have saved it."""
    encoding = "utf-8" if _is_utf8(sample) else encoding_of(sample, file)
    if encoding != "utf-8":
        _add(notes, encoding_notes(sample, file))
    header = re.split(r"[\r\n]", sample[:4096].decode(encoding, errors="replace").lstrip("\ufeff\r\n "))[0]
    return "utf-8-sig" if encoding == "utf-8" else encoding, max(",;\t", key=header.count)


def _is_utf8(sample: bytes) -> bool:
    try:
        return "\0" not in sample.decode()
    except UnicodeDecodeError:
        return False


def _add(notes: list[str], new: list[str]) -> None:
    """A file may be read more than once."""
    notes += [note for note in new if note not in notes]
