"""Words in headings and titles. They only help: a table is also read from its cells alone."""

import re
from functools import lru_cache

from model.core.clock import plain_text
from model.formats.tables.cells import Cell, text_of
from model.formats.tables.table import Headings

TIMES: Headings = {
    "hour": ("time", "period", "hourofday"),
    "start": ("starttime",),
    "end": ("endtime",),
}
_WHEN: Headings = {**TIMES, "date": ("businessdate", "servicedate")}
TRIPS: Headings = {
    **_WHEN,
    "origin": ("originstation", "fromstation", "entrystation", "from"),
    "destination": ("destinationstation", "tostation", "exitstation", "to"),
    "passengers": ("trips", "ridership", "riders", "count", "pax"),
}
COUNTS: Headings = {
    **_WHEN,
    "station": ("stationname", "name"),
    "entries": ("entry", "boardings", "in"),
    "exits": ("exit", "alightings", "out"),
}

# A word that ends in * may go on. Chinese, Japanese and Korean words may stand anywhere.
_WORDS = {
    "entries": "entr* board* in ins on ons tapin* einst* zust* monté* monte* subid* embar* ingress* salit* "
    "instap* wejś* giriş* вход* 进站 進站 入站 上车 乗車 入場 승차",
    "exits": "exit* alight* out outs off offs tapout* ausst* sorti* descen* salida* bajad* saída* saida* "
    "desembar* uscit* disces* uitstap* wyjś* çık* выход* 出站 下车 降車 出場 하차",
    "origin": "orig* from von quell* start* de desde da van départ* отправ* откуда 起 出发 発 출발",
    "destination": "dest* to nach ziel* vers à hasta para naar arriv* назнач* прибыт* куда 到 终 終 着 도착",
    "hour": "hour* hr time* stunde* *zeit uhr* heure* hora* ora uur tijd* godz* saat час* время 时 時 시간",
    "minute": "min mins minut* минут* 分 분",
    "date": "day date tag jour día dia giorno dag dzień gün день дата 日 일",
    "passengers": "passe* pasaj* passa* pax trip* rider* count* journey* fahrg* demand anzahl voyag* "
    "viaj* reiz* пассаж* 人 客流 승객 인원",
    "weekday": "weekday* workday* working wkdy mtwt* werktag* wochentag* laborable* laboral* semaine ouvr* "
    "útil util úteis feriale werkdag* robocz* будн* рабоч* 工作日 平日 평일",
    "day": "weekend* holiday* monday tuesday wednesday thursday friday saturday* sunday* mon tue wed thu fri "
    "sat sun montag dienstag mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi "
    "samedi dimanche lunes martes miércoles jueves viernes sábado domingo 周 星期 曜 休日 요일",
    "part": "ticket* fare* card* payment* class* categor* gate* unit* device* entrance* platform* line* "
    "route* direction* dir purpose* single* cash up down *bound",
    "kind": "adult* child* student* senior* concession*",
    "afternoon": "pm 午後 下午 오후",
    "morning": "am 午前 上午 오전",
}
_LETTER = r"[^\W\d_]"


def _pattern(word: str) -> str:
    if max(word) >= "\u3000":
        return word
    before = "" if word.startswith("*") else f"(?<!{_LETTER})"
    return before + word.strip("*") + (f"{_LETTER}*" if word.endswith("*") else f"(?!{_LETTER})")


_PATTERNS = {
    topic: re.compile("|".join(map(_pattern, words.split())), re.IGNORECASE)
    for topic, words in _WORDS.items()
}


@lru_cache(maxsize=4096)
def says(cell: Cell, topic: str) -> bool:
    return bool(_PATTERNS[topic].search(plain_text(text_of(cell)[:200])))


def side_named(cell: Cell) -> str:
    """ "entries" or "exits", or "" if it says neither or both."""
    sides = [side for side in ("entries", "exits") if says(cell, side)]
    return sides[0] if len(sides) == 1 else ""


def end_named(cell: Cell) -> str:
    """ "origin" or "destination", or "" if it says neither or both."""
    if side := side_named(cell):
        return "origin" if side == "entries" else "destination"
    ends = [end for end in ("origin", "destination") if says(cell, end)]
    return ends[0] if len(ends) == 1 else ""


def without_side(cell: Cell) -> Cell:
    """The 07:00 of "Entries 07:00"."""
    if not (side := side_named(cell)):
        return cell
    return _PATTERNS[side].sub("", text_of(cell)).strip(" _-:,()/")
