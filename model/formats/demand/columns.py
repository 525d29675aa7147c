"""What each column of a table of demand is, from its cells. A heading helps where it is understood."""

from model.formats.demand.body import BLOCK_TITLE, Body
from model.formats.demand.evidence import (
    amount,
    hours_of_date,
    is_date,
    is_number,
    is_written_time,
    mostly,
    time_in_heading,
)
from model.formats.demand.finding import Found, IsStation
from model.formats.demand.records import is_same_sum
from model.formats.demand.words import end_named, says, side_named
from model.formats.tables.cells import Cell, is_remarks, is_total, key_of, period, text_of
from model.validation.phrases import listed

MEANINGS = {
    "origin": "Origin",
    "destination": "Destination",
    "station": "Station",
    "hour": "Time, or time band",
    "start": "Start of the time band",
    "end": "End of the time band",
    "half": "Am or pm",
    "date": "Date",
    "passengers": "Passengers",
    "entries": "Entries",
    "exits": "Exits",
    "side": "Whether entries or exits",
    "group": "Kind of day, or of passenger",
}
ACROSS = "across"
STATIONS = ("origin", "destination", "station")
VALUES = ("passengers", "entries", "exits", ACROSS)
_ACROSS_LABELS = {"stations": "Passengers of this station", "times": "Passengers at this time"}
_LAST_HOUR = 30


def decide_columns(found: Found, body: Body, is_station: IsStation, *, has_profile: bool) -> list[str]:
    """Put each column's meaning in the table. Gives notes on what only the order of columns showed."""
    guess = _Guess(found, body, is_station)
    guess.across()
    guess.stations()
    guess.times(has_profile=has_profile)
    guess.counts()
    guess.others()
    table = body.table
    meanings = MEANINGS | ({ACROSS: _ACROSS_LABELS[found.across]} if found.across else {})
    for at in range(body.width):
        if table.header.at(at) != "" or set(body.cells[at]) - {""}:
            table.decide_column(at, meanings, guess.columns[at], guess.doubts.get(at, ""))
    unsaid = [at for at in guess.by_order if table.key(at) not in table.sheet.account.choices]
    read_as = listed(f"{table.column_title(at)} as the {guess.columns[at]}" for at in unsaid)
    return [f"Going by their order, read {read_as}."] if unsaid else []


class _Guess:
    def __init__(self, found: Found, body: Body, is_station: IsStation) -> None:
        self.found, self.body, self.is_station = found, body, is_station
        self.headings, self.cells = body.table.header.cells, body.cells
        self.columns = list(body.table.columns)
        self.doubts: dict[int, str] = {}
        self.by_order: list[int] = []
        self._spent = {at for at, cells in enumerate(self.cells) if not set(cells) - {""}}

    def free(self) -> list[int]:
        return [at for at, column in enumerate(self.columns) if not column and at not in self._spent]

    def having(self, *meanings: str) -> list[int]:
        return [at for at, column in enumerate(self.columns) if column in meanings]

    def numbers(self) -> list[int]:
        return [at for at in self.free() if mostly(self.cells[at], is_number)]

    def across(self) -> None:
        found = self.found
        if found.across == "times":
            places = [at for at, cell in enumerate(self.headings) if time_in_heading(cell) is not None]
        elif found.across == "stations":
            named = (at for at, cell in enumerate(self.headings) if self.is_station(cell))
            places = list(range(next(named) if found.side is None else found.side + 1, self.body.width))
            # Before the first of the line's stations there may be others, and labels.
            while found.side is None and places[0] > 1 and self._holds_counts(places[0] - 1):
                places.insert(0, places[0] - 1)
            places = [at for at in places if self._is_station_across(at)]
        else:
            return
        self.columns = [ACROSS if at in places else each for at, each in enumerate(self.columns)]
        for at in self.having("entries", "exits", "passengers"):
            self.columns[at] = ""
        self._spent |= {at for at in self.numbers() if at > min(places, default=at)}

    def _holds_counts(self, place: int) -> bool:
        heading = self.headings[place]
        return mostly(self.cells[place], is_number) and not (self.columns[place] or says(heading, "hour"))

    def _is_station_across(self, place: int) -> bool:
        heading = self.headings[place]
        if self.is_station(heading):
            return True
        is_margin = is_total(heading) or key_of(heading) in ("", "entries", "exits", "all")
        return not (
            is_margin or heading == BLOCK_TITLE or is_remarks(heading) or mostly(self.cells[place], _is_label)
        )

    def stations(self) -> None:
        known = {
            at: sum(map(self.is_station, self.cells[at])) for at in (*self.having(*STATIONS), *self.free())
        }
        others = [at for at in self.free() if known[at] and not mostly(self.cells[at], is_number)]
        for at in self.having(*STATIONS):
            # "From" and "To" may be times, and "Origin" a code that has the name beside it.
            if not known[at] and (others or mostly(self.cells[at], is_written_time)):
                self.columns[at] = ""
        if self.found.side is not None:
            for at in self.having(*STATIONS):
                self.columns[at] = ""
            others = [self.found.side]
        elif len(self.having("origin", "destination")) == 2 or self.having("station"):
            if self.found.across != "stations":
                return
            others = self.having(*STATIONS)
        else:
            others = sorted({*others, *self.having(*STATIONS)})
        others = self._without_repeats(others or [at for at in self.free() if known[at]], known)
        if self.found.across == "stations":
            for at in others[:1]:
                self.columns[at] = "destination" if self._has_destinations_down(at) else "origin"
        elif len(others) == 1 or (
            others and {"entries", "exits"} <= set(map(side_named, self._count_heads()))
        ):
            self.columns[max(others, key=known.__getitem__)] = "station"
        elif others:
            ends = sorted(sorted(others, key=lambda at: -known[at])[:2])
            self._pair(ends, ("origin", "destination"), [end_named(self.headings[at]) for at in ends])

    def _count_heads(self) -> list[Cell]:
        return [self.headings[at] for at in (*self.numbers(), *self.having("entries", "exits"))]

    def _without_repeats(self, places: list[int], known: dict[int, int]) -> list[int]:
        """A second column may give the same stations by another name."""
        kept: list[int] = []
        for at in sorted(places, key=lambda at: -known.get(at, 0)):
            if not any(
                all(_is_alike(row.cells[at], row.cells[one]) for row in self.body.rows) for one in kept
            ):
                kept.append(at)
        return sorted(kept)

    def _has_destinations_down(self, place: int) -> bool:
        table = self.body.table
        corner = [row.at(place) for row in table.sheet.rows[:40] if row.number <= table.header.number]
        for cell in corner:
            words = text_of(cell).replace("\\", " ").replace("/", " ").split()
            # A title such as "Exits by station" says nothing of the rows, but "To \ From" does.
            if 0 < len(words) <= 4 and end_named(words[0]) == "destination":
                return all(
                    end_named(word) or key_of(word).startswith("station") or not key_of(word)
                    for word in words
                )
        return False

    def _pair(self, places: list[int], meanings: tuple[str, str], said: list[str]) -> None:
        is_reversed = said[0] == meanings[1] != said[1] or said[1] == meanings[0] != said[0]
        for at, meaning in zip(places, meanings[:: -1 if is_reversed else 1], strict=True):
            self.columns[at] = meaning
        if said[0] == said[1]:
            self.by_order += places

    def times(self, *, has_profile: bool) -> None:
        for at in self.free():
            cells = self.cells[at]
            if mostly(cells, lambda cell: is_date(cell) and not is_written_time(cell)):
                is_hours = len(cells) > 1 and all(map(hours_of_date, filter(is_date, cells)))
                is_hours &= not self.having("hour", "start") and self.found.across != "times"
                if is_hours or not self.having("date"):
                    self.columns[at] = "hour" if is_hours else "date"
            elif all(key_of(cell) in ("am", "pm") or _is_half(cell) for cell in cells):
                self.columns[at] = "half"
        if self.found.across == "times":
            return
        if len(self.having("start", "end")) == 2:
            for at in self.having("hour"):
                self.columns[at] = ""
            return
        written = [at for at in self.free() if mostly(self.cells[at], is_written_time)]
        for at in self.having("hour"):
            # "Period" may be "AM peak", beside a column that has the times.
            if written and not mostly(self.cells[at], lambda cell: is_written_time(cell) or is_number(cell)):
                self.columns[at] = ""
            elif (
                mostly(self.cells[at], is_date) and not any(map(is_written_time, self.cells[at])) and written
            ):
                self.columns[at] = "date"
        if self.having("hour"):
            return
        places = sorted({*written, *self.having("start", "end")})
        places = places or [at for at in self.having("date") if mostly(self.cells[at], is_written_time)]
        places = places or ([] if has_profile else self._bare_hours())
        if len(places) > 1 and self._are_ends(*places[:2]):
            self.columns[places[0]], self.columns[places[1]] = "start", "end"
        elif places and not self.having("end"):
            self.columns[places[-1] if self.columns[places[0]] == "date" else places[0]] = "hour"

    def _are_ends(self, first: int, second: int) -> bool:
        pairs = list({(row.cells[first], row.cells[second]) for row in self.body.rows[:500]})
        return sum(_is_band(*pair) for pair in pairs) > len(pairs) / 2

    def _bare_hours(self) -> list[int]:
        numbers, stations = self.numbers(), self.having(*STATIONS)
        spare = len(numbers) - (not self.having(*VALUES))
        places = [at for at in numbers if self._could_be_hours(at)]
        if said := [at for at in places if says(self.headings[at], "hour")]:
            return said
        places = [at for at in places if not (says(self.headings[at], "passengers") or self._is_id(at))][
            :spare
        ]
        if not places or (len(places) > 1 and self._are_ends(*places[:2])):
            return places[:2]
        if self.body.distinct(stations) == len(self.body.rows) and len(self.cells[places[0]]) > 1:
            return []
        best = max(places, key=lambda at: (len(self.cells[at]) > 1, -at))
        values = {amount(cell) for cell in self.cells[best]}
        rivals = [at for at in places if at != best and len(self.cells[at]) > 1 and at < numbers[-1] - 1]
        if rivals or (1 in values and 0 not in values and len(values) != 24) or len(values) == 1:
            self.doubts[best] = f"{self._title(best)} may be the hour, or another number such as the day."
        return [best]

    def _could_be_hours(self, place: int) -> bool:
        values = {value for cell in self.cells[place] if (value := amount(cell)) is not None}
        if min(values) >= 0 and max(values) <= _LAST_HOUR:
            return True
        is_packed = all(0 <= value <= 100 * _LAST_HOUR and value % 100 in (0, 15, 30, 45) for value in values)
        return is_packed and says(self.headings[place], "hour")

    def _is_id(self, place: int) -> bool:
        """Whether it numbers the rows, or the stations."""
        rows, kinds = self.body.rows, len(self.cells[place])
        if len(rows) > 2 and all(amount(row.cells[place]) == at for at, row in enumerate(rows, start=1)):
            return True
        return 2 < kinds < len(rows) and any(
            len(self.cells[at]) == kinds == self.body.distinct([at, place]) for at in self.having(*STATIONS)
        )

    def counts(self) -> None:
        are_trips = len(self.having(*STATIONS)) + (self.found.across == "stations") > 1
        if not are_trips:
            for at in self.free():
                if {side_named(cell) for cell in self.cells[at]} - {""} and mostly(
                    self.cells[at], side_named
                ):
                    self.columns[at] = "side"
                    break
        if self.found.across or (are_trips and self.having("passengers")):
            return
        numbers = self.numbers()
        if not are_trips:
            for at in numbers:
                if (side := side_named(self.headings[at])) and not self.having(side):
                    self.columns[at] = side
            if self.having("entries", "exits"):
                numbers = self._likeliest(self.numbers(), 1)
                if len(self.having("entries", "exits")) == len(numbers) == 1 and not self._is_id(numbers[0]):
                    absent = "exits" if self.having("entries") else "entries"
                    self.columns[numbers[0]] = absent
                    self.doubts[numbers[0]] = (
                        f"{self._title(numbers[0])} may be the {absent}, or another count."
                    )
                return
        wanted = 1 if are_trips or self.having("side") else 2
        numbers = self._likeliest(numbers, wanted)
        if len(numbers) > wanted:
            titles = listed(self.body.table.column_title(at) for at in numbers[:6])
            self.doubts[numbers[0]] = f"The passengers could be in any of {titles}."
        if wanted == 2 and len(numbers) > 1:
            self._pair(numbers[:2], ("entries", "exits"), ["", ""])
        elif numbers:
            self.columns[numbers[0]] = "passengers"

    def _likeliest(self, numbers: list[int], wanted: int) -> list[int]:
        """Of more columns of numbers than are wanted, those that could be passengers."""
        if len(numbers) > wanted:
            numbers = [at for at in numbers if not self._is_id(at)] or numbers
        if len(numbers) > wanted and len(self.body.rows) > 2:
            numbers = [at for at in numbers if len(self.cells[at]) > 1] or numbers
        if len(numbers) > 2:
            sums = {at: sum((amount(cell) or 0) * n for cell, n in self.cells[at].items()) for at in numbers}
            for at in numbers:
                if is_same_sum(sums[at], sum(sums.values()) - sums[at]):
                    return [at] if wanted == 1 else [other for other in numbers if other != at]
        said = [at for at in numbers if says(self.headings[at], "passengers")]
        return said if len(said) == wanted else numbers

    def others(self) -> None:
        """A column matters if rows differ in nothing else, or if it names kinds of day."""
        labels = [at for at, column in enumerate(self.columns) if column and column not in VALUES]
        free = sorted(self.free(), key=lambda at: (mostly(self.cells[at], is_number), len(self.cells[at])))
        distinct = self.body.distinct(labels) if free else 0
        for at in free:
            kinds = set(self.cells[at]) - {""}
            if len(self.cells[at]) < 2 or is_remarks(self.headings[at]):
                continue
            are_days = len(kinds) > 1 and all(says(cell, "weekday") or says(cell, "day") for cell in kinds)
            is_split = (
                distinct < len(self.body.rows) and (more := self.body.distinct([*labels, at])) > distinct
            )
            if is_split or (are_days and not self.having("date")):
                labels.append(at)
                distinct = more if is_split else distinct
                is_side = len(kinds) == 2 and not self.having(
                    "origin", "destination", "side", "entries", "exits"
                )
                is_side &= not (are_days or any(side_named(each) for each in self.headings))
                self.columns[at] = "side" if is_side else "group"
                if is_side:
                    self.doubts[at] = (
                        f"{self._title(at)} may tell entries from exits, or split the passengers."
                    )

    def _title(self, place: int) -> str:
        return "C" + self.body.table.column_title(place)[1:]


def _is_label(cell: Cell) -> bool:
    return isinstance(cell, str) and sum(map(str.isalpha, cell)) > 3 and not cell.startswith("#")


def _is_half(cell: Cell) -> bool:
    return len(text_of(cell)) == 2 and (says(cell, "morning") or says(cell, "afternoon"))


def _is_alike(one: Cell, other: Cell) -> bool:
    return one == other or key_of(one) in key_of(other) or key_of(other) in key_of(one)


def _is_band(start: Cell, end: Cell) -> bool:
    try:
        first, last = period(start, end)
    except ValueError:
        return False
    return last - first <= (1 if is_number(start) else 12) * 3600
