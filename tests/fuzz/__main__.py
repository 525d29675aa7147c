"""Fuzz for longer than the tests do: `python -m tests.fuzz SECONDS [FIRST_SEED [READER...]]`."""

import logging
import os
import sys
import tempfile
import time
import traceback
from collections import Counter

from tests.fuzz.readers import READERS, is_accepted


def fuzz(seconds, first_seed, readers):
    """Gives each reader an equal share of the time, and shows each kind of fault once."""
    spent, runs, kinds = dict.fromkeys(readers, 0.0), Counter(), set()
    while sum(spent.values()) < seconds:
        reader, began = min(spent, key=spent.get), time.monotonic()
        seed = first_seed + runs[reader.__name__]
        try:
            is_accepted(reader, seed)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            if (kind := (type(error), frames[-1].filename, frames[-1].lineno)) not in kinds:
                kinds.add(kind)
                print(f"{reader.__name__}, seed {seed}: {error!a:.300}")
                print(*traceback.format_list(frames[-3:]), sep="", flush=True)
        runs[reader.__name__] += 1
        spent[reader] += time.monotonic() - began
    print(f"{len(kinds)} kinds of fault in {dict(runs)}")
    return kinds


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    chosen = [reader for reader in READERS if reader.__name__ in sys.argv[3:]] or READERS
    with tempfile.TemporaryDirectory() as home:
        os.environ["TURNBACK_HOME"] = home
        sys.exit(bool(fuzz(float(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0, chosen)))
