"""Whether a station's count is of entries or of exits, where its heading does not say."""

from model.formats.demand.body import Body
from model.formats.demand.words import side_named
from model.formats.tables.cells import text_of
from model.validation.phrases import listed

SIDES = {"entries": "Entries", "exits": "Exits"}


def sides_of_rows(body: Body, guess: str, doubt: str) -> list[str]:
    """From the column that says so. Without one, all rows have the side of the sheet, which is guessed."""
    table, account, cells = body.table, body.table.sheet.account, body.column("side")
    if not cells:
        side = account.decide(
            f"{table.prefix}side", f"What does {table.sheet.source} count?", SIDES, guess, doubt
        )
        return [side] * len(body.rows)
    at, said = body.having("side")[0], {cell: side_named(cell) for cell in dict.fromkeys(cells)}
    if len(said) > 2:
        for row in body.rows:
            if not said[row.cells[at]]:
                body.fault(row, at, f'"{text_of(row.cells[at])}" is neither entries nor exits')
    elif not all(said.values()):
        names = {text_of(cell)[:200] or "(empty)": cell for cell in said}
        likeliest = min(names, key=lambda name: ("entries", "", "exits").index(said[names[name]]))
        unclear = "" if any(said.values()) else f"It is not clear which rows are entries, of {listed(names)}."
        question, options = (
            f"Which rows of {table.column_title(at)} are entries?",
            {name: name for name in names},
        )
        chosen = account.decide(f"{table.key(at)}.entries", question, options, likeliest, unclear)
        said = {cell: "entries" if name == chosen else "exits" for name, cell in names.items()}
    return [said[cell] for cell in cells]
