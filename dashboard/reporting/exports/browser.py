"""Have an installed Chrome, Chromium or Edge draw a page, with no window and no network."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from model.validation.errors import InputError

VARIABLE = "TURNBACK_BROWSER"
PATIENCE = 180

_COMMANDS = ("google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "microsoft-edge")
_MAC_APPS = ("Google Chrome", "Chromium", "Microsoft Edge")
_WINDOWS_FOLDERS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
_WINDOWS_PROGRAMS = (
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
)
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-extensions",
    "--no-first-run",
    # Started by a Windows administrator, Chrome would start a copy of itself and exit at once.
    "--do-not-de-elevate",
    "--use-mock-keychain",
    "--password-store=basic",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    # The page's own clock runs ahead whenever it is idle, so this waits for the drawing and no longer.
    "--virtual-time-budget=60000",
)


def find_browser() -> str:
    """The program to run. Raises an `InputError` that says what to install."""
    if chosen := os.environ.get(VARIABLE):
        if found := shutil.which(chosen):
            return found
        raise InputError(f'{VARIABLE}: "{chosen}" is not a program; name Chrome, Chromium or Edge')
    for found in filter(None, map(shutil.which, _usual_places())):
        return found
    raise InputError(
        "This file is drawn by a browser, and none was found. Install Google Chrome, Microsoft Edge or "
        f"Chromium, or put its path in the environment variable {VARIABLE}. The HTML report needs none."
    )


def printed(page: str) -> bytes:
    """The page as a PDF."""
    with _folder() as folder:
        pdf = folder / "page.pdf"
        _run(page, folder, f"--print-to-pdf={pdf}", "--no-pdf-header-footer")
        if not pdf.exists():
            raise failure("it printed nothing")
        return pdf.read_bytes()


def drawn(page: str) -> bytes:
    """The page's HTML once its scripts have run."""
    with _folder() as folder:
        return _run(page, folder, "--dump-dom")


def failure(cause: str) -> InputError:
    return InputError(
        f"{find_browser()} could not draw the file: {cause}. "
        f"Update it, or name another Chrome, Chromium or Edge in the environment variable {VARIABLE}."
    )


def _usual_places() -> Iterator[str]:
    yield from _COMMANDS
    for folder in (Path("/Applications"), Path("~/Applications").expanduser()):
        yield from (str(folder / f"{app}.app/Contents/MacOS/{app}") for app in _MAC_APPS)
    for root in filter(None, map(os.environ.get, _WINDOWS_FOLDERS)):
        yield from (str(Path(root, program)) for program in _WINDOWS_PROGRAMS)


@contextmanager
def _folder() -> Iterator[Path]:
    # Ubuntu's Chromium is a snap, which cannot see the system's temporary folder.
    snap = Path("~/snap/chromium/common").expanduser()
    parent = snap if snap.is_dir() else None
    with TemporaryDirectory(prefix="turnback-", dir=parent, ignore_cleanup_errors=True) as folder:
        yield Path(folder)


def _run(page: str, folder: Path, *task: str) -> bytes:
    source = folder / "page.html"
    source.write_text(page, encoding="utf-8")
    command = [find_browser(), *_FLAGS, f"--user-data-dir={folder / 'profile'}", *task]
    if sys.platform == "linux":
        # The sandbox cannot start as root or in most containers, and the only page opened is Turnback's own.
        command.append("--no-sandbox")
    try:
        return subprocess.run(
            [*command, source.as_uri()], capture_output=True, timeout=PATIENCE, check=True
        ).stdout
    except subprocess.TimeoutExpired:
        raise failure(f"it did not finish in {PATIENCE} s") from None
    except subprocess.CalledProcessError as error:
        raise failure(f"it stopped with status {error.returncode}") from None
    except OSError as error:
        raise failure(f"it did not start ({error.strerror})") from None
