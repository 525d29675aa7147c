"""Tell real UTF-8 from a few Chinese characters in GBK that happen to be valid UTF-8."""

import re
import unicodedata

from model.formats.code_pages.ranking import decoded

_GBK, _EVERYDAY_CHINESE = "gb18030", "gb2312"
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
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
    if letters > _FEW_LETTERS or not decoded(data, _GBK):
        return False
    # A whole word of valid UTF-8 is doubted only if it would be everyday Chinese, as few capitals would.
    if letters > 2 and decoded(data, "utf-8") and not decoded(data, _EVERYDAY_CHINESE):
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
