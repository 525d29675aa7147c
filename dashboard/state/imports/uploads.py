"""The last few uploads, held in memory under the hash of their content, so that each is sent once."""

import hashlib
import threading

from model.formats.text import MEGABYTE
from model.validation.errors import InputError

LARGEST_FEED = 50 * MEGABYTE
MAX_HELD, _MAX_HELD_BYTES = 32, 3 * LARGEST_FEED
TOO_LARGE = (
    f"An upload may be up to {LARGEST_FEED // MEGABYTE} MB. For a larger feed, or a folder, run "
    "“turnback import-gtfs FEED --route R --output line.toml --plan today.json”, then “turnback line.toml”."
)

_held: dict[str, bytes] = {}
_changing = threading.Lock()


def hold(feed: bytes) -> str:
    """Gives the key for `held`. The feed that was uploaded longest ago makes room."""
    key = hashlib.sha256(feed).hexdigest()
    with _changing:
        _held.pop(key, None)
        _held[key] = feed
        while len(_held) > MAX_HELD or sum(map(len, _held.values())) > _MAX_HELD_BYTES:
            del _held[next(iter(_held))]
    return key


def held(key: str) -> bytes:
    if (feed := _held.get(key)) is None:
        raise InputError("Turnback no longer holds this file. Upload it again.")
    return feed
