"""Lines made up to be awkward, so that the method is not judged on Line 4 alone."""

from random import Random

from model import Scenario


def generated_line(name, stations, zone, intervals, **limits):
    """`intervals` are rows of start, end, area 2 headway and area 1 headway."""
    random = Random(name)
    stops = [{"name": "S0"}] + [
        {"name": f"S{number}", "run": random.randint(80, 190), "dwell": random.randint(25, 45)}
        for number in range(1, stations)
    ]
    keys = ("start", "end", "area2_headway", "area1_headway")
    return Scenario.from_dict(
        {
            "name": name,
            "line": {"short_turn": [f"S{end}" for end in zone], "stations": stops},
            "limits": limits,
            "interval": [dict(zip(keys, row, strict=True)) for row in intervals],
        }
    )


def awkward_lines():
    tidal = {"up": 150, "down": 200}, {"up": 300, "down": 400}
    return [
        generated_line(
            "135/330",
            28,
            (0, 17),
            [("06:00", "07:00", 310, 520), ("07:00", "09:30", 135, 330), ("09:30", "12:00", 280, 500)],
        ),
        generated_line(
            "170/430, two peaks",
            24,
            (9, 23),
            [
                ("05:30", "07:00", 400, 400),
                ("07:00", "09:00", 170, 430),
                ("09:00", "16:00", 350, 590),
                ("16:00", "19:00", 170, 430),
                ("19:00", "24:30", 450, 450),
            ],
        ),
        generated_line(
            "unequal directions",
            26,
            (0, 15),
            [("06:00", "07:00", 360, 360), ("07:00", "09:30", *tidal), ("09:30", "13:00", 300, 600)],
        ),
        generated_line(
            "zone in the middle",
            32,
            (7, 23),
            [("06:00", "07:00", 300, 600), ("07:00", "10:00", 140, 350), ("10:00", "13:00", 270, 540)],
        ),
    ]
