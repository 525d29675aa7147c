"""A plain reading of a zipped GTFS feed that shares no code with Turnback's, to check an import against."""

import csv
import datetime
import io
import math
import zipfile
from collections import Counter, defaultdict
from itertools import pairwise
from pathlib import PurePosixPath

FURTHEST_STOP_KM = 0.6  # from the station that it is taken as


def seconds(text):
    hours, minutes, rest = map(int, text.split(":"))
    return 3600 * hours + 60 * minutes + rest


class RawFeed:
    def __init__(self, path):
        self.archive = zipfile.ZipFile(path)
        self.stops = {row["stop_id"]: row for row in self.rows("stops.txt")}
        self.trips = list(self.rows("trips.txt"))
        self.bands, self.calls = defaultdict(set), defaultdict(dict)
        for row in self.rows("frequencies.txt"):
            times = seconds(row["start_time"]), seconds(row["end_time"]), int(row["headway_secs"])
            self.bands[row["trip_id"]].add((*times, row.get("exact_times") == "1"))
        for row in self.rows("stop_times.txt"):
            closed = row.get("pickup_type") == row.get("drop_off_type") == "1"
            times = row["arrival_time"] or row["departure_time"], row["departure_time"] or row["arrival_time"]
            self.calls[row["trip_id"]][int(row["stop_sequence"])] = (row["stop_id"], *times, closed)

    def rows(self, name):
        for place in self.archive.namelist():
            if PurePosixPath(place).name == name:
                lines = csv.reader(io.TextIOWrapper(self.archive.open(place), "utf-8-sig", errors="replace"))
                header = [column.strip() for column in next(lines, [])]
                yield from (
                    dict(zip(header, map(str.strip, cells), strict=False)) for cells in lines if cells
                )

    def running(self, routes, date):
        day, weekday = date.replace("-", ""), f"{datetime.date.fromisoformat(date):%A}".lower()
        services = {
            row["service_id"]
            for row in self.rows("calendar.txt")
            if row["start_date"] <= day <= row["end_date"] and row[weekday] == "1"
        }
        for row in self.rows("calendar_dates.txt"):
            if row["date"] == day:
                (services.add if row["exception_type"] == "1" else services.discard)(row["service_id"])
        return {
            row["trip_id"]: row
            for row in self.trips
            if row["route_id"] in routes and row["service_id"] in services
        }

    def faults(self, routes, date, imported):
        """Whatever differs from the feed. A trip that a doubt names may be missing; nothing else may."""
        trips, doubts = self.running(routes, date), " ".join(imported.doubts)
        runs, stations = defaultdict(list), defaultdict(set)
        for service in imported.plan.services:
            runs[service.id if service.id in trips else service.id.rpartition(" ")[0]].append(service)
        yield from (f"trip {trip} is not the feed's" for trip in runs.keys() - trips.keys())
        for trip, row in trips.items():
            if trip in self.bands:
                yield from self._band_faults(trip, [service.departure for service in runs[trip]])
            elif len(runs[trip]) != 1 and not (trip in doubts and not runs[trip]):
                yield f"trip {trip} is kept {len(runs[trip])} times"
            for service in runs[trip]:
                yield from self._call_faults(trip, service, stations)
                if trip not in self.bands and (service.block or "") != row.get("block_id", ""):
                    yield f"trip {trip} is not in its block"
        yield from self._station_faults(stations, imported.scenario)
        yield from _chain_faults(imported.plan.services, doubts)

    def _call_faults(self, trip, service, stations):
        rows = [call for _, call in sorted(self.calls[trip].items())]
        shift = service.departure - seconds(rows[0][2]) if trip in self.bands else 0
        if len(rows) != len(service.calls):
            yield f"trip {service.id} has {len(service.calls)} calls of {len(rows)}"
            return
        for (stop, arrival, departure, closed), call in zip(rows, service.calls, strict=True):
            stations[stop].add(call.station)
            if arrival and (seconds(arrival) + shift, seconds(departure) + shift) != call[1:]:
                yield f"trip {service.id} has other times at {call.station}"
            if not service.empty and closed != (call.station in service.closed):
                yield f"trip {service.id} is not as open at {call.station} as the feed says"

    def _band_faults(self, trip, departures):
        """An exact band gives its very times. Any other gives its headway, from within one of its start."""
        left = set(departures)
        for start, end, headway, exact in self.bands[trip]:
            inside = sorted(time for time in departures if start <= time < max(end, start + 1))
            first = start if exact or not inside else inside[0]
            wanted = set(range(first, max(end, start + 1), headway))
            if first >= start + headway or not wanted <= set(inside):
                yield f"trip {trip} does not keep its band from {start} s"
            left -= wanted
        if left or len(set(departures)) < len(departures):
            yield f"trip {trip} runs outside its bands"

    def _station_faults(self, stations, scenario):
        rows = [
            *scenario.line.stations,
            *(row for branch in scenario.branches or () for row in branch.stations),
        ]
        by_name = {row.name: row for row in rows}
        for stop, (name, *others) in stations.items():
            raw, station = self.stops[stop], by_name[name]
            if others:
                yield f"stop {stop} is several stations"
            elif station.lat is not None:
                north, east = float(raw["stop_lat"]) - station.lat, float(raw["stop_lon"]) - station.lon
                if 111.2 * math.hypot(north, east * math.cos(math.radians(station.lat))) > FURTHEST_STOP_KM:
                    yield f"stop {stop} is not at {name}"


def _chain_faults(services, doubts):
    """A block is one chain, unless a doubt says that blocks are cut; a chain holds one block."""
    blocks = defaultdict(list)
    for service in sorted(services, key=lambda each: each.departure):
        blocks[service.block].append(service.chain)
    holders = Counter(chain for chains in blocks.values() for chain in set(chains))
    yield from (f"chain {chain} mixes blocks" for chain, count in holders.items() if count > 1)
    if "locks are cut" not in doubts:
        for block, chains in blocks.items():
            if block and any(one != other for one, other in pairwise(chains)):
                yield f"block {block} is cut without a word"
