"""Seeded scenarios of format 2, with every kind of track, pattern, target and rule."""

import random
from itertools import combinations, pairwise

from model.core.clock import clock
from model.core.scenario import Scenario


def random_tree(seed):
    draw = random.Random(seed)

    def stations(letter, count):
        return [
            {"name": f"{letter}{at}", "run": draw.randint(60, 300), "dwell": draw.choice([0, 20, 45])}
            for at in range(count)
        ]

    main = [{"name": "Start"}, *stations("M", draw.randint(2, 7))]
    branches = [
        {
            "junction": draw.choice(main[1:-1])["name"],
            "side": draw.choice(["up", "down"]),
            "stations": stations(letter, 2),
        }
        for letter in "XY"[: draw.randint(0, 2)]
    ]
    ends = ["Start", main[-1]["name"]]
    tables = {
        "format": 2,
        "line": {"stations": main},
        "branch": branches or None,
        "pattern": [{"name": "Main", "between": ends}],
        "area": [{"name": "All", "between": ends}],
        "interval": [{"start": "06:00", "end": "07:00", "headways": {"All": 300}}],
    }
    track = Scenario.from_dict(tables).track
    patterns = tables["pattern"] + _patterns(draw, track, branches)
    areas = _areas(track, patterns, branches)
    terminals = sorted({name for each in patterns for name in each["between"]})
    if draw.random() < 0.6:
        tables["line"]["depots"] = draw.sample(draw.choice([terminals, terminals, ends]), 1) + [
            name for name in track.names if draw.random() < (0.5 if name in terminals else 0.1)
        ]
    limits = {
        "headway": [draw.choice([60, 90, 120]), draw.choice([900, 1800])],
        "turnaround": [least := draw.choice([0, 120, 240]), least + draw.choice([60, 300, 600])],
        "balanced": draw.random() < 0.2,
        "max_fleet": draw.choice([None, None, None, 4, 8]),
    }
    rules = [
        {"name": name, "berths": draw.choice([None, 1, 2]), "depot_capacity": draw.choice([None, None, 2, 5])}
        for name in terminals
        if draw.random() < 0.3
    ]
    return Scenario.from_dict(
        tables
        | {
            "pattern": patterns,
            "area": areas,
            "limits": limits,
            "terminal": rules or None,
            "objective": {"trains": draw.choice(["fleet", "fleet", "pull-outs"])},
            "interval": _intervals(draw, areas, patterns),
        }
    )


def _patterns(draw, track, branches):
    ways = [pair for pair in combinations(track.names, 2) if track.stretch(*pair)]
    tips = [each["stations"][-1]["name"] for each in branches]
    chosen = [
        draw.choice([pair for pair in ways if tip in pair and not set(pair) & {"X0", "Y0"}]) for tip in tips
    ]
    patterns = []
    for number, between in enumerate(chosen + draw.sample(ways, draw.randint(0, 3))):
        passed = [track.names[at] for at in track.way(*between)[1:-1]] * (draw.random() < 0.3)
        passed = [name for name in passed if name not in {each["junction"] for each in branches}]
        patterns.append({"name": f"P{number}", "between": between, "skips": passed[::2] or None})
    return patterns


def _areas(track, patterns, branches):
    """Between the stations at which patterns end or the track forks, but for those that a pattern skips."""
    cuts = {name for each in patterns for name in each["between"]}
    cuts -= {name for each in patterns for name in each.get("skips") or ()}
    paths = [[name for name in track.names if name[0] in "SM"]]
    paths += [[each["junction"], *(station["name"] for station in each["stations"])] for each in branches]
    cuts |= {path[end] for path in paths for end in (0, -1)}
    kept = [[name for name in path if name in cuts] for path in paths]
    return [
        {"name": f"{one}-{other}", "between": [one, other]} for path in kept for one, other in pairwise(path)
    ]


def _intervals(draw, areas, patterns):
    intervals, start = [], draw.choice([0, 6 * 3600, 23 * 3600])
    for _ in range(draw.randint(1, 3)):
        end, usual = start + draw.choice([1200, 2700, 3600]), draw.choice([180, 300, 450])

        def target(usual=usual):
            return "none" if draw.random() < 0.04 else usual * draw.choice([1, 1, 2])

        intervals.append(
            {
                "start": clock(start),
                "end": clock(end),
                "headways": {
                    area["name"]: {"up": target(), "down": target()} if draw.random() < 0.3 else target()
                    for area in areas
                },
                "running": draw.choice([None, None, 0.9, 1.1]),
                "patterns": [each["name"] for each in patterns[:-1]] or None
                if draw.random() < 0.15
                else None,
            }
        )
        start = end
    return intervals
