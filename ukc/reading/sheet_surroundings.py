"""What a sheet holds apart from its cells' values: merged ranges, comments and page headers.

openpyxl offers none of these for a workbook that it streams, and to load one whole takes too much memory.
"""

import re
from collections.abc import Iterator
from html import unescape
from typing import Any

from openpyxl.comments.comment_sheet import CommentSheet
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.xml.constants import COMMENTS_NS
from openpyxl.xml.functions import fromstring

_CHUNK = 1_000_000
_LONGEST_TAIL = 5_000_000
_MERGED = re.compile(r"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})""")
_PAGE_TEXT = re.compile(r"<(?:\w+:)?(?:odd|even|first)(?:Header|Footer)(?:\s[^<>]*)?>([^<]*)")
_PRINT_CODE = re.compile(r'&(?:"[^"]*"|K[0-9A-Fa-f+-]{6}|[0-9]{1,3}|[A-Z])')


def after_the_cells(sheet: Any) -> str:
    """The end of the sheet's XML."""
    tail = b""
    with sheet._get_source() as source:
        while chunk := source.read(_CHUNK):
            tail = (tail + chunk).rpartition(b"sheetData>")[2][-_LONGEST_TAIL:]
    return tail.decode(errors="replace")


def merged_downwards(tail: str) -> dict[tuple[int, int], int]:
    """The last row of each merged range, by the row and column of its first cell."""
    ranges = (range_boundaries(reference) for reference in _MERGED.findall(tail))
    return {(top, left): bottom for left, top, _, bottom in ranges if left and top and bottom and bottom > top}


def page_headers(tail: str) -> list[str]:
    texts = (_PRINT_CODE.sub(" ", unescape(each)).strip() for each in _PAGE_TEXT.findall(tail))
    return [each for each in texts if each.lower().split() not in ([], ["page"], ["page", "of"])]


def comments(sheet: Any) -> Iterator[tuple[int, str]]:
    archive, relations = sheet.parent._archive, get_rels_path(sheet._worksheet_path)  # type: ignore[no-untyped-call]
    for part in get_dependents(archive, relations).find(COMMENTS_NS) if relations in archive.namelist() else ():
        listed = CommentSheet.from_tree(fromstring(archive.read(part.target)))
        for reference, comment in listed.comments if listed else ():
            yield coordinate_to_tuple(reference)[0], comment.text
