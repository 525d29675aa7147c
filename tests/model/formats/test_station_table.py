import pytest

from model.core.line import Station
from model.validation.errors import InputError
from tests.tables import read_stations

STATIONS = [Station(name="Alder", km=0), Station(name="Birch", km=1.5, run=120, dwell=30)]


@pytest.mark.parametrize(
    "text",
    [
        "name,km,run,dwell\nAlder,0,,\nBirch,1.5,120,30\n",
        "name,km,run,dwell\nAlder,0,,\nBirch,1.5,120,30\nTotal,3,120,30\n",
        "Station,Chainage,Run time,Dwell\n,km,s,(mm:ss)\nAlder,0,,\nBirch,1.5,120,00:30:00\n",
        "name,km,run,dwell\nAlder,0,,\nBirch,1.5,0.001388889,30\n",
        "name,km,run,dwell\nAlder,０,,\nBirch,１．５,2：00,３０\n",
        "name;km;run;dwell\nAlder;0;0;0\nBirch;1,5;120;30\n",
        "Name\tKM\tRun up\tRun down\tDwell\nAlder\t0\nBirch\t1.5\t2:00\t120.0\t0:30\n",
        "Our line,,,\n\nrun, name, notes, dwell, km\n, Alder, depot, , 0\n,,,,\n120, Birch, , 30, 1.5\n",
    ],
)
def test_a_table_reads_the_same_however_it_was_typed(text):
    assert read_stations(text.encode(), "a.csv") == STATIONS


def test_each_direction_may_have_its_own_run():
    _, birch = read_stations(b"name,run_up,run_down\nAlder,,\nBirch,120,125\n", "a.csv")
    assert (birch.run.up, birch.run.down) == (120, 125)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Station,Alder,Birch,Cedar\nkm,0,1,2\nAjo (s),,90,80\n", "stations along the top"),
        ("name,km,run\nAlder,#REF!,\nBirch,1,90\nCedar,2,90\n", "shows the error #REF!"),
        ("name,km\nAlder,0\n", "needs a column of running times"),
        ("name,run\n", "has no stations"),
        ("name,run,dwell\nAlder,,\nBirch,90,#REF!\n", 'row 3, column "dwell": shows the error #REF!'),
        ("name,run\nAlder,90\nBirch,soon\nCedar,\n", 'row 3, column "run": "soon" is not a duration'),
        ("name,run\nAlder,\nBirch,soon\n", 'row 3, column "run": "soon" is not a duration'),
        ("name,run\nAlder,\nBirch, North,120\n", "row 3: has more cells than the header"),
    ],
)
def test_a_faulty_table_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_stations(text.encode(), "a.csv")


def test_chinese_names_saved_as_gbk_are_not_taken_for_kana():
    data = "name,run\n西单,\n西四,120\n".encode("gbk")
    assert [station.name for station in read_stations(data, "a.csv")] == ["西单", "西四"]
