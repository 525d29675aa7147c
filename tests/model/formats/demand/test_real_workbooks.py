"""Two operators' workbooks, as published. The expected figures are those of their own total cells."""

from pathlib import Path

import pytest

from model.core.line import Line
from model.core.track import Track
from model.formats.demand.layouts import layout_of
from model.formats.demand.reading import read_demand
from model.formats.tables.table import read_sheets
from model.formats.tables.workbook import workbook_cells
from model.validation.errors import InputError
from tests.tables import workbook

FILES = Path(__file__).parents[5] / "shared" / "data" / "demand"
BART, BENGALURU = "bart_Ridership_201810.xlsx", "bmrcl_station_entries_2025-08.xlsx"

pytestmark = pytest.mark.skipif(not FILES.is_dir(), reason="the public workbooks are not in ../shared")


def track_of(first, *others):
    stations = [{"name": first}, *({"name": name, "run": 120} for name in others)]
    return Track(Line(short_turn=(first, others[0]), stations=stations), (), (), ())


@pytest.mark.parametrize(("name", "total", "days"), [(BART, 426_828.8, 1), (BENGALURU, 12_116_611, 18)])
def test_the_table_is_read_without_its_totals(name, total, days):
    layout = layout_of(read_sheets((FILES / name).read_bytes(), name)[0])
    assert sum(record.passengers for record in layout.records) == pytest.approx(total, abs=0.1)
    assert layout.days == days


def test_entries_alone_are_refused_with_what_to_add():
    with pytest.raises(InputError, match='add a column "exits"'):
        read_demand(
            (FILES / BENGALURU).read_bytes(), BENGALURU, track_of("Trinity", "Halasuru", "Indiranagar")
        )


def test_a_matrix_of_codes_is_read_once_what_it_asks_for_is_added():
    data, track = (FILES / BART).read_bytes(), track_of("Twelfth Street", "West Oakland", "Embarcadero")
    with pytest.raises(InputError, match=r'(?s)columns "code".*add a time profile'):
        read_demand(data, BART, track)
    matrix = next(iter(workbook_cells(data, BART).values()))
    codes = [["code", "name"], *zip((12, "OW", "EM"), track.names, strict=True)]
    whole = workbook(Weekday=matrix, Codes=codes, Profile=[["hour", "share"], [8, 1]])
    # Its rows are exits and its columns entries.
    exits = next(row for row in matrix if row[0] == "EM")
    assert read_demand(whole, BART, track).demand.trips[0, 1, 2] == pytest.approx(
        exits[matrix[1].index("OW")]
    )
