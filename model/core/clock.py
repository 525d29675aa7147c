"""Times and durations as people write them. Inside the program both are whole seconds.

The browser has the same grammar in assets/js/controls/time-text.js; both pass tests/time_cases.json.
"""

import re
import unicodedata
from typing import Literal, NamedTuple

HOUR = 3600
DAY = 24 * HOUR

# What a bare number means. 07:30 is 730 in digits, 7.3 dotted, 7.5 in decimal hours and 0.3125 as a fraction.
Notation = Literal["digits", "dotted", "decimal", "fraction"]

_MAX_LETTERS = 60
_SIGNS = str.maketrans({"½": " ½", "∶": ":"} | dict.fromkeys("′’‘´`", "'") | dict.fromkeys("″”“", '"'))
_ODD_DIGIT = re.compile(r"[^\D0-9]|[¹²³⁰-₉①-⒛]")
_HOURS = "h|hr|hrs|hs|hours?|std|stunden?|heures?|horas?|or[ae]|uur|godz|saat|ч|час|часа|часов"
_MINUTES = "m|mn|mins?|minut[eoia]?s?|minuten|dk|dak|мин|минуты?|хв|分|分钟|分鐘|分間|분|'"
_SECONDS = "s|secs?|sek|seg|sn|second[eoi]?s?|sekunden?|segundos?|с|сек|секунды?|秒|秒钟|秒鐘|秒間|초|\"|''"
_MORNING, _AFTERNOON = "午前|上午|凌晨|早上|오전", "午後|下午|晚上|오후"

_STANDARD_TIME = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")
_TIME = re.compile(
    rf"(?:(?P<before>{_MORNING}|{_AFTERNOON}) ?|kl\.? ?)?(?:"
    r"(?P<h>\d\d?|\d{3}(?=:))(?:(?::|\.| ?h ?)(?P<m>[0-5]\d)(?:[:.](?P<s>[0-5]\d)(?P<part>[.,]\d{1,9})?)?)?"
    r"|(?P<packed_h>\d\d?)(?P<packed_m>[0-5]\d)"
    r"|(?P<cjk_h>\d\d?) ?[時时点點시](?: ?(?P<cjk_m>[0-5]?\d) ?[分분]?(?: ?(?P<cjk_s>[0-5]?\d) ?[秒초])?"
    r"|(?P<half_hour>半| ?반)|台|대)?"
    rf")(?P<half> 1⁄2)? ?(?:(?P<after>[ap])\.? ?(?:m\.?)?|(?:{_HOURS}|uhr|o'clock)\.?)?"
)
_BARE_TIME = re.compile(r"[\d.]+(?: 1⁄2)?")
_DIGITS = re.compile(r"(\d{1,6})(?:[.,]0)?( 1⁄2)?")
_DECIMAL = re.compile(r"(\d\d?)(?:[.,](\d+))?")

_AMOUNT = r"(\d{1,6}(?:[.,]\d{1,9})?)"
_WHOLE_NUMBER = re.compile(r"(\d+)(?:[.,]0*)?")
_COLONS = re.compile(rf"(?:(\d{{1,3}}):)?(\d{{1,6}}):([0-5]\d(?:[.,]\d{{1,9}})?)(?: ?(?:{_MINUTES})\.?)?")
_WITH_UNITS = re.compile(
    rf"(?:pt)?(?:{_AMOUNT} ?(?:{_HOURS}|時間|小时|小時|시간)\.? ?)?(?:{_AMOUNT} ?(?:{_MINUTES})\.? ?)?"
    rf"(?:{_AMOUNT} ?(?:{_SECONDS})\.?|([0-5]?\d))?"
)


class WrittenTime(NamedTuple):
    """`is_bare` if it could as well be a number, as 7, 705 and 7.05 could."""

    seconds: int
    says_am_or_pm: bool = False
    is_bare: bool = False


def plain_text(text: str) -> str:
    """In lower case, with single spaces, and with full-width signs and primes as their ASCII kin."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _ODD_DIGIT.sub(_plain_digit, text).translate(_SIGNS))
    return " ".join(text.lower().split())


def _plain_digit(found: re.Match[str]) -> str:
    """A footnote's mark, as in 90¹, must not become a digit."""
    return str(int(found[0])) if found[0].isdecimal() else "*"


def parse_clock(text: str) -> int:
    """Seconds after midnight of any `written_time` but a bare number. Hours past 24 run into the next day."""
    if found := _STANDARD_TIME.fullmatch(text):  # a feed has millions of these
        return HOUR * int(found[1]) + 60 * int(found[2]) + int(found[3] or 0)
    if (time := written_time(text)) is None or time.is_bare:
        raise ValueError(f'"{text}" is not a time of day; write it like "07:05" or "07:05:30"')
    return time.seconds


def written_time(text: str) -> WrittenTime | None:
    """`07:05`, `07:05:30.2`, `7h05`, `7.05 Uhr`, `7:05 pm`, `午後7時5分`, `0705`, `7.05` or `7`."""
    text = plain_text(text)
    if len(text) > _MAX_LETTERS or not (found := _TIME.fullmatch(text)):
        return None
    hours, minutes, seconds = (
        int(next((found[name] for name in names if found[name]), 0))
        for names in (("h", "packed_h", "cjk_h"), ("m", "packed_m", "cjk_m"), ("s", "cjk_s"))
    )
    if found["after"] and text.rstrip(". ap").isdecimal():  # 7a is a platform or a train
        return None
    if half_of_day := found["before"] or found["after"]:
        if hours > 12:
            return None
        hours = hours % 12 + (12 if half_of_day in ("p", *_AFTERNOON.split("|")) else 0)
    minutes += 30 if found["half_hour"] else 0
    seconds += 30 if found["half"] else _rounded(_amount(found["part"]))
    is_bare = not found["s"] and bool(_BARE_TIME.fullmatch(text))
    return WrittenTime(HOUR * hours + 60 * minutes + seconds, bool(half_of_day), is_bare)


def bare_time(text: str, notation: Notation) -> int | None:
    """Seconds after midnight of a number, in the notation that its whole column has."""
    text = plain_text(text)
    if notation == "digits":
        if not (found := _DIGITS.fullmatch(text)):
            return None
        digits = found[1].zfill(4) + ("30" if found[2] else "00") if len(found[1]) < 5 else found[1].zfill(6)
    elif not (found := _DECIMAL.fullmatch(text)):
        return None
    elif notation == "dotted":
        digits = found[1].zfill(2) + (found[2] or "").ljust(2, "0") + "00"
    else:
        return round(_amount(text) * (HOUR if notation == "decimal" else DAY))
    hours, minutes, seconds = int(digits[:2]), int(digits[2:4]), int(digits[4:6])
    return HOUR * hours + 60 * minutes + seconds if len(digits) == 6 and max(minutes, seconds) < 60 else None


def parse_duration(text: str) -> int:
    """Seconds in a whole number such as `150`, or in any `written_duration`."""
    found = _WHOLE_NUMBER.fullmatch(plain_text(text)) if len(text.strip()) <= _MAX_LETTERS else None
    seconds = int(found[1]) if found else written_duration(text)
    if seconds is None:
        raise ValueError(
            f'"{text.strip()}" is not a duration; write seconds (150) or minutes and seconds (2:30)'
        )
    return seconds


def written_duration(text: str) -> int | None:
    """The nearest second to one that shows its unit: `2:30`, `0:02:30.4`, `2'30"`, `2,5 min`, `2分30秒`."""
    text = plain_text(text)
    if len(text) > _MAX_LETTERS:
        return None
    if found := _COLONS.fullmatch(text):
        hours, minutes, seconds = found.groups()
    elif (found := _WITH_UNITS.fullmatch(text)) and any(found.groups()[:3]):
        hours, minutes, seconds, rest = found.groups()
        if rest:  # the next unit down, as in 1h30 and 2'30
            minutes, seconds = (minutes, rest) if minutes else (rest, None)
    else:
        return None
    return _rounded(HOUR * _amount(hours) + 60 * _amount(minutes) + _amount(seconds))


def _amount(text: str | None) -> float:
    return float(text.replace(",", ".")) if text else 0


def _rounded(seconds: float) -> int:
    """Halves go up, as in the browser."""
    return int(seconds + 0.5)


def clock(seconds: float, *, always_seconds: bool = False) -> str:
    """`07:05`, or `07:05:30` off the minute. Times past midnight run on: `24:10`."""
    minutes, second = divmod(round(seconds), 60)
    text = f"{minutes // 60:02d}:{minutes % 60:02d}"
    return f"{text}:{second:02d}" if second or always_seconds else text


def duration(seconds: float) -> str:
    """Minutes and seconds: `2:30`."""
    whole = round(seconds)
    minutes, second = divmod(abs(whole), 60)
    return f"{'-' if whole < 0 else ''}{minutes}:{second:02d}"
