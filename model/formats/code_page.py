"""Tell GBK from Windows-1252, in text that is not Unicode. A name or two may be all there is to go by."""

import re
import unicodedata

GBK, WESTERN = "gb18030", "cp1252"
_EVERYDAY_CHINESE = "gb2312"
NAMES = {GBK: "GBK (Chinese)", WESTERN: "Windows-1252 (Western European)"}

_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_UPPER, _LOWER = "À-ÖØ-ÞŠŒŽŸ", "à-öø-ÿšœž"
_WESTERN_SIGNS = re.compile(f"[¡¿]?[A-Za-z{_UPPER}{_LOWER}ßªº°²³µ´‘’‚“”„«»–—…·•€£©®™\xad]*")
_ODD_CASE = re.compile(f"[{_LOWER}][A-Z{_UPPER}]|[a-z][{_UPPER}]|[A-Z{_UPPER}][{_UPPER}][a-z{_LOWER}]")
# Cyrillic or Greek, read as Windows-1252.
_OTHER_ALPHABET = re.compile(f"[{_UPPER}{_LOWER}]{{5}}")
# "A区" also reads as "AÇø". Accented capitals seldom stand before another accent, but for these.
_HANZI = "(?!Ç[ÃÕ]|.Ñ|ÄÄ|ÖÖ|ÉÉ)[°-×][¡-þ]"
_CAPITALS_AND_HANZI = re.compile(f"[A-Z]{{1,3}}{_HANZI}|{_HANZI}[A-Z]{{1,3}}")
_ALPHABETS = (
    r"[\u0080-\u00bf]",  # a sign
    r"[\u00c0-\u017f]+",  # Latin
    r"[\u0386-\u03ce]+",  # Greek
    r"[\u0400-\u052f]*[\u0400-\u045f][\u0400-\u052f]*",  # Cyrillic
    r"[\u0531-\u0587]+",  # Armenian
    r"[\u05d0-\u05ea][\u05b0-\u05f4]*",  # Hebrew
    r"[\u060c\u0621-\u06d3\u06f0-\u06f9][\u060c-\u06ff]*",  # Arabic
)
_REAL_WORD = re.compile("|".join(_ALPHABETS))
_BETWEEN_WORDS = re.compile("[\xa0¡¿«»°·ʹʻʼ\u0300-\u0308]")
_FEW_LETTERS = 40


def is_utf8_by_chance(data: bytes) -> bool:
    """A few Chinese characters in GBK can pass for UTF-8, but then as a jumble of alphabets."""
    letters = (len(data) - len(data.decode("ascii", errors="ignore"))) / 2
    if letters > _FEW_LETTERS or not _decoded(data, GBK):
        return False
    # A whole word of valid UTF-8 is doubted only if it would be everyday Chinese, as few capitals would.
    if letters > 2 and _decoded(data, "utf-8") and not _decoded(data, _EVERYDAY_CHINESE):
        return False
    text = unicodedata.normalize("NFC", data.decode(errors="surrogateescape"))
    words = [word for word in _WORD.findall(_BETWEEN_WORDS.sub(" ", text)) if not word.isascii()]
    return 2 * sum(map(_is_jumble, words)) > len(words)


def _is_jumble(word: str) -> bool:
    if re.search("[A-Za-z]", word):
        return False
    if max(word) < "\u0800":  # two bytes a letter, as in GBK
        return not _REAL_WORD.fullmatch(word)
    return bool(re.search("[\udc80-\udcff]", word))


def code_page(data: bytes) -> str | None:
    """None if it is neither."""
    chinese, western = _decoded(data, GBK), _decoded(data, WESTERN)
    if chinese and not (western and _is_mostly_western(chinese)):
        return GBK
    return WESTERN if western and not _OTHER_ALPHABET.search(western) else None


def _decoded(data: bytes, page: str) -> str | None:
    try:
        return data.decode(page)
    except UnicodeDecodeError:
        return None


def _is_mostly_western(chinese: str) -> bool:
    """An accent and the letter after it also make a Chinese character, so each word has a vote."""
    words = {word for word in _WORD.findall(chinese) if not word.isascii()}
    votes = sum(_is_western(word.encode(GBK).decode(WESTERN, errors="replace")) for word in words)
    return 2 * votes > len(words)


def _is_western(word: str) -> bool:
    if _CAPITALS_AND_HANZI.fullmatch(word):
        return False
    word = word.replace("\xa0", "")
    plain = sum(map(str.isascii, word)) >= len(word) / (3 if word.istitle() else 2)
    return plain and bool(_WESTERN_SIGNS.fullmatch(word)) and not _ODD_CASE.search(word)
