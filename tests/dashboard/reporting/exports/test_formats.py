from pathlib import Path

import pytest

from dashboard.reporting.exports.formats import FORMATS, format_of
from dashboard.reporting.exports.printout import page_spans

HOUR = 3600


def test_an_ending_is_read_in_either_case():
    assert format_of(Path("Graph.v2.PDF")) is FORMATS[".pdf"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Line 4, case A", "Line-4-case-A-short-turn.svg"),
        ("北京4号线", "北京4号线-short-turn.svg"),
        ("दिल्ली", "दिल्ली-short-turn.svg"),
        ('../a\\b:c*?"<>|\u202e', "a-b-c-short-turn.svg"),
        ("...", "turnback-short-turn.svg"),
        ("x" * 300, "x" * 50 + "-short-turn.svg"),
    ],
)
def test_file_names_suit_every_system(name, expected):
    assert FORMATS[".svg"].file_name(name, "short-turn") == expected


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        (6, 6.8, [(6, 7)]),
        (6, 9, [(6, 9)]),
        (5.1, 10.4, [(5, 7.75), (7.75, 10.5)]),
        (22, 26, [(22, 24), (24, 26)]),
    ],
)
def test_pages_share_the_day_evenly_at_round_times(start, end, expected):
    spans = page_spans(round(start * HOUR), round(end * HOUR))
    assert [(first / HOUR, last / HOUR) for first, last in spans] == expected
