"""Tells a file of harmonic constants from a tide table."""

import re
from itertools import islice

from ukc.errors import InputError
from ukc.reading.tables import find_header, read_rows
from ukc.reading.text import MEGABYTE, decode
from ukc.reading.workbooks import text_around_the_sheet
from ukc.reading.zipped import is_zip
from ukc.tides.harmonics.found import FoundConstants
from ukc.tides.harmonics.json_files import holds_constants, in_json
from ukc.tides.harmonics.tables import in_a_table, is_header

_LARGEST, _MOST_ROWS = 2 * MEGABYTE, 1000


def find_constants(content: bytes, file: str, sheet: str | None) -> FoundConstants | None:
    """None for a file of any other kind."""
    if len(content) > _LARGEST:
        return None
    try:
        text = "" if is_zip(content) else decode(content, file, names_matter=False)
    except InputError:  # a third party's reader may know it
        return None
    if holds_constants(text) and "{" in text:
        return in_json(text, file)
    if text and not re.search(r"(?i)amp|const|\b[mskon][12]\b", text[:20_000]):
        return None
    try:
        above, header, rows = find_header(read_rows(content, file, sheet, names_matter=False), is_header)
    except InputError:  # the reader of tide tables says what is wrong with it
        return None
    if header is None:
        return None
    titles = [*text_around_the_sheet(content, file, sheet), *((row.line, row.text) for row in above)]
    return in_a_table(titles, header, [*islice(rows, _MOST_ROWS)], file)
