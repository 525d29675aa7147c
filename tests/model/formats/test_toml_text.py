import tomllib

import pytest

from model.formats.scenario_file import load_scenario, scenario_to_toml
from model.formats.toml_text.mending import mended
from model.formats.toml_text.reading import read_toml
from model.validation.errors import InputError
from tests.lines import five_stations

AWKWARD = (
    r"""
a = "“Quay”，06：00 0,8　True" # “left open
b = ['C:\new', "\"\u00e9\\", ["x"], 1,2]
c = { d = 06:00:00, 1 = 2,3 = 4, "e f".g = 1979-05-27 07:32:00 }
h = """
    + '"""\n“x” = 0,8 " """\n[[i."j"]]\n'
)


@pytest.mark.parametrize(
    ("line", "value", "note"),
    [
        ("x = “The “Old” Mill”", "The “Old” Mill", "curly"),
        ("x = ‘King’s Cross’ # it’s", "King’s Cross", "curly"),
        ('x = [„A“, "B”, «C, D»]', ["A", "B", "C, D"], "curly"),
        ("x = 6:00", "6:00", "a time"),
        ("x = { run = 2:30 }", {"run": "2:30"}, "a time"),
        ("x = 0,800", 0.8, "decimal comma"),
        ("x = { km = 1,2, run = 90,dwell = 5 }", {"km": 1.2, "run": 90, "dwell": 5}, "decimal comma"),
        ('x ＝ ［"A，B"，1，2］', ["A，B", 1, 2], "full-width"),
        ("x\u3000=\xa0\u200b'a\xa0b'", "a\xa0b", "special spaces"),
        ("x = [６００, –0.5]", [600, -0.5], "special digits"),
        ("x = True", True, "True and False"),
        (r'x = "C:\Users\me\new.csv"', r"C:\Users\me\new.csv", "backslashes"),
        (r'x = "\\host\share\a.csv"', r"\\host\share\a.csv", "backslashes"),
        (r"x = { demand = “data\new.csv” }", {"demand": r"data\new.csv"}, "curly"),
    ],
)
def test_a_line_with_one_reading_is_read_with_a_note_and_changes_no_other(line, value, note):
    tables, notes = read_toml(f"# title\n{line}{AWKWARD}", "a.toml")
    assert tables == {"x": value} | tomllib.loads(AWKWARD)
    assert len(notes) == 1 and notes[0].startswith("a.toml, line 2: ") and note in notes[0]


def test_valid_toml_needs_no_repair():
    for text in (AWKWARD, scenario_to_toml(five_stations())):
        assert mended(text) == (text, {})
        assert read_toml(text, "a.toml") == (tomllib.loads(text), [])


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("x = 1,440", "write 1440 or 1.440"),
        ("x = Quay", "straight quotation marks"),
        ("x = 5 min", "no unit"),
        ("x = [“A” “B”]", "straight quotation marks"),
        ("x = { a = “A” b = “B” }", "straight quotation marks"),
        ('x = ["A" "B"]', "a comma"),
        ('x = "Quay', "close the text"),
        ("x =", "is missing"),
        ("a = 2", "given twice"),
        ("Morning peak", "key = value"),
        (r"x = C:\data\a.csv", "forward slashes"),
        (r'timetable = "data\new.json"', "forward slashes"),
        (r'passengers = { demand = "data\trips.csv" }', "forward slashes"),
    ],
)
def test_any_other_line_is_named_with_its_cure(line, cure):
    with pytest.raises(InputError, match=f"a.toml: .*line 2.*{cure}"):
        read_toml(f"a = 1\n{line}\nz = 1\n", "a.toml")


def test_a_headway_that_looks_like_minutes_keeps_its_meaning_and_is_pointed_out():
    tables, notes = read_toml("[[interval]]\nheadways = { Trunk = { up = 300, down = 5 } }", "a.toml")
    assert tables["interval"][0]["headways"]["Trunk"]["down"] == 5
    assert notes == ['a.toml: interval 1 > headways: 5 means seconds. For minutes, write "5:00".']


def test_a_scenario_from_a_word_processor_loads_with_a_warning(tmp_path, caplog):
    path = tmp_path / "line.toml"
    path.write_text(scenario_to_toml(five_stations()).replace('"Birch"', "“Birch”"), encoding="utf-8")
    assert load_scenario(path) == five_stations()
    assert "curly quotation marks" in caplog.text
