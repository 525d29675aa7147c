"""The readers of text: times, dates, code pages and mended TOML."""

import tomllib
from contextlib import suppress

from model import InputError
from model.core.clock import parse_clock, parse_duration
from model.core.dates import parse_date
from model.formats.scenario_file import scenario_to_toml
from model.formats.tables.account import Account
from model.formats.tables.cells import period
from model.formats.text import decode
from model.formats.toml_text.mending import mended
from model.formats.toml_text.reading import read_toml
from tests.fork import fork
from tests.fuzz.mutations import WORDS, in_bytes
from tests.time_cases import CASES

TIMES = [*CASES["times"], *CASES["durations"], "5-6 pm", "0700-0715", "2 Mar 2026", "2026-03-02T07:00/PT15M"]
SIGNS = [*"“”‘’\"'\\,，:：=#[]{}\n\u3000-~/", '"""', "0,8", "6:00"]
NAMES = {"cp932": "梅田,なんば", "cp949": "강남,잠실", "cp1250": "Můstek,Anděl", "gbk": "西苑,圆明园"}
TOML = scenario_to_toml(fork())


def _in_text(random, text):
    for _ in range(random.choice([1, 1, 2, 3])):
        at = random.randrange(len(text) + 1)
        new = random.choice(random.choice([SIGNS, SIGNS, WORDS, TIMES]))
        text = text[:at] + new + text[at + random.choice([0, 1, 2]) :]
    return text


def typed_time(random):
    text, readings = _in_text(random, random.choice(TIMES)), []
    for parse in (parse_clock, parse_duration, parse_date, period):
        try:
            readings.append(parse(text))
        except ValueError as error:
            assert any(words in str(error) for words in ("is not a", "could be", " to ", "UTC")), error
    if not readings:
        raise InputError("It means nothing.")


def code_page(random):
    page = random.choice(list(NAMES))
    data, account = in_bytes(random, f"name\n{NAMES[page]}\n".encode(page)), Account()
    decode(data, "table", account=account)
    for decision in account.decisions.values():
        decode(data, "table", account=Account({decision.key: random.choice(list(decision.options))}))


def mended_toml(random):
    text = _in_text(random, TOML)
    with suppress(ValueError):
        tomllib.loads(text)
        assert mended(text)[0] == text
    read_toml(text, "scenario")


READERS = [typed_time, code_page, mended_toml]
