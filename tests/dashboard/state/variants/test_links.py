import base64
import zlib
from pathlib import Path

import pytest

from dashboard.state.variants.settings import Settings, from_link, to_link
from model import load_scenario
from model.validation.errors import InputError
from tests.lines import five_stations

SAMPLE = (Path(__file__).parents[3] / "stored" / "format-1" / "link.txt").read_text().strip()


def packed(data):
    return f"#settings=1.{base64.urlsafe_b64encode(zlib.compress(data)).decode()}"


def test_a_link_of_format_1_opens():
    scenario = five_stations(name="Früh 早高峰", limits={"max_fleet": 7})
    assert from_link(SAMPLE) == Settings(scenario=scenario, pick={"short-turn": 6}, footing="fleet")


def test_a_whole_day_fits_in_a_link_that_mail_programs_leave_whole():
    settings = Settings(scenario=load_scenario("line4-day"))
    link = to_link(settings)
    assert len(link) < 2000
    assert from_link(link) == from_link(f"{link}).") == settings


@pytest.mark.parametrize(
    ("link", "words"),
    [
        (SAMPLE[:-3], "cut short"),
        (SAMPLE[:90], "cut short"),
        (SAMPLE[:60] + SAMPLE[60:70].swapcase() + SAMPLE[70:], "damaged"),
        ("#settings=", "damaged"),
        (packed(b"not JSON"), "damaged"),
        (packed(b'{"scenario": {}}'), "scenario > line: is missing"),
        (packed(b" " * 3_000_000), "more than a scenario can"),
        (SAMPLE.replace("=1.", "=2."), "newer Turnback"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_link_says_what_is_wrong(link, words):
    with pytest.raises(InputError, match=words):
        from_link(link)
