"""HiGHS swallows a `KeyboardInterrupt` that is raised in its callback, and reports a failed solve."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def held_ctrl_c() -> Iterator[threading.Event]:
    """Within the block Ctrl-C only sets the event; it is raised at the block's end."""
    pressed = threading.Event()
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not (in_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler):
        yield pressed
        return
    signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if pressed.is_set():
        raise KeyboardInterrupt
