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


class Records:
    """Each record that is not blank, with the line on which it starts. `notes` gains any guess."""

    def __init__(self, opened: Callable[[], IO[bytes]], file: str, notes: list[str]) -> None:
        self._opened, self._file, self._notes = opened, file, notes
        self._separator = ","
        # The line on which the record starts, and the last line read, with its number.
        self._start, self._number, self._line = 0, 0, ""
        self._skipped: str | tuple[()] = ()

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        try:
            with self._opened() as stream:
                sample = _sample(stream)
            encoding, self._separator = _dialect(sample, self._file, self._notes)
            with io.TextIOWrapper(self._opened(), encoding, errors="replace", newline="") as text:
                yield from self._records(text)
        except csv.Error as error:
            raise InputError(f"{self._file}, row {self._start}: cannot be read as CSV: {error}") from None
        except READ_ERRORS as error:
            raise InputError(f"{self._file}: is damaged or locked, and cannot be read ({error})") from None

    def skip_alike(self, first_cell: str) -> None:
        """Pass over the records that follow with this first cell, which is far quicker than reading them."""
        forms = (f"{first_cell}{self._separator}", f'"{first_cell}"{self._separator}')
        self._skipped = next(filter(self._line.startswith, forms), ())

    def _records(self, text: IO[str]) -> Iterator[tuple[int, list[str]]]:
        separator = self._separator
        reader = csv.reader(self._lines(text), delimiter=separator, skipinitialspace=True, strict=True)
        bare = []
        while True:
            self._start = 0
            try:
                if (cells := next(reader, None)) is None:
                    break
            except csv.Error:
                cells, is_bare = self._loose_cells()
                bare += [str(self._start)] * is_bare
            if self._number > self._start and any(cell.count(separator) > 3 for cell in cells):
                raise csv.Error(_OPEN_QUOTE)
            if any(cells):
                yield self._start, cells
        if bare:
            what = "Quotation marks that are not doubled are read as part of their value"
            _add(self._notes, [f"{what}: {self._file}, row {some(bare)}."])

    def _lines(self, text: IO[str]) -> Iterator[str]:
        """Stops before an endless line or row can fill the memory."""
        for number, line in enumerate(iter(partial(text.readline, LONGEST_LINE), ""), start=1):
            is_whole = len(line) < LONGEST_LINE
            if line.startswith(self._skipped) and is_whole and not (self._start or line.count('"') % 2):
                continue
            self._start, self._number, self._line = self._start or number, number, line
            if number - self._start > _MAX_LINES_IN_A_ROW or not is_whole:
                raise csv.Error
            yield line

    def _loose_cells(self) -> tuple[list[str], bool]:
        if len(self._line) == LONGEST_LINE:
            raise csv.Error(f"the line is longer than {LONGEST_LINE:,} characters")
        if self._number > self._start or not (loose := loose_cells(self._line, self._separator)):
            raise csv.Error(_OPEN_QUOTE)
        return loose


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
