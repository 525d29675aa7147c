"""A line of CSV whose quotation marks break the rules, such as `"Cedar, "Old Mill""`."""

import re

MAX_LINE = 2000  # characters; each cell may look through all the rest


def loose_cells(line: str, separator: str) -> tuple[list[str], bool] | None:
    """The cells, and whether any holds a bare quotation mark. None if a mark is not closed."""
    if len(line) > MAX_LINE:
        return None
    end = rf" *(?:{separator}|$)"
    # The right form, inner marks in pairs, any inner marks, and a cell that is not quoted.
    forms = [r'"((?:[^"]|"")*)"', r'"((?:[^"]*"[^"]*")*?[^"]*)"', r'"(.*?)"', rf'(?![ "])([^{separator}]*)']
    cell = re.compile("|".join(f" *{form}{end}" for form in forms))
    line, at = line.rstrip("\r\n") + separator, 0
    cells, bare = [], False
    while at < len(line):
        if not (found := cell.match(line, at)) or not found.lastindex:
            return None
        text = found[found.lastindex]
        cells.append(text.replace('""', '"') if found.lastindex == 1 else text)
        bare |= found.lastindex in (2, 3)
        at = found.end()
    return cells, bare
