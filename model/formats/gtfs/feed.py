"""The files of a feed, zipped or in a folder, read as a stream of rows."""

import csv
import datetime
import io
import lzma
import math
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Container, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from model.clock import DAY, parse_clock
from model.errors import InputError
from model.formats.text import MEGABYTE, encoding_notes, encoding_of

Source = str | Path | bytes

# Unpacked sizes. The more of a file is kept in memory, the smaller it must be.
_LARGEST_MEGABYTES = {
    "stop_times.txt": 8192,
    "trips.txt": 1024,
    "stops.txt": 1024,
    "calendar_dates.txt": 200,
    "frequencies.txt": 50,
    "calendar.txt": 20,
    "routes.txt": 20,
    "agency.txt": 5,
}
LARGEST_IN_UPLOAD = 1024 * MEGABYTE
MOST_PACKED = 200  # a timetable does not repeat itself enough to shrink so many times
LARGEST_ROUTE = 50 * MEGABYTE  # its rows in any one file
LONGEST_LINE = 100_000
LATEST_TIME = 7 * DAY

_NEEDED = ("routes.txt", "trips.txt", "stops.txt", "stop_times.txt")
_SAMPLE = MEGABYTE
_MOST_LINES_IN_A_ROW = 100
_OPEN_QUOTE = "a quotation mark is not closed"
# RuntimeError is how zipfile reports a password, or a kind of compression that it lacks.
_UNREADABLE = (OSError, EOFError, RuntimeError, UnicodeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)


@dataclass(frozen=True, slots=True)
class Row:
    """A column that the file lacks reads as empty. A value that cannot be read raises `InputError`."""

    file: str
    line: int
    cells: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.file}, row {self.line}: {cause}")

    def wrong(self, column: str, wanted: str) -> InputError:
        found = f'"{self[column][:60]}"' if self[column] else "empty"
        return self.fault(f"{column} is {found}, and must be {wanted}")

    def time(self, column: str) -> int:
        try:
            seconds = parse_clock(self[column])
        except ValueError:
            raise self.wrong(column, "a time like 07:05:00") from None
        if seconds > LATEST_TIME:
            raise self.wrong(column, "within a week of the service day")
        return seconds

    def date(self, column: str) -> datetime.date:
        try:
            return datetime.date.fromisoformat(self[column])
        except ValueError:
            raise self.wrong(column, "a date like 20260311") from None

    def number(self, column: str, least: float = 0, most: float = math.inf) -> float:
        try:
            value = float(self[column].replace(",", "."))
        except ValueError:
            value = math.nan
        if not (math.isfinite(value) and least <= value <= most):
            upper = "up" if most == math.inf else f"to {most:g}"
            raise self.wrong(column, f"a number from {least:g} {upper}")
        return value

    def choice(self, column: str, *allowed: str) -> str:
        if self[column] not in allowed:
            raise self.wrong(column, " or ".join(allowed))
        return self[column]


class Feed:
    def __init__(self, root: Path | zipfile.ZipFile, label: str, *, uploaded: bool) -> None:
        self._root = root
        self.notes: dict[str, list[str]] = {}  # by file, of those read so far
        self._files = _feed_files(_sizes(root), label)
        for name, (_, size) in self._files.items():
            largest = _LARGEST_MEGABYTES[name] * MEGABYTE
            largest = min(largest, LARGEST_IN_UPLOAD) if uploaded else largest
            if size > largest:
                raise InputError(
                    f"{label}: {name} unpacks to {size / MEGABYTE:,.0f} MB; "
                    f"the limit is {largest / MEGABYTE:,.0f} MB"
                )
        if isinstance(root, zipfile.ZipFile):
            for place, _ in self._files.values():
                _refuse_bomb(root.getinfo(place), label)

    def has(self, file: str) -> bool:
        return file in self._files

    def rows(self, file: str, *needed: str, only: Container[str] | None = None) -> Iterator[Row]:
        """The rows of a file, if it is there; with `only`, those whose first `needed` value is in it."""
        records = self._records(file)
        _, header = next(records, (0, []))
        header = [column.strip().lower() for column in header]
        if not header and file not in _NEEDED:
            return
        if missing := [column for column in needed if column not in header]:
            cause = f"the header has no column {' or '.join(missing)}" if header else "the file is empty"
            raise InputError(f"{file}, row 1: {cause}")
        key = header.index(needed[0]) if needed else 0
        kept = 0
        for line, cells in records:
            if only is not None and key < len(cells) and _tidy(cells[key]) not in only:
                continue
            row = Row(file, line, dict(zip(header, map(_tidy, cells), strict=False)))
            if any(map(str.strip, cells[len(header) :])):
                raise row.fault("has more cells than the header; put a name with a comma in quotes")
            if only is not None and (kept := kept + len(cells) + sum(map(len, cells))) > LARGEST_ROUTE:
                raise row.fault(f"the route's own rows pass the limit of {LARGEST_ROUTE // MEGABYTE} MB")
            if any(row.cells.values()):
                yield row

    def _records(self, file: str) -> Iterator[tuple[int, list[str]]]:
        """Each record that is not blank, with the line on which it starts."""
        if not self.has(file):
            return
        line = 1
        try:
            with self._open(file) as stream:
                sample = _sample(stream)
            encoding, separator = _dialect(sample, file)
            self.notes[file] = encoding_notes(sample, file)
            with io.TextIOWrapper(self._open(file), encoding, errors="replace", newline="") as text:
                reader = csv.reader(_lines(text, lambda: line), delimiter=separator, skipinitialspace=True)
                for cells in reader:
                    if reader.line_num > line and any(cell.count(separator) > 3 for cell in cells):
                        raise csv.Error(_OPEN_QUOTE)
                    if any(cells):
                        yield line, cells
                    line = reader.line_num + 1
        except csv.Error as error:
            raise InputError(f"{file}, row {line}: cannot be read as CSV: {error}") from None
        except _UNREADABLE as error:
            raise InputError(f"{file}: is damaged or locked, and cannot be read ({error})") from None

    def _open(self, file: str) -> IO[bytes]:
        place, _ = self._files[file]
        return (self._root / place).open("rb") if isinstance(self._root, Path) else self._root.open(place)


@contextmanager
def open_feed(source: Source) -> Iterator[Feed]:
    """A zip file or folder by its path, or the bytes of an uploaded zip file."""
    label = "The feed" if isinstance(source, bytes) else str(source)
    place = io.BytesIO(source) if isinstance(source, bytes) else Path(source)
    with ExitStack() as stack:
        try:
            root: Path | zipfile.ZipFile
            if isinstance(place, Path) and place.is_dir():
                root = place
            else:
                root = stack.enter_context(zipfile.ZipFile(place))
            feed = Feed(root, label, uploaded=isinstance(source, bytes))
        except InputError:
            raise
        except FileNotFoundError:
            raise InputError(f"{label}: there is no such file or folder") from None
        except PermissionError as error:
            raise InputError(f"{label}: cannot be read ({error.strerror})") from None
        except (*_UNREADABLE, ValueError):
            raise InputError(
                f"{label}: is not a zip file, or is damaged; a GTFS feed is a zip file or a folder"
            ) from None
        yield feed


def _refuse_bomb(entry: zipfile.ZipInfo, label: str) -> None:
    if entry.file_size > max(LARGEST_ROUTE, MOST_PACKED * entry.compress_size):
        raise InputError(
            f"{label}: {entry.filename} unpacks to {entry.file_size / MEGABYTE:,.0f} MB, over {MOST_PACKED} "
            "times its packed size; if it is a real timetable, unpack the feed and give its folder"
        )


def _sizes(root: Path | zipfile.ZipFile) -> dict[str, int]:
    """A zip file states its unpacked sizes, and `zipfile` never reads past them."""
    if isinstance(root, zipfile.ZipFile):
        return {entry.filename: entry.file_size for entry in root.infolist()}
    files = [path for pattern in ("*", "*/*") for path in root.glob(pattern) if path.is_file()]
    return {path.relative_to(root).as_posix(): path.stat().st_size for path in files}


def _feed_files(sizes: dict[str, int], label: str) -> dict[str, tuple[str, int]]:
    """The place and size of each file, in the outermost folder that holds a feed."""
    folders: dict[PurePosixPath, dict[str, tuple[str, int]]] = {}
    for place, size in sizes.items():
        path = PurePosixPath(place.replace("\\", "/"))
        if path.name.lower() in _LARGEST_MEGABYTES:
            folders.setdefault(path.parent, {})[path.name.lower()] = (place, size)
    rank = {folder: (len(_NEEDED - files.keys()), len(folder.parts)) for folder, files in folders.items()}
    least = min(rank.values(), default=None)
    best = [folder for folder, score in rank.items() if score == least]
    files = folders[best[0]] if best else {}
    if missing := [name for name in _NEEDED if name not in files]:
        inner = next((place for place in sizes if place.lower().endswith(".zip")), None)
        hint = f"; it holds {inner}, which may be the feed" if inner else ""
        raise InputError(f"{label}: is not a whole GTFS feed, as it has no {', '.join(missing)}{hint}")
    if len(best) > 1:
        raise InputError(f"{label}: holds several feeds ({', '.join(map(str, best[:5]))}); give one of them")
    return files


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
        if number - row_start() > _MOST_LINES_IN_A_ROW:
            raise csv.Error(_OPEN_QUOTE)
        if len(line) == LONGEST_LINE:
            raise csv.Error(f"the line is longer than {LONGEST_LINE:,} characters")
        yield line


def _tidy(cell: str) -> str:
    return unicodedata.normalize("NFC", cell.strip())
