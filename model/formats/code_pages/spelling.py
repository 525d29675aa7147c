"""How unlikely some words are in a language, in bits: each bit halves the odds.

Every reading pays for all its letters, plain ones too, as a two-byte code page swallows some of them.
"""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from model.formats.code_pages.languages import WESTERN, Alphabet, Characters, Language, Latin

_PLAIN, _USUAL, _RARE, _FOREIGN, _ABSURD = 4.5, 6.0, 11.0, 15.0, 24.0
_COMMON_CHARACTER, _EVERYDAY_CHARACTER, _RARE_CHARACTER = 9.0, 13.5, 19.0
_MISSPELT = 9.0
_SIGNS = "\xa0\xad°²³µ´‘’‚“”„«»–—―…·•€£©®™ºª№×½¿¡§±→←\u3000、。・（）：，－～〜／「」【】"
_WITHIN_WORDS = "\xa0\xad´‘’–—·"
_PIECE = re.compile(r"(?:[^\W\d_ºª²³¹¼½¾µ]|[\u0e31-\u0e3a\u0e47-\u0e4e])+|[^\0-@]")
_THREE_ACCENTS = re.compile(r"[^a-z]{3}")


def unlikeliness(text: str, languages: Sequence[Language]) -> float:
    """In the language that suits the text best, though a word may be borrowed from another of them."""
    words, bits = [], 0.0
    for piece in _PIECE.finditer(text):
        if piece[0].isascii():
            bits += _PLAIN * len(piece[0]) if piece[0].isalpha() else _RARE
        elif unicodedata.category(piece[0][0])[0] in "LM" and piece[0] not in _SIGNS:
            words.append(piece[0])
        else:
            bits += _sign(text, piece.start())
    # Western names travel: a Danish line may have a French one, but a Czech line seldom a Romanian.
    borrowed = 4 if languages == WESTERN else _MISSPELT
    by_word = [[_word(word, language) for language in languages] for word in words]
    by_language = zip(*([min(each, min(row) + borrowed) for each in row] for row in by_word), strict=True)
    return bits + min(map(sum, by_language), default=0)


def _sign(text: str, at: int) -> float:
    sign, before, after = text[at], text[at - 1 : at], text[at + 1 : at + 2]
    if sign not in _SIGNS and not "０" <= sign <= "９":
        return _ABSURD
    if sign in _WITHIN_WORDS or sign >= "\u3000":
        return _RARE
    is_misplaced = before.isalpha() and (after.isalpha() or sign in "¿¡£„‚§±")
    return _ABSURD if is_misplaced or (after.isalpha() and sign in "²³ºª£©®™±") else _USUAL


def _word(word: str, language: Language) -> float:
    if isinstance(language, Characters):
        # An accent and the letter after it can make one character, which then stands among small letters.
        amid_latin = len(re.findall("(?<=[a-z])[^A-Za-z]|[^A-Za-z](?=[a-z])", word))
        mixed = _MISSPELT * amid_latin + (3 if re.search("[A-Z]", word) else 0)
        return mixed + sum(_character(letter, language) for letter in word)
    small = "".join(letter if letter == "İ" else letter.lower() for letter in word)
    if word.replace("ß", "").isupper():
        case = 2.0 if isinstance(language, Latin) else 6.0
    else:
        case = _MISSPELT * sum(letter.isupper() for letter in word[1:]) + (2 if word.islower() else 0)
    return case + (_latin(small, language) if isinstance(language, Latin) else _alphabetic(small, language))


def _latin(word: str, language: Latin) -> float:
    usual = {found.start() for found in _compiled(language.usual).finditer(word)}
    bits = _MISSPELT * len(_THREE_ACCENTS.findall(word)) / 2
    for at, letter in enumerate(word):
        if letter.isascii():
            bits += _PLAIN + (4 if letter in language.absent else 0)
        else:
            bits += _USUAL if at in usual else _RARE if letter in language.rare else _FOREIGN
    has_vowel = re.search("[aeiouyræøœıİ]", unicodedata.normalize("NFD", word.replace("İ", "i")))
    return bits + (0 if has_vowel else _MISSPELT)


def _alphabetic(word: str, language: Alphabet) -> float:
    ranks = (language.letters.find(letter) for letter in word)
    size = len(language.letters)
    bits = sum(_FOREIGN if rank < 0 else math.log2(size) - 1.5 + 5 * rank / size for rank in ranks)
    return bits + _MISSPELT * (len(_compiled(language.misspelt).findall(word)) + (len(word) < 3) / 2)


def _character(letter: str, language: Characters) -> float:
    if letter.isascii():
        return _PLAIN
    if letter in language.common:
        return _COMMON_CHARACTER
    if "\uff66" <= letter <= "\uff9f":  # half-width kana, of one byte each
        return _RARE
    first, last = language.everyday
    return (
        _EVERYDAY_CHARACTER
        if first <= letter.encode(language.standard, "ignore") <= last
        else _RARE_CHARACTER
    )


_compiled = cache(re.compile)
