"""The patterns, areas and intervals of an imported day."""

from model.core.clock import clock, parse_clock
from model.evaluate.measure import measure
from tests.source_days import both_ways, every, imported, trip


def rows(result):
    """Each interval's hours, and its headways up and down in the first area."""
    scenario = result.scenario
    area = scenario.track.areas[0]
    return [
        (clock(each.start), clock(each.end), each.target(area, "up"), each.target(area, "down"))
        for each in scenario.intervals
    ]


def test_an_even_day_is_one_interval_that_it_keeps_exactly():
    result = imported(both_ways(720, "ABC", "06:00", "22:00"))
    assert rows(result) == [("06:00", "22:00", 720, 720)]
    assert measure(result.scenario, result.plan).deviation == 0
    assert (result.scenario.intervals[0].running, result.scenario.intervals[0].patterns) == (None, None)


def test_nothing_is_asked_for_between_two_peaks():
    result = imported([*both_ways(600, "ABC", "06:00", "09:00"), *both_ways(600, "ABC", "16:00", "19:00")])
    assert rows(result) == [
        ("06:00", "09:00", 600, 600),
        ("09:00", "16:00", None, None),
        ("16:00", "19:00", 600, 600),
    ]


def test_one_night_train_does_not_fill_the_night():
    result = imported([*both_ways(600, "ABC", "00:30", "00:31"), *both_ways(600, "ABC", "06:00", "23:00")])
    assert rows(result) == [
        ("00:30", "00:40", 600, 600),
        ("00:40", "06:00", None, None),
        ("06:00", "23:00", 600, 600),
    ]


def test_the_first_train_of_the_morning_does_not_fill_the_night():
    trips = [*both_ways(600, "ABC", "00:30", "00:31"), *every(600, "ABC"), *every(600, "CBA", "06:05")]
    assert ("00:40", "06:00", None, None) in rows(imported(trips))


def test_each_direction_has_its_own_hours():
    result = imported([*every(600, "ABC", "06:00", "12:00"), *every(600, "CBA", "06:25", "12:25")])
    assert rows(result) == [
        ("06:00", "06:25", 600, None),
        ("06:25", "12:00", 600, 600),
        ("12:00", "12:25", None, 600),
    ]


def test_an_hourly_service_is_unbroken():
    assert rows(imported(both_ways(3600, "ABC", "06:00", "22:00"))) == [("06:00", "22:00", 3600, 3600)]


def test_headways_a_tenth_apart_stay_apart():
    result = imported([*both_ways(270, "ABC", "07:00", "10:00"), *both_ways(300, "ABC", "10:00", "16:00")])
    assert rows(result) == [("07:00", "10:00", 270, 270), ("10:00", "16:00", 300, 300)]


def test_a_day_has_as_many_intervals_as_its_service_needs():
    wanted = [
        (clock(3600 * hour), clock(3600 * hour + 3600), 180 if hour % 2 else 600) for hour in range(5, 23)
    ]
    result = imported(
        [each for start, end, headway in wanted for each in both_ways(headway, "AB", start, end)]
    )
    assert rows(result) == [(*row, row[2]) for row in wanted]


def test_uneven_gaps_give_their_mean():
    result = imported([*both_ways(600, "ABC", "06:00", "12:00"), *both_ways(600, "ABC", "06:03", "12:00")])
    assert result.scenario.interval_at(parse_clock("09:00")).headways["A–C"].up == 300
    assert all(270 <= headway <= 330 for row in rows(result) for headway in row[2:])


def test_a_slower_peak_has_a_running_factor():
    hours = [("06:00", "08:00", 480), ("08:00", "09:00", 600), ("09:00", "12:00", 480)]
    trips = [
        each for start, end, run in hours for each in both_ways(600, "ABC", start, end, run=run, dwell=0)
    ]
    scenario = imported(trips).scenario
    assert scenario.track.stretch("A", "C").arrivals[-1] == 960
    assert [(clock(each.start), each.running) for each in scenario.intervals] == [
        ("06:00", None),
        ("08:00", 1.25),
        ("09:00", None),
    ]


def test_targets_go_by_the_clock_at_each_area_s_first_station():
    trips = [
        *every(600, "ABC", "06:00", "09:00", run=1800, dwell=0),
        *every(600, "AB", "06:05", "09:00", run=1800),
    ]
    scenario = imported(trips).scenario
    assert [(area.name, area.between) for area in scenario.areas] == [
        ("A–B", ("A", "B")),
        ("B–C", ("B", "C")),
    ]
    assert [
        (clock(each.start), *(each.target(area, "up") for area in scenario.track.areas))
        for each in scenario.intervals
    ] == [
        ("06:00", 300, None),
        ("06:30", 300, 600),
        ("09:00", None, 600),
    ]


def test_junctions_and_regular_turns_divide_areas_but_an_odd_train_does_not():
    trips = [
        *both_ways(600, "ABCDEF"),
        *both_ways(1200, "ABCDX"),
        *both_ways(1200, "BCDEF"),
        trip("CDEF", "05:50"),
    ]
    scenario = imported(trips).scenario
    assert ["".join(area.between) for area in scenario.areas] == ["AB", "BD", "DF", "DX"]
    assert [each.name for each in scenario.patterns] == ["A–F", "A–X", "B–F", "C–F"]


def test_an_interval_allows_the_patterns_that_run_in_it():
    scenario = imported(
        [*both_ways(600, "ABC", "06:00", "14:00"), *both_ways(600, "AB", "07:05", "09:00")]
    ).scenario
    assert scenario.interval_at(parse_clock("08:00")).patterns is None
    assert scenario.interval_at(parse_clock("12:00")).patterns == ("A–C",)


def test_names_are_short_and_unique():
    way = [
        "Harbour Road (Ferry Terminal) Station",
        "Mill Station",
        "Oak Station",
        "Old Town Hall and Market Station",
    ]
    trips = [trip(way, "06:00"), trip([way[0], *way[2:]], "06:10"), trip([*way[:2], way[3]], "06:20")]
    assert [each.name for each in imported(trips).scenario.patterns] == [
        "Harbour Road–Old Town Hall",
        "Harbour Road–Old Town Hall, skips 1",
        "Harbour Road–Old Town Hall, skips 1 (2)",
    ]
