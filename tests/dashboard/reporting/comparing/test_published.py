import pytest
from plotly.graph_objects import Figure

from dashboard.reporting.comparing.comparison import Comparison, Side
from dashboard.reporting.comparing.published_side import TODAY, PublishedSide
from dashboard.reporting.comparing.verdict import ON_SCREEN
from dashboard.reporting.exports import report
from dashboard.reporting.solved import Solved
from dashboard.state.feeds import imports, uploads
from model.core.plan import Plan, Service
from model.formats.gtfs import import_feed
from model.validation.errors import InputError
from tests.feeds import DAY, feed_files, trip, zipped

# Block a turns at E in 330 s and at A in 630 s, and ends at C. Block b runs once, and c ends on a branch.
RUNS = [
    trip("ABCDE", "6:00", "a"),
    trip("EDCBA", "6:15", "a"),
    trip("ABC", "6:35", "a"),
    trip("EDCBA", "6:05", "b"),
    trip("ABCX", "6:10", "c"),
]


@pytest.fixture(scope="module")
def imported():
    return import_feed(zipped(feed_files(RUNS)), "01", DAY)


@pytest.fixture
def today(imported):
    return PublishedSide(TODAY, imported.scenario, imported.published)


@pytest.fixture
def comparison(today):
    """Against one train that runs out and back, turning in 150 s."""
    services = [
        Service(id="U", direction="up", origin="A", destination="E", departure=21600, arrival=22170, chain=1),
        Service(
            id="D", direction="down", origin="E", destination="A", departure=22320, arrival=22890, chain=1
        ),
    ]
    figures = {"deviation": 0, "pull_outs": 1, "fleet": 1, "objective": 0, "bound": 0}
    plan = Plan(strategy="short-turn", status="feasible", services=services, **figures)
    return Comparison(Side(ON_SCREEN, Solved(today.scenario, plan)), today)


def test_trips_are_drawn_with_their_own_ends_and_times_as_far_as_the_main_path_goes(today):
    figure = Figure(today.graph(800, 400, "today").to_dict())
    drawn = figure.layout.meta["chains"]
    ends = {}
    for name, _, pattern, start in drawn["services"]:
        course = drawn["courses"][pattern]
        ends[name] = [
            (drawn["stations"][course["stations"][at]], start + course["times"][at]) for at in (0, -1)
        ]
    assert ends["T1"] == [("E", 22500), ("A", 23070)]
    assert ends["T4"] == [("A", 22200), ("C", 22470)]
    assert sorted(departure - arrival for _, arrival, departure, *_ in drawn["links"]) == [330, 630]
    assert sorted(pull_out for *_, pull_out in drawn["moves"]) == [False] * 2 + [True] * 3
    assert "each block" in figure.layout.annotations[-1].text


def test_the_verdict_gives_both_fleets_and_what_lies_behind_them(comparison):
    assert comparison.verdict == (
        "Today 3 trains; this plan 1. It runs 2 services against 5, and 1 train one way in the busiest hour "
        "against 3; its median turnaround is 150 s against 330 s."
    )


def test_figures_that_do_not_apply_are_a_dash(comparison):
    rows = {row.label: row[1:4] for row in comparison.differences}
    assert rows["Short"] == ("0", "2", "−2")
    assert rows["A"] == ("1", "2", "−1")
    # Sixteen stretches of 1.112 km on the main path, against eight.
    assert rows["Train-km"] == ("9", "18", "−9")
    assert rows["Headway deviation"][1:] == ("–", "–")


def test_the_report_takes_published_sides(comparison, today):
    assert b"Today 3 trains; this plan 1." in report.html(comparison)
    assert b"Trains against even headways" not in report.html(Comparison(today, today))


def test_only_the_latest_imports_are_kept(imported, monkeypatch, tmp_path):
    monkeypatch.setenv("TURNBACK_HOME", str(tmp_path))
    monkeypatch.setattr(imports, "MAX_KEPT", 1)
    first = imports.keep(import_feed(zipped(feed_files()), "01", DAY))
    second = imports.keep(imported)
    assert list(imports.listing()) == [second]
    assert imports.load(second).scenario == imported.scenario
    assert imports.load(second).published == imported.published
    with pytest.raises(InputError, match="no longer kept"):
        imports.load(first)


def test_only_the_latest_uploads_are_held():
    oldest, *_, newest = (uploads.hold(bytes([number])) for number in range(uploads.MAX_HELD + 1))
    assert uploads.held(newest) == bytes([uploads.MAX_HELD])
    with pytest.raises(InputError, match="Upload it again"):
        uploads.held(oldest)
