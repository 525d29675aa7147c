"""Keep a long-running server's memory near what it uses. Only glibc's allocator needs this."""

import ctypes
import platform
import threading
import time

# From glibc's malloc.h.
_M_ARENA_MAX = -8
_SECONDS_BETWEEN_TRIMS = 20


def keep_heap_small() -> None:
    """Call before other threads start."""
    if platform.libc_ver()[0] != "glibc":
        return
    libc = ctypes.CDLL(None)
    # Otherwise threads get heaps of their own, and each grows as large as the largest search that uses it.
    libc.mallopt(_M_ARENA_MAX, 1)
    threading.Thread(target=_return_free_pages, args=(libc,), name="heap", daemon=True).start()


def _return_free_pages(libc: ctypes.CDLL) -> None:
    while True:
        time.sleep(_SECONDS_BETWEEN_TRIMS)
        libc.malloc_trim(ctypes.c_size_t(0))
