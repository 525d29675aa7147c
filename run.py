"""Start Turnback from a checkout: `python run.py [COMMAND ...]`, or `python run.py test [PYTEST ARGS]`.

The first start installs the pinned libraries into .venv. This file uses only the standard library, and
only syntax that an older Python 3 can read, so that such a Python reaches the message below.
"""

import contextlib
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        f"Turnback needs Python 3.11 or later, and this is Python {sys.version.split()[0]}.\n"
        "Install a newer one from https://www.python.org/downloads/ and start Turnback with that."
    )

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
RUNTIME = "requirements.txt"
DEVELOPMENT = "requirements-dev.txt"
INTERRUPTED = 130


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    try:
        prepare([RUNTIME, DEVELOPMENT] if testing else [RUNTIME])
        if testing:
            os.chdir(ROOT)
        return launch(["pytest", *arguments[1:]] if testing else ["turnback", *arguments])
    except KeyboardInterrupt:
        say("\nStopped. The next start will finish setting up.")
        return INTERRUPTED
    except OSError as error:
        sys.exit(f"Turnback could not set itself up in {ROOT}: {error}")


def prepare(requirements: list[str]) -> None:
    if all(map(is_installed, requirements)):
        return
    with sole_installer():
        if not is_installed(RUNTIME):
            make_environment()
        for name in requirements:
            if not is_installed(name):
                install(name)


def is_installed(name: str) -> bool:
    """A finished install leaves a copy of its requirements in the environment."""
    receipt = VENV / name
    return PYTHON.exists() and receipt.exists() and receipt.read_bytes() == (ROOT / name).read_bytes()


@contextlib.contextmanager
def sole_installer() -> Iterator[None]:
    """Wait for any other start that is installing. The system frees the lock however its holder ends."""
    with (ROOT / ".venv.lock").open("w") as lock:
        while True:
            try:
                if sys.platform == "win32":
                    import msvcrt

                    msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
                else:
                    import fcntl

                    fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except (BlockingIOError, PermissionError):
                time.sleep(0.5)
        yield


def make_environment() -> None:
    say("Setting up Turnback. This happens once, needs the internet and takes a few minutes.")
    # An environment cannot be remade by its own Python, which is the one running if it was activated.
    python = getattr(sys, "_base_executable", sys.executable)
    run_step(
        [python, "-m", "venv", "--clear", str(VENV)],
        f"Could not make {VENV}. On Debian or Ubuntu, first run: sudo apt install python3-venv",
    )


def install(name: str) -> None:
    wanted = (ROOT / name).read_bytes()
    pip = [str(PYTHON), "-I", "-m", "pip", "install", "--disable-pip-version-check", "--no-input"]
    run_step(
        [*pip, "--requirement", str(ROOT / name)],
        f"Could not install the libraries in {name}. Check the internet connection and start again.",
    )
    (VENV / name).write_bytes(wanted)


def run_step(command: list[str], failure: str) -> None:
    """Its output goes to standard error, because standard output may be somebody's JSON."""
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as step:
        # Passed on by hand, so that after Ctrl-C the step's own traceback is not shown.
        for line in step.stdout or ():
            sys.stderr.buffer.write(line)
            sys.stderr.flush()
    if step.returncode:
        sys.exit(failure)


def launch(module_and_arguments: list[str]) -> int:
    # -P keeps the current folder off the import path, where a user's own "model" folder would shadow ours.
    command = [str(PYTHON), "-P", "-m", *module_and_arguments]
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    if sys.platform != "win32":
        os.execve(PYTHON, command, environment)
    # Windows cannot replace a process. Ctrl-C reaches the child too, which deals with it.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command, env=environment)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
