"""For each reader: damage a good sample, read it, and use whatever is accepted."""

import base64
import io
import json
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from random import Random

import numpy as np
import xlsxwriter

from dashboard.state.variants.settings import Settings, from_link, to_link
from model import InfeasibleError, InputError, Scenario, check, solve
from model.core.line import station_faults
from model.evaluate.measure import measure
from model.formats.coordinates_table import with_coordinates
from model.formats.demand.reading import read_demand
from model.formats.gtfs import list_routes, read_day
from model.formats.importing.exact import import_day
from model.formats.importing.zone import one_zone
from model.formats.plan_file import dump_plan, plan_from_text
from model.formats.scenario_file import scenario_from_bytes, scenario_to_toml
from model.formats.scenario_workbook.writing import scenario_to_workbook
from model.formats.stop_times import read_timetable
from model.formats.tables.account import Account
from model.formats.tables.workbook import workbook_cells
from model.formats.text import decode
from model.formats.timetables.plan_workbook import plan_workbook
from model.formats.timetables.stop_times_file import stop_times_csv
from model.passengers.boarding import board
from tests.feeds import every_ten_minutes, feed_files, zipped
from tests.fork import fork
from tests.fuzz import real_line_readers, text_readers
from tests.fuzz.mutations import in_archive, in_bytes, in_json, in_rows, in_table, in_tree
from tests.fuzz.variant_file import open_and_rename
from tests.lines import five_station_plan, five_stations, interval
from tests.mixed_day import mixed_day
from tests.tables import read_stations

SCENARIO = five_stations(
    limits={"max_fleet": 20},
    objective={"scales": [10_800, 18]},
    terminal=[{"name": "Cedar", "turnaround": [120, 700], "berths": 3, "depot_capacity": 9}],
    passengers={"stations_shown": ["Dogwood", "Birch"]},
    interval=[interval(end="06:20", services=4), interval("06:20")],
)
PLAN = five_station_plan()
VARIANT = (Path(__file__).parents[1] / "stored" / "format-1" / "variant.json").read_bytes()
STATIONS = "name,km,run,dwell,lat,lon\nAlder,0,,,50,8\nCedar,1.5,2:00,30,50.1,8\nElm,3,120,,50.2,8\n"
ODD_STATIONS = [
    "Stop,km,arr,dep\nAlder,0,,6:00:00\nBirch,1,6:01:30,6:02:00\nCedar,2,6:04:00,6:04:20\nElm,3,6:06:00,\n",
    "p,q,r,s,t\n1,Alder,0,,\n2,Birch,900,1.5,30\n3,Cedar,2100,2,30\n4,Elm,3000,1.5,\n,All,3000,5,60\n",
    "From,To,Length (m),Run,,Dwell\n,,,up,down,s\nAlder,Birch,900,80,85,30\nBirch,Cedar,700,70,70,20\n"
    "Cedar,Elm,800,75,75,\n",
    "name,chainage,time,dwell\nAlder,0+000,0:00,\nBirch,1+000,1:30,30\nCedar,2+500,4:00,30\nElm,3+400,6:00,\n",
]
COORDINATES = "X,Y,Stop\n8.001°W,50.001,Alder\n8.012°W,50.102,Cedar\n8.023°W,50.203,Elm\n"
DEMANDS = [
    "hour,origin,destination,passengers\n6,Alder,Elm,90\n6,Elm,Birch,40\n7,Birch,Cedar,10\n",
    "station,start,end,entries,exits\nAlder,6:00,6:30,90,10\nCedar,6:00,6:30,20,50\nElm,6:30,7:00,10,60\n",
    ",Alder,Cedar,Elm\nAlder,0,5,9\nCedar,4,0,2\nElm,8,1,0\nhour,share\n6,3\n7,1\n",
    "station,hour,entries,exits\nA,6,5,5\nElm,6,5,5\ncode,name\nA,Alder\n",
    "nap,óra,a,b,x,n\n1.6.26,6:00,Alder,Elm,up,9\n2.6.26,6:15,Elm,Birch,down,4\nΣ,,,,,13\n",
    ",6:00,,7:00,\nstation,in,out,in,out\nAlder,90,10,30,5\nElm,10,90,5,30\n",
    "6-7\n,Alder,Elm\nAlder,x,9\nElm,4,x\n7-8\n,Alder,Elm\nAlder,x,1\nElm,2,x\n",
    "station,time,entries\n"
    + "".join(f"{at},{6 + n},{900 + n}\n" for at in ("Alder", "Elm") for n in range(4)),
]
TIMETABLES = [
    "trip_id,stop_sequence,station,km,arrival_time,departure_time,direction,block\n"
    "1,1,Alder,0,,23:50,up,B\n1,2,Birch,1,,,up,B\n1,3,Elm,2.5,23:58,23:59,up,B\n"
    "2,1,Elm,2.5,,00:05,down,B\n2,2,Alder,0,00:12,,down,B\n",
    "train,station,time\n1,Alder,7:00 am\n2,Elm,7:02 am\n1,Elm,7:05 am\n2,Alder,7:09 am\n",
    "Up\nStation,km,,1,3\nAlder,0,dep,7:00,7:30\nBirch,1,arr,7:03,|\n,,dep,7:04,|\nElm,2,arr,7:10,7:38\n"
    "Block,,,A,B\n\nDown\nStation,,,2\nElm,,,7:20\nAlder,,,7:30\n",
    "Train,Alder,,Birch,,Elm\n,arr,dep,arr,dep,arr\n1,,0700,0703,0704,0710\n2,0730,,0725,0726,0720\n",
    "Train;Alder;Birch;Elm\n1;7.00;7.03;7.1\n2;7.30;7.33;7.4\n",
    "trip,station,time\n1,Alder,02/03/2026 23:55\n1,Elm,03/03/2026 00:05\n",
]
FEED = zipped(
    feed_files(
        [(stops, start, f"B{start}") for stops, start, _ in every_ten_minutes("ABCDE")[::2]],
        frequencies="trip_id,start_time,end_time,headway_secs\nT0,06:00:00,06:20:00,600\n",
        calendar_dates="service_id,date,exception_type\nweek,20260312,2\nweek,20260314,1\n",
    )
)


def use(scenario):
    assert scenario_from_bytes(scenario_to_toml(scenario).encode()) == scenario
    check(scenario, PLAN)
    plan = solve(scenario, time_limit=0.01)
    assert np.isfinite(measure(scenario, plan).train_km or 0)


def scenario_tables(random):
    use(Scenario.from_dict(in_tree(random, SCENARIO.to_dict())))


def scenario_file(random):
    use(scenario_from_bytes(in_bytes(random, scenario_to_toml(SCENARIO).encode())))


def plan_file(random):
    plan = plan_from_text(decode(in_json(random, dump_plan(PLAN).encode()), "plan"))
    if not check(SCENARIO, plan):
        measure(SCENARIO, plan)
        dump_plan(plan)


def station_table(random):
    use(five_stations(line={"stations": read_stations(in_table(random, STATIONS), "stations")}))


def with_choices(random, read, rounds=2):
    """Read again and again, each time answering some of the last reading's decisions at random."""
    choices = {}
    for _ in range(rounds):
        with suppress(InputError):
            read(account := Account(choices))
        account.notes()
        asked = [each for each in account.decisions.values() if each.doubt or random.random() < 0.08]
        choices = choices | {each.key: random.choice(list(each.options)) for each in asked}
    return read(Account(choices))


def station_choices(random):
    text = random.choice([STATIONS, *ODD_STATIONS])
    data = in_table(random, text) if random.random() < 0.7 else text.encode()
    station_faults(with_choices(random, lambda account: read_stations(data, "stations", account)))


def coordinate_choices(random):
    data = in_table(random, random.choice([STATIONS, COORDINATES]))
    with_choices(random, lambda account: with_coordinates(SCENARIO, data, "places", account))


def demand_table(random):
    data, times = in_table(random, random.choice(DEMANDS)), random.choice(["entry", "exit"])
    loads = board(SCENARIO, PLAN, read_demand(data, "demand", SCENARIO.track, times=times).demand)
    assert np.isfinite([loads.passengers, loads.mean_wait, loads.totals().peak_load_factor]).all()


def workbook(random):
    damage = random.choice([in_bytes, in_archive, _in_sheets, _in_sheets])
    use(scenario_from_bytes(damage(random, _workbook())))


def forked_workbook(random):
    data, rounds = _in_sheets(random, _forked_workbook()), random.choice([0, 0, 1])
    scenario = with_choices(random, lambda account: scenario_from_bytes(data, "workbook", account), rounds)
    assert scenario_from_bytes(scenario_to_toml(scenario).encode()) == scenario


def timetable_table(random):
    use_timetable(in_table(random, random.choice(TIMETABLES)))


def timetable_workbook(random):
    use_timetable(_in_sheets(random, _timetable_workbook()))


def use_timetable(data):
    imported = import_day(*read_timetable(data, "timetable"))
    again, _ = read_timetable(stop_times_csv(imported.scenario, imported.plan), "export")
    assert {trip.id: tuple(visit[:3] for visit in trip.visits) for trip in again.trips} == {
        service.id: service.calls for service in imported.plan.services
    }


def feed(random):
    if random.random() < 0.15:
        data = in_bytes(random, FEED)
    else:
        data = in_archive(random, FEED, lambda random, file: in_table(random, file.decode()))
    with suppress(InputError):
        list_routes(data)
    day, notes = read_day(data, ["01"])
    import_day(day, notes)
    use(one_zone(day, notes).scenario)


def link(random):
    sound = to_link(Settings(scenario=SCENARIO, pick={"short-turn": 6}))
    if random.random() < 0.2:
        fragment = in_bytes(random, sound.encode()).decode(errors="replace")
    else:
        text = in_json(random, json.dumps(from_link(sound).model_dump(by_alias=True)).encode())
        fragment = f"#settings=1.{base64.urlsafe_b64encode(zlib.compress(text)).decode()}"
    settings = from_link(fragment)
    assert from_link(to_link(settings)) == settings
    use(settings.scenario)


def variant(random):
    open_and_rename(in_json(random, VARIANT), measure)


READERS = [
    *(station_choices, coordinate_choices),
    *(scenario_tables, scenario_file, plan_file, station_table, demand_table),
    *(workbook, forked_workbook, timetable_table, timetable_workbook, feed, link, variant),
    *real_line_readers.READERS,
    *text_readers.READERS,
]


def is_accepted(reader, seed):
    """Any error but the two that are meant for users escapes."""
    try:
        reader(Random(seed))
    except (InputError, InfeasibleError) as error:
        assert str(error).strip()
        return False
    return True


@cache
def _workbook():
    return scenario_to_workbook(SCENARIO)


@cache
def _forked_workbook():
    return scenario_to_workbook(fork())


@cache
def _timetable_workbook():
    return plan_workbook(fork(), mixed_day())


def _in_sheets(random, data):
    sheets, changed = workbook_cells(data, "sample"), io.BytesIO()
    victim = random.choice(list(sheets))
    with xlsxwriter.Workbook(changed, {"in_memory": True, "strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(in_rows(random, rows) if name == victim else rows):
                sheet.write_row(number, 0, row)
    return changed.getvalue()
