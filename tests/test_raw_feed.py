"""The benchmark's own reading of a feed must notice a wrong import."""

import io

import pytest

from model.formats.gtfs import read_day
from model.formats.importing.exact import import_day
from tests.benchmarks.raw_feed import RawFeed
from tests.feeds import DAY, feed_files, trip, zipped

FILES = feed_files(
    [trip("ABCDE", "6:00", "b"), trip("EDCBA", "6:15", "b"), trip("ABCDE", "0:00")],
    frequencies="trip_id,start_time,end_time,headway_secs\nT2,7:00:00,8:00:00,600\n",
)


@pytest.mark.parametrize(
    ("file", "old", "new", "fault"),
    [
        ("trips", "", "", None),
        ("trips", "week,T1,1,b", "week,T1,1,c", "not in its block"),
        ("trips", "01,week,T1", "02,week,T1", "is not the feed's"),
        ("trips", "01,week,T1", "01,week,T9,,\n01,week,T1", "kept 0 times"),
        ("stop_times", "T0,06:02:00", "T0,06:02:01", "other times at B"),
        ("stops", "50.02,8", "50.02,9", "not at C"),
        ("frequencies", "8:00:00", "8:10:00", "does not keep its band"),
        ("frequencies", "8:00:00", "7:50:00", "outside its bands"),
    ],
)
def test_each_difference_is_found(file, old, new, fault):
    imported = import_day(*read_day(zipped(FILES), ["01"], DAY))
    raw = RawFeed(io.BytesIO(zipped(FILES | {file: FILES[file].replace(old, new)})))
    assert [fault in each for each in raw.faults(["01"], DAY, imported)] == ([True] if fault else [])
