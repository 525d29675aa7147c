"""Text and the seconds that it means, or None, for both the Python and the browser's parser."""

import json
from pathlib import Path

CASES = json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))
