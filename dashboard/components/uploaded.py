"""What a `dcc.Upload` sends."""

import base64


def file_bytes(contents: str) -> bytes:
    """`contents` is a data URL: the file's type, a comma, and the file in Base64."""
    return base64.b64decode(contents.partition(",")[2])
