"""The files that hold a plan's times."""

from dashboard.reporting.comparing.comparison import Comparison
from dashboard.reporting.solved import Solved
from model.formats.plan_file import plan_bytes
from model.formats.timetables.feed_details import ServiceDates
from model.formats.timetables.feed_file import plan_feed
from model.formats.timetables.plan_workbook import changes_sheet, plan_workbook
from model.formats.timetables.stop_times_file import stop_times_csv


def csv(solved: Solved) -> bytes:
    return stop_times_csv(solved.scenario, solved.plan)


def plan_file(solved: Solved) -> bytes:
    plan = solved.trusted_plan.model_copy(update={"fleet": solved.measures.fleet})
    return plan_bytes(plan, list(map(str, solved.conflicts)))


def workbook(solved: Solved, revision: Comparison | None = None) -> bytes:
    scenario, plan = solved.scenario, solved.trusted_plan
    changes = changes_sheet(revision.changes, revision.change_table.note) if revision else None
    if scenario.passengers.demand is None:
        return plan_workbook(scenario, plan, changes=changes)
    return plan_workbook(scenario, plan, solved.loads, estimated=solved.demand.estimated, changes=changes)


def feed(solved: Solved, dates: ServiceDates) -> bytes:
    return plan_feed(solved.scenario, solved.trusted_plan, dates)
