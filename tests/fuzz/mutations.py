"""Seeded damage to good samples: to their bytes, their cells, or their keys and values."""

import copy
import csv
import io
import json
import math
import zipfile

WORDS = [
    *("", " ", "-", "0", "-1", "1", "0.5", "1,234", "1e308", "1e-320", "nan", "inf", "900000000", "9" * 30),
    *("9" * 400, "9" * 5000, "²", "٣", "0:00", "24:00", "167:59:59", "999:00", "7-6", "00010101", "99991231"),
    *("Alder", "Elm", "A", "T0", "up", "total", "name", "hour", "=1/0", '"', "{0}", "a\nb", "\0", "站"),
]
VALUES = [
    *(None, True, 0, -1, 1, 2, 0.5, 86_400, 900_000_000, 2**63, 10**400, 1e308, -1e308, 1e-320),
    *(math.nan, math.inf, [], [[]], [1, 1], [0, 86_400], {}, {"up": 1, "down": 86_400}, "\ud800"),
]


def in_bytes(random, data):
    at = random.randrange(len(data))
    end = at + random.choice([0, 1, 1, 2, 8, len(data)])
    new = random.choice([b"", random.randbytes(1), data[at:end] * 2, random.choice(WORDS).encode()])
    return data[:at] + new + data[end:]


def in_tree(random, tree):
    """A copy of nested dicts and lists, with a few entries changed."""
    tree = copy.deepcopy(tree)
    for _ in range(random.choice([1, 1, 2, 3])):
        places = list(_places(tree))
        holder, key = random.choice(places)
        other, other_key = random.choice(places)
        value, change = holder[key], random.random()
        if change < 0.15:
            del holder[key]
        elif change < 0.25 and isinstance(holder, list):
            holder.insert(random.randrange(len(holder)), copy.deepcopy(value))
        elif change < 0.25:
            holder[key[1:] + random.choice(["", "\ud800"])] = holder.pop(key)
        elif change < 0.5 and type(value) is int:
            holder[key] = random.choice([value - 1, value + 1, value // 3, value * 3])
        else:
            choices = [other[other_key], random.choice(WORDS), random.choice(VALUES)]
            holder[key] = copy.deepcopy(random.choice(choices))
    return tree


def in_json(random, data):
    if random.random() < 0.25:
        return in_bytes(random, data)
    return json.dumps(in_tree(random, json.loads(data))).encode()


def _places(tree):
    for key, value in tree.items() if isinstance(tree, dict) else enumerate(tree):
        yield tree, key
        if isinstance(value, dict | list):
            yield from _places(value)


def in_rows(random, rows):
    rows = [list(row) for row in rows]
    at, change = random.randrange(len(rows)), random.random()
    column, word = random.randrange(len(rows[at]) or 1), random.choice(WORDS)
    if change < 0.1:
        return rows[:at] + rows[at + random.choice([1, len(rows)]) :]
    if change < 0.2:
        return [*rows, rows[at]]
    if change < 0.3:
        return [row[:column] + row[column + 1 :] for row in rows]
    for row in rows[at:] if change < 0.5 else [rows[at]]:
        row[column : column + 1] = [word]
    return rows


def in_table(random, text):
    """The bytes of a CSV file."""
    if random.random() < 0.25:
        return in_bytes(random, text.encode(random.choice(["utf-8", "utf-16"])))
    changed = io.StringIO()
    csv.writer(changed).writerows(in_rows(random, csv.reader(io.StringIO(text))))
    return changed.getvalue().encode()


def in_archive(random, data, damage=in_bytes):
    """A sound zip file, with one of its files damaged."""
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(changed, "w") as new:
        victim = random.choice(old.namelist())
        for name in old.namelist():
            new.writestr(name, damage(random, old.read(name)) if name == victim else old.read(name))
    return changed.getvalue()
