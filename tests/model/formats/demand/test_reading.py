import io
import zipfile
from datetime import time

import numpy as np
import pytest

from model.formats.demand.reading import read_demand
from model.validation.errors import InputError
from tests.lines import five_stations
from tests.tables import read_stations, workbook

TRACK = five_stations().track
HEADER = "hour,origin,destination,passengers\n"


def read(text, **options):
    return read_demand(text if isinstance(text, bytes) else text.encode(), "d.csv", TRACK, **options)


@pytest.mark.parametrize(
    "text",
    [
        HEADER + '7,Alder,Elm,"1,200"\n',
        HEADER + "h,,,pax\n7,Alder,Elm,1200\n",
        "Our counts\n\nHOUR;Origin;Destination;Passengers\n7:00; ALDER ;elm;1.200,0\nTotal;;;1200\n",
        "start\tend\torigin\tdestination\tpassengers\n07:00:00\t8:00\tAlder\tElm\t1 200\n".encode("utf-16"),
        ",Alder,Elm,Total\nAlder,,1200,1200\nElm,0,,0\nTotal,0,1200,1200\n\nhour,share\n7,100%\n",
        ",Alder,Elm,Notes\nAlder,,1200,checked\nElm,0,,\nhour,share\n7,1\n",
        "Exit stations,A,E\nA,0,0\nE,1200,0\nhour,share\n7,1\ncode,name\nA,Alder\nE,Elm\n",
        workbook(Trips=[HEADER.strip().split(","), [time(7), "Alder", "Elm", 1200]]),
    ],
    ids=["long", "units", "European", "UTF-16", "matrix", "remarks", "codes", "workbook"],
)
def test_every_layout_gives_the_same_demand(text):
    demand = read(text).demand
    assert demand.bands.tolist() == [[7 * 3600, 8 * 3600]]
    assert demand.trips[0, 0, 4] == demand.trips.sum() == 1200
    assert not demand.estimated


def test_exit_times_move_back_by_the_journey():
    # Elm to Alder takes 570 s, so of one passenger a second, 570 set out before 07:00.
    demand = read(HEADER + "7,Elm,Alder,3600\n", times="exit").demand
    assert demand.trips[demand.bands[:, 1] <= 7 * 3600].sum() == pytest.approx(570)
    assert demand.trips[:, 4, 0].sum() == pytest.approx(3600)


def test_stations_off_the_line_are_reported_with_their_share():
    reading = read(HEADER + "7,Alder,Elm,75\n7,Alder,Zoo,25\n")
    assert reading.demand.trips.sum() == 75
    assert '"Zoo" (25.0%)' in reading.notes[0]


def test_counts_become_a_labelled_estimate():
    demand = read("station,hour,entries,exits\nAlder,7,100,0\nCedar,7,0,40\nElm,7,0,60\n").demand
    assert demand.estimated
    assert demand.trips[0, 0] == pytest.approx(np.array([0, 0, 40, 0, 60]), abs=0.01)


def test_all_faulty_cells_are_named_at_once():
    with pytest.raises(InputError) as caught:
        read(HEADER + "soon,Alder,Elm,1\n7,Alder,Elm,-1\n7,,Elm,1\n")
    places = [fault.split(": ")[1] for fault in caught.value.faults]
    assert places == ['row 2, column "hour"', 'row 3, column "passengers"', 'row 4, column "origin"']


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEADER + "7,Alder,Dogwod,1\n", 'row 2, column "destination".*did you mean "Dogwood"'),
        (HEADER + "7,Alder,Elm,\n", 'row 2, column "passengers": is empty'),
        (",Alder,Elm\nAlder,0,1\nElm,1,0\n", "add a time profile"),
        ("station,hour,entries\nAlder,7,1\n", "no exits"),
        ("hour;origin;destination;passengers\n7;Alder;Elm;1,200\n", "could be 1.2 or 1200"),
        (b"PK\x03\x04 and no more", "cannot be opened as a workbook"),
    ],
)
def test_a_faulty_file_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_workbook_with_a_far_off_cell_is_refused_unopened():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", '<c r="XFD1048576"><v>1</v></c>')
    with pytest.raises(InputError, match="spans more than"):
        read(file.getvalue())


def test_a_run_typed_into_a_workbook_is_minutes_and_seconds():
    data = workbook(Line=[["Name", "Run", "Dwell"], ["Alder"], ["Birch", time(2, 30), time(0, 30)]])
    birch = read_stations(data, "line.xlsx")[1]
    assert (birch.run.up, birch.dwell.up) == (150, 30)


def test_faulty_cells_a_faulty_profile_and_a_misspelt_station_come_at_once():
    with pytest.raises(InputError) as raised:
        read("origin,destination,passengers\nAlder,Elm,-5\nAlder,Cedarr,4\nhour,share\nnoon,1\n")
    causes = ['"-5" must be', '"noon" is not', 'did you mean "Cedar"']
    assert all(cause in fault for cause, fault in zip(causes, raised.value.faults, strict=True))
