"""The command line on very large input, and past its limits: `python -m tests.benchmarks.limits`.

Each row is a process of its own, with its start. It needs psutil, from the `bench` group.
"""

import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import psutil

from model.formats.scenario_file import scenario_to_toml
from tests.benchmarks.scaling import SERVICES, STATIONS, line_of
from tests.feeds import feed_files

MEGABYTE = 2**20
TIME_LIMIT = "10"


def show(label, *arguments, refusal=None):
    began, peak = time.monotonic(), 0
    command = [sys.executable, "-m", "turnback", *map(str, arguments)]
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.02)
        message = process.stderr.read()
    as_expected = refusal in message if refusal else process.returncode == 0
    if not as_expected:
        sys.exit(f"{label}: {message}")
    print(f"| {label} | {time.monotonic() - began:.1f} s | {peak / MEGABYTE:,.0f} MB |", flush=True)


def feed_folder(folder, megabytes):
    """One small route among the stop times of many others."""
    folder.mkdir()
    for name, text in feed_files().items():
        (folder / f"{name}.txt").write_text(text, encoding="utf-8")
    with (folder / "stop_times.txt").open("a") as times, (folder / "trips.txt").open("a") as trips:
        rows = "".join(f"bus{{0}},07:{at:02}:00,07:{at:02}:00,X,{at},\n" for at in range(40))
        number = 0
        while times.tell() < megabytes * MEGABYTE:
            times.writelines(rows.format(each) for each in range(number, number + 1000))
            trips.writelines(f"bus,week,bus{each},0,\n" for each in range(number, number + 1000))
            number += 1000
    return folder


def bomb(path, megabytes):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in feed_files(stop_times=None).items():
            archive.writestr(f"{name}.txt", text)
        with archive.open("stop_times.txt", "w", force_zip64=True) as times:
            for _ in range(megabytes):
                times.write(b"0" * MEGABYTE)
    return path


def main(folder):
    scenario = folder / "line.toml"
    for services, stations in ((SERVICES, STATIONS), (5017, 200)):
        scenario.write_text(scenario_to_toml(line_of(services, stations)))
        for command in ("solve", "front"):
            label = f"`{command}`, {services:,} services each way on {stations} stations"
            show(label, command, scenario, "--json", "--time-limit", TIME_LIMIT)
    for megabytes in (50, 500):
        feed = feed_folder(folder / f"feed-{megabytes}", megabytes)
        show(f"A feed of {megabytes} MB", "import-gtfs", feed, "--route", "01", "--json")
    with scenario.open("a") as file:
        file.write("services = 900000000\n")
    show("Refused: `services = 900000000`", "solve", scenario, refusal="900")
    show(
        "Refused: a zip that unpacks to 2 GB",
        "import-gtfs",
        bomb(folder / "feed.zip", 2048),
        refusal="unpack",
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
