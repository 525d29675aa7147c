"""The files of a feed, zipped or in a folder, read as a stream of rows."""

import io
import unicodedata
import zipfile
from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from model.formats.gtfs.records import LONGEST_LINE, READ_ERRORS, Records
from model.formats.gtfs.row import FeedRow
from model.formats.tables.table import EXTRA_CELLS
from model.formats.text import MEGABYTE
from model.validation.errors import Faults, InputError

Source = str | Path | bytes
_Table = tuple[list[str], Iterator[tuple[int, list[str]]], Callable[[str], None]]

# Unpacked sizes. The more of a file is kept in memory, the smaller it must be.
_LARGEST_MEGABYTES = {
    "stop_times.txt": 8192,
    "trips.txt": 1024,
    "stops.txt": 1024,
    "transfers.txt": 1024,
    "calendar_dates.txt": 200,
    "frequencies.txt": 50,
    "calendar.txt": 20,
    "routes.txt": 20,
    "agency.txt": 5,
}
LARGEST_IN_UPLOAD = 1024 * MEGABYTE
MAX_PACKED = 200  # a timetable does not repeat itself enough to shrink so many times
LARGEST_ROUTE = 50 * MEGABYTE  # its rows in any one file

_NEEDED = ("routes.txt", "trips.txt", "stops.txt", "stop_times.txt")


class Feed:
    """A reader puts a row's fault in `faults` and goes on; `open_feed` raises them together."""

    def __init__(self, root: Path | zipfile.ZipFile, label: str, *, uploaded: bool) -> None:
        self._root = root
        self.notes: list[str] = []
        self.faults = Faults()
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

    def size(self, file: str) -> int:
        """In bytes, unpacked."""
        return self._files[file][1]

    def rows(
        self, file: str, *needed: str, only: Container[str] | None = None, unchecked: Container[str] = ()
    ) -> Iterator[FeedRow]:
        """The rows of a file, if it is there; with `only`, those whose first `needed` value is in it.

        Those whose value is in `unchecked` come too, whatever their faults.
        """
        with self._table(file, needed) as (header, lines, skip_alike):
            key = header.index(needed[0]) if needed and header else 0
            kept, value = 0, None
            checked = wanted = True
            for line, cells in lines:
                # A trip's rows lie together, so the last answer mostly holds.
                if only is not None and (own := cells[key] if key < len(cells) else None) != value:
                    value = own
                    checked = own is None or _tidy(own) in only
                    wanted = checked or _tidy(own or "") in unchecked
                if not wanted:
                    if key == 0:
                        skip_alike(cells[0])
                    continue
                row = FeedRow(file, line, dict(zip(header, _tidied(cells), strict=False)))
                if checked and len(cells) > len(header):
                    self._check_extra(row, cells[len(header) :])
                if only is not None and (kept := kept + len(cells) + sum(map(len, cells))) > LARGEST_ROUTE:
                    raise row.fault(f"the route's own rows pass the limit of {LARGEST_ROUTE // MEGABYTE} MB")
                if any(row.cells.values()):
                    yield row

    def columns(self, file: str, *wanted: str, needed: int = 0) -> Iterator[list[str]]:
        """Some values of every row, quickly and unchecked. The file must have the first `needed` columns."""
        with self._table(file, wanted[:needed]) as (header, lines, _):
            places = [header.index(column) if column in header else LONGEST_LINE for column in wanted]
            for _, cells in lines:
                yield _tidied([cells[at] if at < len(cells) else "" for at in places])

    def header(self, file: str) -> list[str]:
        with self._table(file, ()) as (header, _, _):
            return header

    @contextmanager
    def _table(self, file: str, needed: Sequence[str]) -> Iterator[_Table]:
        """The header, the other records, and `Records.skip_alike`."""
        try:
            records = Records(partial(self._open, file), file, self.notes)
            lines = iter(records if self.has(file) else ())
            _, header = next(lines, (0, []))
            header = [column.strip().lower() for column in header]
            missing = [column for column in needed if column not in header]
            if missing and (header or file in _NEEDED):
                cause = f"the header has no column {' or '.join(missing)}" if header else "the file is empty"
                raise InputError(f"{file}, row 1: {cause}")
            yield header, lines, records.skip_alike
        except InputError as error:
            # Without the rest of this file, later faults would be false ones.
            self.faults.add(error)
            self.faults.refuse()

    def _check_extra(self, row: FeedRow, extra: Sequence[str]) -> None:
        if any(map(str.strip, extra)):
            self.faults.add(row.fault(EXTRA_CELLS))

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
        except (*READ_ERRORS, ValueError):
            raise InputError(
                f"{label}: is not a zip file, or is damaged; a GTFS feed is a zip file or a folder"
            ) from None
        try:
            yield feed
        except InputError:
            # After a faulty row, a finding such as "no trips on that date" may be false.
            feed.faults.refuse()
            raise
        feed.faults.refuse()


def _refuse_bomb(entry: zipfile.ZipInfo, label: str) -> None:
    if entry.file_size > max(LARGEST_ROUTE, MAX_PACKED * entry.compress_size):
        raise InputError(
            f"{label}: {entry.filename} unpacks to {entry.file_size / MEGABYTE:,.0f} MB, over {MAX_PACKED} "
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


def _tidied(cells: Sequence[str]) -> list[str]:
    return list(map(str.strip if "".join(cells).isascii() else _tidy, cells))


def _tidy(cell: str) -> str:
    return unicodedata.normalize("NFC", cell.strip())
