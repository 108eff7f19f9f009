"""An outline as a file: JSON, with its depths as packed 16-bit numbers."""

import base64
import json
import math
import zlib

import numpy as np

from ukc.errors import bad_input
from ukc.model.outlines import MOST_COLUMNS, Frame, Outline
from ukc.reading.text import MEGABYTE

SUFFIX = ".outline.json"
LARGEST_OUTLINE = 1 * MEGABYTE
_FORMAT = 1


def written_outline(outline: Outline) -> str:
    packed = base64.b64encode(zlib.compress(outline.depths.astype("<i2").tobytes())).decode()
    content = {"format": _FORMAT, "sources": outline.sources, **outline.frame._asdict(), "decimetres": packed}
    return json.dumps(content, indent=1) + "\n"


def read_outline(content: bytes | str, file: str) -> Outline:
    try:
        data = json.loads(content)
        frame = Frame(*(kind(data[key]) for key, kind in Frame.__annotations__.items()))
        is_a_grid = 0 < frame.rows <= frame.columns <= MOST_COLUMNS and min(frame.cell_width, frame.cell_height) > 1e-7
        if data["format"] != _FORMAT or not (is_a_grid and all(map(math.isfinite, frame)) and abs(frame.north) < 90):
            raise ValueError
        unpacker = zlib.decompressobj()
        unpacked = unpacker.decompress(base64.b64decode(data["decimetres"]), 2 * frame.rows * frame.columns + 1)
        depths = np.frombuffer(unpacked if unpacker.eof else b"", "<i2").reshape(frame.rows, frame.columns)
        return Outline(frame, depths.astype(np.int16), [str(each) for each in data["sources"]])
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError, zlib.error):
        fix = "Make it again from the surveys, or remove the route's key 'outline'. Only the map needs it."
        raise bad_input("This is not an outline that ukc made, or it is damaged.", fix, file) from None
