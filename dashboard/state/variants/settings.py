"""All that a user has set in a tab, and the link that carries it to another."""

import base64
import json
import re
import zlib

from pydantic import Field

from dashboard.state.editing.edit_log import EditLog
from dashboard.state.improving import Improving
from dashboard.state.timetables import Shown
from model.core.fields import Count
from model.core.plan import Strategy
from model.core.scenario import Scenario
from model.formats.scenario_file import LARGEST_SCENARIO
from model.optimise.baseline import Footing
from model.validation.errors import InputError
from model.validation.messages import validated
from model.validation.records import Frozen

LINK_FORMAT = 1
LINK_START = "#settings="
_LINK = re.compile(rf"{LINK_START}(\d{{1,6}})\.([\w-]*)", re.ASCII)
_DAMAGED = "The link is damaged, or was cut short on its way. Ask for it again, or for the scenario file."


class Settings(Frozen):
    """`pick`, `footing`, `shown`, `improving` and `edit_log` are as in `dashboard.state.stores`."""

    scenario: Scenario
    pick: dict[Strategy, Count] = Field(default_factory=dict)
    # Not the page's default: what was stored without a footing meant this one.
    footing: Footing = "services"
    shown: Shown | None = None
    improving: Improving | None = Field(default=None, exclude_if=lambda value: value is None)
    edit_log: EditLog | None = Field(default=None, exclude_if=lambda value: value is None)


def to_link(settings: Settings) -> str:
    """The fragment of a link. A browser keeps that part of an address out of requests, and so out of logs."""
    text = settings.model_dump_json(by_alias=True, exclude_none=True)
    packed = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
    return f"{LINK_START}{LINK_FORMAT}.{packed}"


def from_link(fragment: str) -> Settings:
    """Raises `InputError` if the link is damaged, too large or too new."""
    match = _LINK.match(fragment)
    if not match:
        raise InputError(_DAMAGED)
    if int(match[1]) > LINK_FORMAT:
        raise InputError("The link comes from a newer Turnback. Update Turnback to open it.")
    text = _unpacked(match[2])
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(_DAMAGED) from None
    return validated(Settings, data, "link")


def _unpacked(packed: str) -> bytes:
    stream = zlib.decompressobj()
    try:
        data = stream.decompress(base64.urlsafe_b64decode(f"{packed}=="), LARGEST_SCENARIO + 1)
    except (ValueError, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(data) > LARGEST_SCENARIO:
        raise InputError("The link holds more than a scenario can.")
    # Only the end of the stream proves, by its checksum, that nothing was lost.
    if not stream.eof:
        raise InputError(_DAMAGED)
    return data
