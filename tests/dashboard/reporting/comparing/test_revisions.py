"""One timetable against an earlier one of the same services, on the shuttle of `tests.shuttle`."""

from dashboard.reporting.comparing.comparison import Comparison, Side
from dashboard.reporting.exports.formats import FORMATS
from dashboard.reporting.solved import Solved
from model.core.plan import Plan
from model.evaluate.delays import DelayTest
from model.formats.stop_times import read_timetable
from model.formats.tables.workbook import workbook_cells
from tests.fork import fork, fork_day, timetable
from tests.shuttle import shuttle, shuttle_day

# U0 is ready at East at 06:12, too late for D1, which takes a third train.
UNEVEN = shuttle_day([0, 12, 24], [0, 10, 24])
EVEN = shuttle_day([0, 12, 24], [0, 12, 24])


def compared(later, earlier, scenario=None):
    scenario = scenario or shuttle()
    return Comparison(Side("Improved", Solved(scenario, later)), Side("Today", Solved(scenario, earlier)))


def test_the_sentence_gives_the_saving_the_wait_the_moves_and_the_price():
    # Up, the wait is 360 s. Down it was (600² + 840²) / 2 / 1440 = 370 s, so the mean was 365 s.
    comparison = compared(EVEN, UNEVEN)
    assert comparison.verdict.startswith(
        "The improved timetable saves 1 train, 2 against 3 for today's timetable, and the estimated mean "
        "wait falls by 1.4%, from 6:05 to 6:00; 1 of 6 services moves, by 2:00; the price is tighter "
        "turnarounds (median 2:00 instead of 4:00) and more turnarounds with under 1:00 to spare "
        "(4 instead of 1)."
    )
    assert comparison.differences[-1][:4] == ("Mean wait (est.)", "6:00", "6:05", "−0:05")
    assert "in step with today's timetable" in comparison.note


def test_a_saving_that_empty_runs_could_give_is_not_sure():
    # Each service just misses the train before it, so three trains go out, but only one at a time.
    earlier, later = shuttle_day([0, 22], [11]), shuttle_day([0, 24], [12])
    assert compared(later, earlier).verdict.endswith(
        "The most out at once is 1 on both sides, so none of that saving is sure if the operator moves "
        "trains by empty runs that the source leaves out."
    )


def test_a_day_that_lacks_its_empty_runs_shows_no_saving():
    earlier, later = shuttle_day([0, 15, 30, 45, 60, 75], [64]), shuttle_day([0, 15, 30, 45, 60, 76], [64])
    verdict = compared(later, earlier).verdict
    assert "saves" not in verdict
    assert "the fleets show no saving either way" in verdict


def test_turnarounds_are_set_side_by_side():
    # Today: D0 to U1 takes 2:00 and D1 to U2 4:00 at West, and U0 to D2 14:00 at East.
    assert compared(EVEN, UNEVEN).turnaround_table.rows == [
        ["West", "2:00", "2 → 2", "2:00 → 2:00", "3:00 → 2:00", "1 → 2"],
        ["East", "2:00", "1 → 2", "14:00 → 2:00", "14:00 → 2:00", "0 → 2"],
    ]


def test_with_no_delays_both_sides_are_punctual():
    punctual, _ = compared(EVEN, UNEVEN).delay_rows(DelayTest(days=1, chance=0))
    assert punctual[:4] == ("Punctual (simulated)", "100.0%", "100.0%", "0.0%")


def test_every_kind_of_change_is_listed():
    tables = shuttle_day([0, 12, 25], [0, 10]).to_dict()
    tables["services"][0] |= {"id": "X"}
    assert compared(Plan.from_dict(tables), UNEVEN).change_table.rows == [
        ["D0", "East", "West", "Cancelled", "06:00:00", "–", "–"],
        ["X", "East", "West", "Added", "–", "06:00:00", "–"],
        ["D2", "East", "West", "Cancelled", "06:24:00", "–", "–"],
        ["U2", "West", "East", "Moved", "06:24:00", "06:25:00", "+1:00"],
    ]
    first, *others = fork_day().to_dict()["services"]
    [change] = compared(timetable(first | {"closed": ["Birch"]}, *others), fork_day(), fork()).changes
    assert (change.kind, change.move) == ("Re-routed", None)


def test_the_changes_go_to_the_report_and_to_a_workbook_that_reads_back():
    comparison = compared(EVEN, UNEVEN)
    workbook, solved = FORMATS[".xlsx"], comparison.left.solved
    listed = workbook.write(solved, revision=comparison)
    assert list(workbook_cells(listed, "new.xlsx")["Changes"][-1][:4]) == ["D1", "East", "West", "Moved"]
    day, notes = read_timetable(listed, "new.xlsx")
    assert day.trips == read_timetable(workbook.write(solved), "new.xlsx")[0].trips
    assert "not part of Turnback's export" not in str(notes)
    report = FORMATS[".html"].write(*comparison.sides).decode()
    for part in ("<td>+2:00</td>", "<td>14:00 → 2:00</td>", "Punctual (simulated)", '"name":"Earlier"'):
        assert part in report
