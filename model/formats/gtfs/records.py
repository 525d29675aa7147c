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

from model.formats.text import MEGABYTE, encoding_notes, encoding_of
from model.validation.errors import InputError

LONGEST_LINE = 100_000
# RuntimeError is how zipfile reports a password, or a kind of compression that it lacks.
READ_ERRORS = (OSError, EOFError, RuntimeError, UnicodeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)

_SAMPLE = MEGABYTE
_MAX_LINES_IN_A_ROW = 100
_OPEN_QUOTE = "a quotation mark is not closed"


def records(opened: Callable[[], IO[bytes]], file: str, notes: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Each record that is not blank, with the line on which it starts. `notes` gains any guess."""
    line = 1
    try:
        with opened() as stream:
            sample = _sample(stream)
        encoding, separator = _dialect(sample, file)
        notes += [note for note in encoding_notes(sample, file) if note not in notes]
        with io.TextIOWrapper(opened(), encoding, errors="replace", newline="") as text:
            reader = csv.reader(_lines(text, lambda: line), delimiter=separator, skipinitialspace=True)
            for cells in reader:
                if reader.line_num > line and any(cell.count(separator) > 3 for cell in cells):
                    raise csv.Error(_OPEN_QUOTE)
                if any(cells):
                    yield line, cells
                line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{file}, row {line}: cannot be read as CSV: {error}") from None
    except READ_ERRORS as error:
        raise InputError(f"{file}: is damaged or locked, and cannot be read ({error})") from None


def _sample(stream: IO[bytes]) -> bytes:
    sample = stream.read(_SAMPLE)
    # It may end in the middle of a letter.
    cut = len(sample) == _SAMPLE and b"\0" not in sample
    return sample.rstrip(bytes(range(128, 256))) if cut else sample


def _dialect(sample: bytes, file: str) -> tuple[str, str]:
    """The encoding and separator. GTFS asks for UTF-8 and commas, but a spreadsheet may have saved it."""
    encoding = encoding_of(sample, file)
    header = re.split(r"[\r\n]", sample[:4096].decode(encoding, errors="replace").lstrip("\ufeff\r\n "))[0]
    return "utf-8-sig" if encoding == "utf-8" else encoding, max(",;\t", key=header.count)


def _lines(text: IO[str], row_start: Callable[[], int]) -> Iterator[str]:
    """The lines of a file, stopping before an endless line or row can fill the memory."""
    for number, line in enumerate(iter(partial(text.readline, LONGEST_LINE), ""), start=1):
        if number - row_start() > _MAX_LINES_IN_A_ROW:
            raise csv.Error(_OPEN_QUOTE)
        if len(line) == LONGEST_LINE:
            raise csv.Error(f"the line is longer than {LONGEST_LINE:,} characters")
        yield line
