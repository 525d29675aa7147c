"""What a column of a table of demand can be."""

MEANINGS = {
    "origin": "Origin",
    "destination": "Destination",
    "station": "Station",
    "hour": "Time, or time band",
    "start": "Start of the time band",
    "end": "End of the time band",
    "minute": "Minute of the hour",
    "half": "Am or pm",
    "date": "Date",
    "passengers": "Passengers",
    "entries": "Entries",
    "exits": "Exits",
    "side": "Whether entries or exits",
    "group": "Kind of day, or of passenger",
}
ACROSS = "across"  # passengers, under the station or the time that they belong to
STATIONS = ("origin", "destination", "station")
VALUES = ("passengers", "entries", "exits", ACROSS)
