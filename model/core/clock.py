"""Times and durations as people write them. Inside the program both are whole seconds."""

import re

HOUR = 3600
DAY = 24 * HOUR

_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")
_DURATION = re.compile(r"(?:(\d{1,3}):)?(\d{1,4}):([0-5]\d)")


def parse_clock(text: str) -> int:
    """Seconds after midnight of `07:05` or `07:05:30`. Hours past 24 run into the next day."""
    found = _CLOCK.fullmatch(text.strip())
    if not found:
        raise ValueError(f'"{text}" is not a time of day; write it like "07:05" or "07:05:30"')
    return _seconds(found)


def parse_duration(text: str) -> int:
    """Seconds in `150`, `2:30` or `0:02:30`."""
    text = text.strip()
    if text.isdecimal():
        return int(text)
    found = _DURATION.fullmatch(text)
    if not found:
        raise ValueError(f'"{text}" is not a duration; write seconds (150) or minutes and seconds (2:30)')
    return _seconds(found)


def _seconds(found: re.Match[str]) -> int:
    hours, minutes, seconds = (int(part or 0) for part in found.groups())
    return HOUR * hours + 60 * minutes + seconds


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
