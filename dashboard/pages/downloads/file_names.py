"""What a timetable's downloads are called."""

from dashboard.reporting.exports.formats import Format
from dashboard.reporting.solved import Solved
from dashboard.state.result import Result
from dashboard.state.timetables import EDITED, IMPROVED


def timetable_file_name(kind: Format, result: Result, solved: Solved) -> str:
    unplanned = EDITED if result.edit_log else IMPROVED if result.earlier else "timetable"
    made = solved.plan.strategy or unplanned
    return kind.file_name(solved.scenario.name, made, conflicts=bool(solved.conflicts))
