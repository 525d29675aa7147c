"""The decision on how a sheet of stop times is laid out."""

from model.formats.tables.table import Sheet

CALLS, DOWN, ACROSS = "calls", "stations-down", "stations-across"

_LAYOUTS = {
    CALLS: "A row for each call",
    DOWN: "Stations down the side",
    ACROSS: "Stations across the top",
}


def chosen_layout(sheet: Sheet, prefix: str) -> str | None:
    return sheet.account.choices.get(f"{prefix}layout")


def decide_layout(sheet: Sheet, prefix: str, guess: str, doubt: str = "") -> str:
    """`prefix` leads the keys of a sheet's decisions, where a workbook has several."""
    what = f'sheet "{sheet.name}"' if prefix else "the table"
    return sheet.account.decide(f"{prefix}layout", f"How is {what} laid out?", _LAYOUTS, guess, doubt)
