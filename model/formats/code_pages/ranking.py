"""The code pages that can read a file, likeliest first.

charset-normalizer judges how garbled each reading is. It needs prose to tell languages apart, and a table
has only names, so their spelling is weighed too.
"""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from model.formats.code_pages import languages
from model.formats.code_pages.spelling import unlikeliness


class CodePage(NamedTuple):
    """`rarity` is in bits, as all the evidence is."""

    label: str
    languages: Sequence[languages.Language]
    rarity: float = 5


PAGES = {
    "cp1252": CodePage("Windows-1252 (Western European)", languages.WESTERN, 0),
    "gb18030": CodePage("GBK (Chinese)", languages.SIMPLIFIED + languages.TRADITIONAL, -3),
    "cp932": CodePage("Shift-JIS (Japanese)", languages.JAPANESE),
    "cp949": CodePage("Windows-949 (Korean)", languages.KOREAN, 6),
    "cp950": CodePage("Big5 (Traditional Chinese)", languages.TRADITIONAL, 7),
    "cp1250": CodePage("Windows-1250 (Central European)", languages.CENTRAL, 3),
    "cp1251": CodePage("Windows-1251 (Cyrillic)", languages.CYRILLIC),
    "cp1253": CodePage("Windows-1253 (Greek)", languages.GREEK),
    "cp1254": CodePage("Windows-1254 (Turkish)", languages.TURKISH, 3),
    "cp1255": CodePage("Windows-1255 (Hebrew)", languages.HEBREW),
    "cp1256": CodePage("Windows-1256 (Arabic)", languages.ARABIC),
    "cp1257": CodePage("Windows-1257 (Baltic)", languages.BALTIC),
    "cp1258": CodePage("Windows-1258 (Vietnamese)", languages.VIETNAMESE, 10),
    "cp874": CodePage("Windows-874 (Thai)", languages.THAI, 9),
    "big5hkscs": CodePage("Big5-HKSCS (Hong Kong)", languages.TRADITIONAL, 10),
    "euc_jp": CodePage("EUC-JP (Japanese)", languages.JAPANESE, 12),
    "cp850": CodePage("MS-DOS 850 (Western European)", languages.WESTERN, 12),
    "cp866": CodePage("MS-DOS 866 (Cyrillic)", languages.CYRILLIC, 12),
    "koi8_r": CodePage("KOI8-R (Cyrillic)", languages.CYRILLIC, 12),
    "mac_roman": CodePage("Macintosh (Western European)", languages.WESTERN, 12),
}

# A word that is not plain ASCII. It is never cut short, which could split a two-byte character.
_WORD = re.compile(rb"(?<![0-9@-\xff])[0-9@-\x7f]{0,100}+[\x80-\xff][0-9@-\xff]{0,800}+(?![0-9@-\xff])")
_MAX_WORDS, _MAX_SCANNED = 150, 20_000
_BITS_FOR_GARBLE = 10
_BITS_FOR_KNOWN_NAME = 40


class Reading(NamedTuple):
    """`words` are the file's first that are not plain ASCII. The fewer the `bits`, the likelier."""

    page: str
    words: tuple[str, ...]
    bits: float


def ranked_readings(data: bytes, names: Collection[str] = ()) -> list[Reading]:
    """Of the file's sampled words. `names` are those that it is expected to hold."""
    known = {word for name in names for word in _words_in(name)}

    def with_names(reading: Reading) -> Reading:
        found = known.intersection(_words_in(" ".join(reading.words)))
        return reading._replace(bits=reading.bits - _BITS_FOR_KNOWN_NAME * len(found))

    return sorted(map(with_names, _readings(_sample(data))), key=lambda reading: reading.bits)


def decoded(data: bytes, page: str) -> str | None:
    try:
        return data.decode(page)
    except UnicodeDecodeError:
        return None


def _words_in(text: str) -> list[str]:
    words = re.findall(r"\w+", unicodedata.normalize("NFKC", text).casefold())
    return [word for word in words if not word.isascii()]


def _sample(data: bytes) -> bytes:
    """Distinct words, so that a name on every row is heard once."""
    words = dict.fromkeys(found[0] for found in islice(_WORD.finditer(data), _MAX_SCANNED))
    return b" ".join(islice(words, _MAX_WORDS))


@lru_cache(maxsize=8)
def _readings(sample: bytes) -> tuple[Reading, ...]:
    from charset_normalizer import from_bytes

    readings = []
    for page, (_, spoken, rarity) in PAGES.items():
        if (text := decoded(sample, page)) is None:
            continue
        text = unicodedata.normalize("NFC", text)
        match = from_bytes(sample, cp_isolation=[page], threshold=1, preemptive_behaviour=False).best()
        garble = _BITS_FOR_GARBLE * (min(match.chaos, 1) if match else 1)
        readings.append(Reading(page, tuple(text.split(" ")), rarity + garble + unlikeliness(text, spoken)))
    return tuple(readings)
