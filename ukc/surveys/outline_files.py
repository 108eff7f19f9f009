"""An outline as a file: JSON, with its depths as packed 16-bit numbers."""

import base64
import json
import math
import warnings
import zlib

import numpy as np

from ukc.errors import InputError, InputWarning, bad_input
from ukc.model.outlines import MOST_COLUMNS, Frame, Outline
from ukc.reading.stored_files import AnyPath
from ukc.reading.text import MEGABYTE, read_file

SUFFIX = ".outline.json"
LARGEST_OUTLINE = 1 * MEGABYTE
_FORMAT = 1


def written_outline(outline: Outline) -> str:
    packed = base64.b64encode(zlib.compress(outline.depths.astype("<i2").tobytes())).decode()
    content = {"format": _FORMAT, "sources": outline.sources, **outline.frame._asdict(), "decimetres": packed}
    return json.dumps(content, indent=1) + "\n"


def outline_in(path: AnyPath) -> Outline | None:
    """No verdict depends on it, so one that is missing or damaged only costs the map its coast."""
    try:
        return read_outline(read_file(path, LARGEST_OUTLINE), str(path))
    except InputError as error:
        remedy = "The map is drawn without it. Read the surveys again, or remove the route's key 'outline'."
        warnings.warn(f"{path}: {error.problems[0].cause} {remedy}", InputWarning, stacklevel=2)
        return None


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
        fix = "Read the surveys again."
        raise bad_input("This is not an outline that ukc made, or it is damaged.", fix, file) from None
