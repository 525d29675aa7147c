"""What a heading suggests. Words are only a help: the cells decide where there are none that we know."""

import re
import unicodedata
from dataclasses import dataclass

from model.formats.tables.cells import key_of

# Headings that mean one thing whatever their cells hold. A column's own name comes first.
_EXACT = {
    "name": ("name", "station", "stationname", "stopname", "stop"),
    "km": ("km", "chainage"),
    "run": ("run", "runtime", "runningtime", "secondsfromprevious"),
    "dwell": ("dwell", "dwelltime"),
    "lat": ("lat", "latitude", "stoplat"),
    "lon": ("lon", "longitude", "lng", "long", "stoplon"),
    **{each: (key_of(each),) for each in ("run_up", "run_down", "dwell_up", "dwell_down", "can_turn")},
}
_BRACKETED_END = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$")
_WORD = re.compile(r"[a-z]+|[^\W\d_a-z]+|[→←↑↓%]")


def _plain(text: str) -> str:
    parts = unicodedata.normalize("NFKD", text.casefold())
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", parts))


def any_of(words: str) -> re.Pattern[str]:
    """Whole words. A `*` stands for the rest of a word, and `_` for a space. East Asian ones need no gap."""
    patterns = (
        each if each >= "\u2e80" else rf"(?<!\S){each}(?!\S)".replace("*", r"\S*").replace("_", " ")
        for each in _plain(words).split()
    )
    return re.compile("|".join(patterns))


def _vocabulary(**words: str) -> dict[str, re.Pattern[str]]:
    return {name: any_of(each) for name, each in words.items()}


# The first that fits is taken.
_KINDS = _vocabulary(
    other="""speed km_h kmh kmph kph mph % code id platform* track* elevation altitude height depth level
    gradient radius headway year opened zone fare passenger* pax boarding* alighting* ridership entries exits
    capacity turnaround layover recovery margin allowance walk* transfer* interchange* remark* note* comment*
    branch junction side *geschwindigkeit bahnsteig* vitesse veloci*
    скорость код 速度 编号 代码 备注 番号 站台""",
    lat="lat latitud* breite* широта 纬度 緯度 위도",
    lon="lon lng longitude längengrad долгота 经度 経度 經度 경도",
    can_turn="can_turn turnback turn_back",
    dwell="""dwel* halt halt_time halting stoppage stop*_time stop*_duration stop_s stop_sec* stop_min*
    stand*_time haltezeit* aufenthalt* standzeit temps_d_arrêt stationnement tiempo_de_parada tempo_de_parada
    detención sosta postoj* стоянк* 停站 停车 停車 停靠 정차""",
    km="""chainage dist* kilometrage kilometrierung mileage milepost pk entfernung abstand progressiva
    расстояние 里程 距离 距離 间距 キロ 거리""",
    run="""run runs running runtime travel* journey fahrzeit* fahrtzeit* parcours trajet recorrido viaje
    percurso viagem percorrenza rijtijd przejazdu хода 运行 運行 運転 走行 所要 行车 行駛 운행 소요""",
    time="time* duration *zeit temps durée tiempo tempo czas время tijd 时间 時間 時分 时分 시간",
    name="""name* station* stop stops haltestelle bahnhof gare arrêt nom estación nombre estação nome stazione
    fermata stacja станция название 站 駅 역""",
)
_UNITS = {
    "m.ss": re.compile(r"(?<!\S)(m|mm|min) (ss|sec)(?!\S)"),
    **_vocabulary(
        km="km kms kilomet* км 公里 千米 キロ",
        mi="mi mile miles mileage milepost",
        ft="ft feet",
        min="min mins minut* мин минут* dk 分钟 分鐘 분",
        s="s sec secs second* sek sekund* seg segundo* сек секунд* sn 秒 초",
        m="m metre* meter* metros м 米",
    ),
}
_WAYS = _vocabulary(
    down="down dn rück* zurück retour vuelta volta ritorno обратно ← 下行 下り 하행",
    up="up hin hinfahrt aller ida andata туда → 上行 上り 상행",
)
_MEASURED = {
    "from-start": any_of(
        "cum* accum* acum* kum* total elapsed chainage from_start from_origin 累计 累計 누적"
    ),
    "to-next": any_of("next following nächste* suivant* siguiente 下一"),
    "section": any_of("prev* inter interstation between section* spacing *abstand 区间 区間 站间 駅間 间距"),
}


@dataclass(frozen=True)
class Hint:
    """Each field is "" where the heading does not say. `rank` is 0 unless it is one of our own headings."""

    kind: str = ""
    way: str = ""
    unit: str = ""
    measured: str = ""
    rank: int = 0
    words: str = ""


def words_of(text: str) -> str:
    """In lower case, without accents, digits and punctuation."""
    return " ".join(_WORD.findall(_plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]))))


def hint_of(heading: str, below: str = "") -> Hint:
    """`below` is what a second row of the header adds, such as a unit."""
    words = words_of(f"{heading} {below}")
    kind, way, measured = (_first(each, words) for each in (_KINDS, _WAYS, _MEASURED))
    # In "Min run (s)", the brackets have the unit.
    bracketed = _first(_UNITS, words_of(" ".join(_BRACKETED_END.findall(heading))))
    unit = bracketed or _first(_UNITS, words) or ("min" if "分" in words.split() else "")
    key, rank = key_of(_BRACKETED_END.sub("", unicodedata.normalize("NFKC", heading))), 0
    for name, keys in _EXACT.items():
        if key in keys:
            kind, rank = name.removesuffix("_up").removesuffix("_down"), len(_EXACT) - keys.index(key)
    if unit in ("km", "mi") and kind in ("", "run", "name") and not rank:
        kind = "km"
    elif unit in ("s", "min", "m.ss") and kind == "km" and not rank:
        kind = "time"
    return Hint(kind, way, unit, measured, rank, words)


def _first(vocabulary: dict[str, re.Pattern[str]], words: str) -> str:
    return next((name for name, pattern in vocabulary.items() if pattern.search(words)), "")
