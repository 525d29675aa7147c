"""Users plan, edit and improve on one server: `python -m tests.benchmarks.soak [--seconds S]`.

It starts its own server on loopback. One user goes first, alone, as the baseline. It needs psutil, from the
`bench` group, and ends with status 1 if any answer was wrong, failed or never came.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

import numpy as np
import psutil

from tests.benchmarks.soak_users import Editor, Improver, Tally, User

CROWD = (User,) * 4 + (Editor,) * 2 + (Improver,) * 2
MEMORY_READINGS = 10


@contextmanager
def own_server():
    command = [sys.executable, "-m", "turnback", "serve", "--port", "0", "--no-browser"]
    with (
        tempfile.TemporaryDirectory() as home,
        patch.dict(os.environ, TURNBACK_HOME=home),
        subprocess.Popen(
            command,
            cwd=Path(__file__).parents[2],
            stdout=subprocess.PIPE,
            text=True,
        ) as server,
    ):
        try:
            yield (
                psutil.Process(server.pid),
                int(re.search(r"127\.0\.0\.1:(\d+)", server.stdout.readline())[1]),
            )
        finally:
            server.kill()


def soak(server, port, kinds, seconds):
    """`kinds` are of user, by number."""
    tally = Tally()
    crowd = [kind(number, port, tally) for number, kind in kinds.items()]
    memory, started = [], time.monotonic()
    with ThreadPoolExecutor(len(crowd)) as pool:
        users = [pool.submit(each.work, started + seconds) for each in crowd]
        while wait(users, seconds / MEMORY_READINGS).not_done:
            memory.append(f"{time.monotonic() - started:.0f} s: {server.memory_info().rss / 2**20:.0f} MB")
    for user in users:
        user.result()
    print(f"\n{len(crowd)} at once, for {seconds:g} s")
    print(f"  {len(tally.requests)} answers, {len(tally.plans)} plans checked, {len(tally.errors)} errors")
    show_latency("One request", tally.requests)
    for label, waits in sorted(tally.waits.items()):
        show_latency(label, waits)
    print(f"  Server memory: {', '.join(memory)}", *tally.errors[:10], sep="\n  ", flush=True)
    return not tally.errors


def show_latency(label, seconds):
    if seconds:
        percentiles = ", ".join(f"p{each} {np.percentile(seconds, each):.2f}" for each in (50, 95, 99))
        print(f"  {label} ({len(seconds)}), in seconds: {percentiles}, most {max(seconds):.2f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=900, help="how long the users work together")
    seconds = parser.parse_args().seconds
    with own_server() as (server, port):
        # The first plan waits for the optimiser to load, which is not what is measured.
        User(len(CROWD) + 1, port, Tally()).follow("headway", until=0)
        sound = [soak(server, port, {len(CROWD): User}, seconds / 30)]
        sound.append(soak(server, port, dict(enumerate(CROWD)), seconds))
    sys.exit(not all(sound))


if __name__ == "__main__":
    main()
