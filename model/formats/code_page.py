"""Tell GBK from Windows-1252, in text that is not Unicode. A name or two may be all there is to go by."""

import re
import unicodedata

GBK, WESTERN = "gb18030", "cp1252"
NAMES = {GBK: "GBK (Chinese)", WESTERN: "Windows-1252 (Western European)"}

_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_UPPER, _LOWER = "À-ÖØ-ÞŠŒŽŸ", "à-öø-ÿšœž"
_WESTERN_SIGNS = re.compile(f"[¡¿]?[A-Za-z{_UPPER}{_LOWER}ßªº°²³µ´‘’‚“”„«»–—…·•€£©®™\xad]*")
_ODD_CASE = re.compile(f"[{_LOWER}][A-Z{_UPPER}]|[a-z][{_UPPER}]|[A-Z{_UPPER}][{_UPPER}][a-z{_LOWER}]")
# Cyrillic or Greek, read as Windows-1252.
_OTHER_ALPHABET = re.compile(f"[{_UPPER}{_LOWER}]{{5}}")
_SELDOM_ALONE = re.compile("[\\u0180-\\u036f\\u0460-\\u05cf\\u0700-\\u07ff]")
_FEW_LETTERS = 40


def is_utf8_by_chance(data: bytes) -> bool:
    """A few Chinese characters in GBK can pass for UTF-8, but then as a jumble of alphabets."""
    if len(data) - len(data.decode("ascii", errors="ignore")) > 2 * _FEW_LETTERS or not _decoded(data, GBK):
        return False
    text = unicodedata.normalize("NFC", data.decode(errors="surrogateescape"))
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    return 2 * sum(map(_is_jumble, words)) > len(words)


def _is_jumble(word: str) -> bool:
    if re.search("[A-Za-z]", word):
        return False
    alphabets = {
        unicodedata.name(each, "?").split()[0] for each in word if each.isalpha() and each < "\u0800"
    }
    return len(alphabets) > 1 or bool(_SELDOM_ALONE.fullmatch(word) or re.search("[\udc80-\udcff]", word))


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
    word = word.replace("\xa0", "")
    plain = sum(map(str.isascii, word)) >= len(word) / (3 if word.istitle() else 2)
    return plain and bool(_WESTERN_SIGNS.fullmatch(word)) and not _ODD_CASE.search(word)
