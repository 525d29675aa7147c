"""Small GTFS feeds. Stations A to E lie 0.01 degrees of latitude (1.112 km) apart, and X and Y to one side.

A trip takes 120 s between stops and waits 30 s at each: 570 s from A to E.
"""

import io
import zipfile

from model.core.clock import clock, parse_clock

DAY = "2026-03-11"  # a Wednesday
STOPS = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\n" + "".join(
    [f"{name},{name},{50 + at / 100},8,,\n" for at, name in enumerate("ABCDE")]
    + ["X,X,50.03,8.02,,\n", "Y,Y,50.04,8.03,,\n"]
)


def trip(stops, start, block=""):
    return list(stops), parse_clock(start), block


def every_ten_minutes(stops, hour=6, minute=0):
    """Six trips each way."""
    return [trip(way, f"{hour}:{tens}{minute}") for way in (stops, stops[::-1]) for tens in range(6)]


def every(headway, stops, first, count):
    return [(list(stops), parse_clock(first) + headway * number, "") for number in range(count)]


def feed_files(runs=None, **files):
    """Route 01, on the weekdays of March 2026, with trips T0, T1... A file set to None is left out."""
    trips = ["route_id,service_id,trip_id,direction_id,block_id"]
    times = ["trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled"]
    for number, (stops, start, block) in enumerate(runs or every_ten_minutes("ABCDE")):
        trips.append(f"01,week,T{number},{int(stops[0] > stops[-1])},{block}")
        for at, stop in enumerate(stops):
            leaves = start + 150 * at
            arrives = leaves - 30 if at else leaves
            both = (arrives, arrives if at == len(stops) - 1 else leaves)
            stated = ",".join(clock(time, always_seconds=True) for time in both)
            times.append(f"T{number},{stated},{stop},{at + 1},")
    texts = {
        "agency": "agency_name,agency_url,agency_timezone\nMétro,https://example.org,Europe/Paris\n",
        "routes": "route_id,route_short_name,route_long_name,route_type\n01,M1,Forêt Line,1\n",
        "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
        "start_date,end_date\nweek,1,1,1,1,1,0,0,20260301,20260331\n",
        "stops": STOPS,
        "trips": "\n".join(trips) + "\n",
        "stop_times": "\n".join(times) + "\n",
    }
    return {name: text for name, text in (texts | files).items() if text is not None}


def retimed(files, offset):
    """`offset` gives the seconds after its start at which trip number n calls at its k-th stop, from 0."""
    header, *rows = (row.split(",") for row in files["stop_times"].splitlines())
    starts = {row[0]: parse_clock(row[2]) for row in reversed(rows)}
    for row in rows:
        time = starts[row[0]] + offset(int(row[0][1:]), int(row[4]) - 1)
        row[1:3] = [clock(time, always_seconds=True)] * 2
    return files | {"stop_times": "".join(",".join(row) + "\n" for row in [header, *rows])}


def closed_at(files, is_closed):
    """Nobody boards or alights where `is_closed`, given a trip's id and a stop's."""
    header, *rows = files["stop_times"].splitlines()
    rows = [row + (",1,1" if is_closed(row.split(",")[0], row.split(",")[3]) else ",,") for row in rows]
    return files | {"stop_times": "\n".join([header + ",pickup_type,drop_off_type", *rows]) + "\n"}


def zipped(files, folder="", encoding="utf-8"):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(f"{folder}{name}.txt", text.encode(encoding))
    return content.getvalue()
