"""What a scenario's workbook tells the person who fills it in."""

from model.formats.scenario_workbook import layout

_DOWN = "Fill a _down column only where that direction differs."
_NOTES = {
    layout.SETTINGS: [
        "Edit the sheets, save, and open this workbook on Turnback's Line screen.",
        "Write a duration as 2:30 or 150 (seconds). An empty value takes the default.",
    ],
    layout.STATIONS: [
        "A row for each station, in the up direction. Only name and run are required.",
        f"A run is the time from the row above, so the first row has none. {_DOWN}",
        "Under can_turn, write yes where trains can turn back, or no where they cannot. Empty means all can.",
    ],
    "Terminals": [
        "Optional. A row for each station that has limits of its own when trains turn there.",
        "Berths: the most trains standing at once. An empty turnaround takes the one in Settings.",
    ],
    "Intervals": [
        "The day, back to back. Area 2 is the zone; area 1 is the rest of the line.",
        f"Empty the services columns when you change times or headways. {_DOWN}",
    ],
    layout.DEMAND: ["Optional. Passengers by the time at which they reach their origin."],
}
_NOTES_OF_FORMAT_2 = {
    layout.BRANCHES: [
        "Optional. A row for each station of each branch, from its junction outward. Number the branches.",
        "Side is the direction, up or down, of the trains that leave the junction for the branch.",
        f"A run is the time from the station before, and km goes on from the junction's. {_DOWN}",
    ],
    "Patterns": [
        "A row for each kind of service. It may run either way.",
        "Put the stations that it skips one to a cell, running on to the right.",
    ],
    "Areas": ["A row for each stretch that has headways of its own. Each needs a column in Intervals."],
    "Intervals": [
        f"The day, back to back. Write none where an area has no service. {_DOWN}",
        "Running is a factor on running and dwell times. Empty means 1.",
        "Put the patterns that are allowed one to a cell, running on to the right. Empty means all.",
    ],
}
MEANINGS = {
    "format": "The version of this layout; leave it",
    "name": "The title of pages and reports",
    "timetable": "The plan file of the timetable that runs today",
    "line > short_turn": "The two stations between which short services run",
    "line > depots": "Stations with a depot, one to a cell; empty for every terminal",
    "line > overtaking": "Stations where one train may pass another, one to a cell",
    "line > coordinates_credit": "Where lat and lon come from",
    "limits > headway": "Least and most time between trains",
    "limits > turnaround": "Least and most time for a train to turn",
    "limits > max_fleet": "The most trains that a plan may need",
    "limits > balanced": "true if each depot must end the day as it began",
    "objective > deviation_weight": "From 0 (fewest trains) to 1 (most even headways)",
    "objective > scales": "F1 and F2 of the objective; best left empty",
    "objective > trains": "What the weight saves: fleet or pull-outs",
    "train > capacity": "Passengers on board at a load factor of 1",
    "operator > name": "For a GTFS export: who runs the line",
    "operator > url": "Its web address",
    "operator > timezone": "Such as Europe/Paris",
    "passengers > demand": "A bundled demand, used while the Demand sheet is unchanged",
    "passengers > demand_times": "entry or exit: when the Demand sheet's trips are timed",
    "passengers > demand_choices": "Answers to doubts about the Demand sheet, one KEY=VALUE to a cell",
    "passengers > crush_load": "The load factor at which nobody else can board",
    "passengers > longest_wait": "Those who would wait longer are unserved",
    "passengers > change_share": "Share who take a short service and change at its end",
    "passengers > growth": "A factor on all demand",
    "passengers > target_load_factor": "What headways set from demand aim for",
    "passengers > stations_shown": "For the load charts: a station of area 1, then of area 2",
    "passengers > paper_stations": "Two stations that a paper charts, offered beside those shown",
}


def sheet_notes(name: str, version: int) -> list[str]:
    return (_NOTES if version == 1 else _NOTES | _NOTES_OF_FORMAT_2).get(name, [])
