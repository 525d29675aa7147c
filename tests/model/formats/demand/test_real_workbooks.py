"""Two operators' workbooks, as published, on lines from their feeds. Totals are those of their own cells."""

from pathlib import Path

import pytest

from model.formats.demand.reading import read_demand
from model.formats.gtfs.day import read_day
from model.formats.importing.exact import import_day
from model.formats.tables.account import Account, DoubtError
from model.formats.tables.workbook import workbook_cells

DATA = Path(__file__).parents[5] / "shared" / "data"

pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="the public workbooks are not in ../shared")


def asked_and_read(name, feed, route, day, **choices):
    """The line, and the decisions and reading once the suggestions are taken."""
    track = import_day(*read_day(DATA / "gtfs" / feed, [route], day)).scenario.track
    data = (DATA / "demand" / name).read_bytes()
    with pytest.raises(DoubtError) as raised:
        read_demand(data, name, track, account=Account(choices))
    answers = {each.key: each.value for each in raised.value.decisions}
    assert set(answers) <= {"stations", "profile"}
    # As it is read from then on.
    reading = read_demand(data, name, track, account=(account := Account(answers | choices, settled=True)))
    return track, {key: each.value for key, each in account.decisions.items()}, reading


def test_a_matrix_of_codes_with_exits_down_the_side_and_no_times():
    name = "bart_Ridership_201810.xlsx"
    track, answers, reading = asked_and_read(name, "sanfrancisco_bart_2016.zip", "05", "2016-02-08")
    assert answers.pop("profile") == "two-peaks"
    assert (
        " ".join(code for key, code in answers.items() if key.startswith("station."))
        == "DC BP GP 24 16 CC PL MT EM OW LM FV CL SL BF HY SH UC FM"
    )
    assert reading.demand.estimated
    assert any("of 426,829 passengers" in note for note in reading.notes)
    matrix = workbook_cells((DATA / "demand" / name).read_bytes(), name)["Avg Weekday OD"]
    exits = next(row for row in matrix if row[0] == "EM")
    trips = reading.demand.trips[:, track.names.index("West Oakland"), track.names.index("Embarcadero")]
    assert trips.sum() == pytest.approx(exits[matrix[1].index("OW")])


def test_entries_alone_on_many_dates_under_older_names():
    name, feed = "bmrcl_station_entries_2025-08.xlsx", "bengaluru_bmrcl_2024.zip"
    _, answers, reading = asked_and_read(name, feed, "PURPLE", "2024-08-13", days="2025-08-12")
    assert answers["station.mahatmagandhiroad"] == "16-MG Road"
    assert reading.demand.estimated
    assert reading.demand.trips.sum() == pytest.approx(448_558)
    assert any("of 778,020 passengers" in note for note in reading.notes)
