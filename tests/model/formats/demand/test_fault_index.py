"""The demand files of a collection of ordinary faults, which is kept outside the project."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest

from model.core.clock import clock
from model.formats.demand.reading import read_demand
from model.formats.scenario_file import load_scenario
from model.formats.tables.account import DoubtError

FILES = Path(__file__).parents[5] / "shared" / "faults" / "tables"
# The index gives a count that these files do not hold: the cell shows an error.
UNKNOWABLE = ("de_na.csv", "de_matrix_na.xlsx")
COUNTS = "station,start,end,entries,exits\n" + "".join(
    f"{station},{band},{count},{count}\n"
    for band in ("07:00,07:15", "07:15,07:30")
    for station, count in (("Quay", 100), ("Museum", 50), ("Market", 120), ("Heath", 70))
)

pytestmark = pytest.mark.skipif(not FILES.is_dir(), reason="the collection of faults is not in ../shared")


def cases():
    if not FILES.is_dir():
        return [("", "")]
    rows = csv.reader((FILES / "INDEX.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t")
    return [pytest.param(row[0], row[3], id=row[0]) for row in rows if row[1] == "demand"]


def described(demand):
    return " | ".join(
        f"{clock(round(start))}-{clock(round(end))} "
        + " ".join(f"{a}>{b}:{trips[a, b]:g}" for a, b in zip(*trips.nonzero(), strict=True))
        for (start, end), trips in zip(demand.bands, demand.trips, strict=True)
    )


@pytest.mark.parametrize(("name", "right"), cases())
def test_it_is_read_rightly_or_the_doubt_is_named(name, right):
    path = FILES / name
    track = load_scenario(path.with_name("line.toml") if "/" in name else FILES / "harbour.toml").track
    if name in UNKNOWABLE:
        with pytest.raises(DoubtError, match="shows the error"):
            read_demand(path.read_bytes(), name, track)
        return
    reading = read_demand(path.read_bytes(), name, track)
    demand = reading.demand
    if right.startswith("the same as these counts"):
        expected = read_demand(COUNTS.encode(), "long.csv", track).demand
        assert demand.bands.tolist() == expected.bands.tolist()
        assert demand.trips == pytest.approx(expected.trips)
    elif right.startswith("bands"):
        assert re.findall(r"\d\d:\d\d-\d\d:\d\d", described(demand)) == re.findall(r"[\d:]+-[\d:]+", right)
    elif right.startswith("peak load"):
        # The peak load follows from the busiest band being a quarter of an hour.
        assert set(np.diff(demand.bands).flat) == {900}
        assert demand.trips.sum(axis=(1, 2)).max() == 2400
    elif total := re.match(r"([\d,]+) passengers", right):
        assert demand.trips.sum() == pytest.approx(int(total[1].replace(",", "")))
        assert ("named as totals" in right) == any("a total" in note for note in reading.notes)
    else:
        assert described(demand) == right
