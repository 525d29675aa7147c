"""Each kind of fault in a demand file: it is read rightly, or the doubt is named and can be answered."""

from datetime import date

import pytest

from model.core.clock import clock
from model.formats.demand.reading import read_demand
from model.formats.tables.account import Account, DoubtError
from model.validation.errors import InputError
from tests.lines import five_stations
from tests.tables import workbook

TRACK = five_stations().track
ENDS = "origin,destination,passengers"
HOURS = "07:00-08:00 AE:90 | 08:00-09:00 AE:20 CB:5"
HALVES = "06:00-06:30 AE:90 | 06:30-07:00 AE:20 CB:5"
COUNTS = "station,hour,entries,exits;Alder,7,90,10;Elm,7,10,90;Alder,8,30,5;Elm,8,5,30"


def read(file, choices=None, **options):
    """In a text, a semicolon ends a row."""
    data = file if isinstance(file, bytes) else file.replace(";", "\n").encode()
    return read_demand(data, "d", TRACK, account=Account(choices or {}, **options))


def told(reading):
    bands = zip(reading.demand.bands.astype(int).tolist(), reading.demand.trips, strict=True)
    return " | ".join(
        f"{clock(start)}-{clock(end)} "
        + " ".join(
            f"{'ABCDE'[a]}{'ABCDE'[b]}:{trips[a, b]:.4g}" for a, b in zip(*trips.nonzero(), strict=True)
        )
        for (start, end), trips in bands
    )


def trips(first, second, header=f"time,{ENDS}"):
    return f"{header};{first},Alder,Elm,90;{second},Alder,Elm,20;{second},Cedar,Birch,5"


def rows(text):
    return [[int(cell) if cell.isdecimal() else cell for cell in row.split(",")] for row in text.split(";")]


EARLY, LATE = ",Alder,Birch,Elm;Alder,x,0,90;Cedar,0,0,0", ",Alder,Birch,Elm;Alder,x,0,20;Cedar,0,5,0"
CLEAR = {
    "unknown headings": (trips(7, 8, "óra,honnan,hová,utas"), HOURS),
    "units": (trips(7, 8, "a,b,c,d;(h),-,-,(n)"), HOURS),
    "hour last": ("von,Birch,Elm,Stunde;Alder,0,90,7;Alder,0,20,8;Cedar,5,0,8", HOURS),
    "no headings": (trips(7, 8, ""), HOURS),
    "destination first": ("Nach,Von,n,h;Elm,Alder,90,7;Elm,Alder,20,8;Birch,Cedar,5,8", HOURS),
    "starts": (trips("6:00", "6:30"), HALVES),
    "unknown start and end": (trips("6:00,6:30", "6:30,7:00", "a,b,c,d,e"), HALVES),
    "decimal hours": (trips(6, 6.5), HALVES),
    "minutes": (trips(360, 390, f"minute,{ENDS}"), HALVES),
    "hour and minute": (trips("6,0", "6,30", f"hour,min,{ENDS}"), HALVES),
    "kinds across": ("time,from,to,adults,children;7,Alder,Elm,80,10", "07:00-08:00 AE:90"),
    "subtotals": (f"time,{ENDS};7,Alder,Elm,90;Σ,,,90;8,Alder,Elm,20;,Cedar,Birch,5;Σ,,,25;Σ,,,115", HOURS),
    "four minutes": (trips("6:00-6:04", "6:04-6:08"), "06:00-06:04 AE:90 | 06:04-06:08 AE:20 CB:5"),
    "five minutes": (trips("6:00-6:04", "6:05-6:09"), "06:00-06:05 AE:90 | 06:05-06:10 AE:20 CB:5"),
    "dotted": (trips("6.00", "6.30"), HALVES),
    "digits": (trips(600, 630), HALVES),
    "pm apart": (trips("7,AM", "8,PM", f"time,half,{ENDS}"), HOURS.replace("08:00-09", "20:00-21")),
    "hours as dates": (trips(date(2026, 8, 7), date(2026, 9, 8)), HOURS),
    "merged": (f"time,{ENDS};7,Alder,Elm,90;8,Alder,Elm,20;,Cedar,Birch,5", HOURS),
    "dates": (
        trips("1.6.26,7", "1.6.26,8", f"nap,time,{ENDS}") + ";2.6.26,7,Alder,Elm,90",
        "07:00-08:00 AE:90 | 08:00-09:00 AE:10 CB:2.5",
    ),
    "after midnight": (
        trips("2026-06-01,7", "2026-06-02,0", f"date,time,{ENDS}"),
        "00:00-01:00 AE:20 CB:5 | 07:00-08:00 AE:90",
    ),
    "day types": (trips("Werktag,7", "Werktag,8", f"Tag,time,{ENDS}") + ";Sonntag,7,Alder,Elm,4", HOURS),
    "tickets": (f"ticket,time,{ENDS};a,7,Alder,Elm,60;b,7,Alder,Elm,30", "07:00-08:00 AE:90"),
    "a group's total": (
        f"x,time,{ENDS};a,7,Alder,Elm,60;b,7,Alder,Elm,30;c,7,Alder,Elm,90",
        "07:00-08:00 AE:90",
    ),
    "grand total": (trips(7, 8) + ";Összesen,,,115", HOURS),
    "a band's total": (trips(7, 8) + ";7-9,Alder,Elm,110;7-9,Cedar,Birch,5", HOURS),
    "thousands": (f"time,{ENDS};7,Alder,Elm,1.500;7,Elm,Alder,40", "07:00-08:00 AE:1500 EA:40"),
    "both ends in one cell": (
        "h,pair,n;7,Alder - Elm,90;8,Alder→Elm,20;8,Cedar-Birch,5;8,Alder - Birch,0;8,Alder - Cedar,0",
        HOURS,
    ),
    "bands among words": ("from,to,Út 7:00-8:00,Út 8:00-9:00;Alder,Elm,90,20;Cedar,Birch,0,5", HOURS),
    "titles with words": (f"Óra 07:00-08:00;{EARLY};Óra 08:00-09:00;{LATE}", HOURS),
    "pivot table": ("h,o,Birch,Elm;7,Alder,,90;7 Summa,,,90;8,Alder,,20;,Cedar,5,;8 Summa,,5,20", HOURS),
    "a row a passenger": (
        "t,from,to;" + ";".join(f"7:{n:02d}:{n * n % 60:02d},Alder,Elm" for n in range(1, 15)),
        "07:00-07:15 AE:14",
    ),
    "trips across": ("from,to,7,8;Alder,Elm,90,20;Cedar,Birch,0,5", HOURS),
    "a matrix a sheet": (workbook(**{"7-8": rows(EARLY), "8-9": rows(LATE)}), HOURS),
    "matrices in blocks": (f"07:00-08:00;{EARLY};08:00-09:00;{LATE}", HOURS),
}


@pytest.mark.parametrize(("file", "right"), CLEAR.values(), ids=CLEAR)
def test_a_clear_file_needs_no_help(file, right):
    assert told(read(file)) == right


SAME_COUNTS = {
    "side column": "station,x,7,8;Alder,Entry,90,30;Alder,Exit,10,5;Elm,Entry,10,5;Elm,Exit,90,30",
    "two header rows": ",7:00,,8:00,;station,in,out,in,out;Alder,90,10,30,5;Elm,10,90,5,30",
    "stations over sides": ",Alder,,Elm,;time,in,out,in,out;7,90,10,10,90;8,30,5,5,30",
    "sides in headings": "station,in 7,in 8,out 7,out 8;Alder,90,30,10,5;Elm,10,5,90,30",
    "stations across": workbook(
        Alightings=rows("hour,Alder,Elm;7,10,90;8,5,30"), Boardings=rows("hour,Alder,Elm;7,90,10;8,30,5")
    ),
}


@pytest.mark.parametrize("file", SAME_COUNTS.values(), ids=SAME_COUNTS)
def test_counts_in_any_layout(file):
    assert told(read(file)) == told(read(COUNTS))


SPLIT = f"x,time,{ENDS};p,7,Alder,Elm,60;q,7,Alder,Elm,30"
DOUBTFUL = {
    "split, added": (SPLIT, {"A.rows": "add"}, "07:00-08:00 AE:90"),
    "split, averaged": (SPLIT, {"A.rows": "average"}, "07:00-08:00 AE:45"),
    "split, one": (SPLIT, {"A.rows": "q"}, "07:00-08:00 AE:30"),
    "thousands": (
        f"time,{ENDS};7,Alder,Elm,1.234;7,Elm,Alder,4",
        {"numbers": ","},
        "07:00-08:00 AE:1234 EA:4",
    ),
    "error cell": (trips(7, 8) + ";8,Elm,Alder,#REF!", {"unknown": "nobody"}, HOURS),
    "two counts": ("time,from,to,a,b;7,Alder,Elm,41,90", {"D": "passengers"}, "07:00-08:00 AE:41"),
    "uneven": (
        f"time,{ENDS};7:00,Alder,Elm,1;7:20,Alder,Elm,2;7:50,Alder,Elm,3",
        {"A.length": "next"},
        "07:00-07:20 AE:1 | 07:20-07:50 AE:2 | 07:50-08:20 AE:3",
    ),
    "misspelt": (f"time,{ENDS};7,Alder,Dogwod,9", {"station.dogwood": "Dogwod"}, "07:00-08:00 AD:9"),
    "trips or sections": ("time,pair,n;7,Alder - Birch,9", {"pairs": "trips"}, "07:00-08:00 AB:9"),
    "no times": (f"{ENDS};Alder,Elm,9", {"profile": "17:00"}, "17:00-18:00 AE:9"),
}


@pytest.mark.parametrize(("file", "answer", "right"), DOUBTFUL.values(), ids=DOUBTFUL)
def test_a_doubt_is_asked_and_answered(file, answer, right):
    with pytest.raises(DoubtError) as raised:
        read(file)
    assert [each.key for each in raised.value.decisions] == list(answer)
    assert told(read(file, answer)) == right


def test_a_settled_file_opens_as_it_did_unless_it_never_did():
    reading = read(SPLIT, settled=True)
    assert told(reading) == "07:00-08:00 AE:90"
    assert any("Read as: Add them up" in note for note in reading.notes)
    with pytest.raises(DoubtError, match="no times of day"):
        read(f"{ENDS};Alder,Elm,9", settled=True)


def test_a_point_that_is_taken_for_thousands_is_stated_even_in_a_settled_file():
    assert 'Counts such as "1.500" were read as 1500.' in read(CLEAR["thousands"][0], settled=True).notes


def test_entries_are_told_from_exits_by_coming_earlier():
    file = "station,hour,entries,exits;Alder,7,90,0;Elm,7,0,60;Elm,8,0,30"
    assert told(read(file.replace("entries,exits", "be,ki"))) == told(read(file))
    with pytest.raises(DoubtError, match="may be the entries, and the other the exits"):
        read(unknown := file.replace("entries,exits", "ki,be").replace(",8,", ",6,"))
    known = unknown.replace("ki,be", "exits,entries")
    assert told(read(unknown, {"C": "exits"})) == told(read(known))


def test_a_faulty_row_is_no_total_for_having_the_count_of_one_other():
    with pytest.raises(InputError, match=r'row 2.*"soon" is not a time'):
        read(f"time,{ENDS};soon,Alder,Elm,20;7,Cedar,Elm,3;8,Alder,Elm,20")


def test_one_date_or_the_working_days_can_be_chosen():
    file = f"date,time,{ENDS};" + ";".join(f"2026-06-0{day},7,Alder,Elm,{10 * day}" for day in (4, 5, 6))
    for days, count in (("average", 50), ("weekdays", 45), ("2026-06-06", 60)):
        assert read(file, {"days": days}).demand.trips.sum() == pytest.approx(count)


def test_running_counters_give_their_rises():
    readings = (
        f"{name},{6 + n},{9000 + 40 * n},{7000 + 40 * n}" for name in ("Alder", "Elm") for n in range(4)
    )
    reading = read("station,time,entries,exits;" + ";".join(readings))
    assert reading.demand.trips.sum(axis=(1, 2)) == pytest.approx([80, 80, 80])


def test_what_is_left_out_is_named():
    notes = read(f"time,{ENDS},clerk;7,Alder,Elm,9,Jo;7,Birch,Elm,4,Al;7,ZZ,Elm,13,Al").notes
    assert 'Left out "ZZ": a total of the others.' in notes
    assert 'Left out column E ("clerk"): not needed here.' in notes


def test_entries_alone_are_an_estimate_in_which_people_come_back():
    demand = read("station,hour,entries;Alder,7,90;Cedar,17,60;Elm,17,30").demand
    assert demand.estimated
    assert demand.trips[0, 0] == pytest.approx([0, 0, 60, 0, 30], abs=0.01)


def test_a_choice_that_makes_no_table_is_refused():
    with pytest.raises(InputError, match="more than one column for origin"):
        read(trips(7, 8), {"C": "origin"})


def test_the_first_sheet_is_read_unless_another_or_all_dates_are_chosen():
    file = workbook(**{"2026-06-01": rows(trips(7, 8)), "2026-06-02": rows(f"time,{ENDS};7,Alder,Elm,5")})
    assert 'The sheet "2026-06-01" was read, and not "2026-06-02".' in read(file).notes
    assert read(file, {"sheet": "2026-06-02"}).demand.trips.sum() == 5
    assert read(file, {"sheet": "together"}).demand.trips.sum() == (115 + 5) / 2


def test_many_codes_are_one_question_and_each_can_be_changed():
    file = f"time,{ENDS};7,ALD,ELMS,9;7,BIR,CED,4"
    with pytest.raises(DoubtError, match='"ALD" is Alder; "BIR" is Birch; "CED" is Cedar'):
        read(file)
    answers = {"stations": "suggested", "station.dogwood": "none", "station.elm": "ELMS"}
    assert told(read(file, answers)) == "07:00-08:00 AE:9 BC:4"


def test_times_two_hours_apart_are_a_question_unless_they_are_headed_hour():
    body = "".join(f";{hour},Alder,Elm,9" for hour in (6, 8, 10, 12))
    with pytest.raises(DoubtError, match="120 minutes apart"):
        read(f"time,{ENDS}{body}")
    reading = read(f"hour,{ENDS}{body}")
    assert told(reading) == "06:00-07:00 AE:9 | 08:00-09:00 AE:9 | 10:00-11:00 AE:9 | 12:00-13:00 AE:9"
    assert any("the start of 60 minutes" in note for note in reading.notes)
