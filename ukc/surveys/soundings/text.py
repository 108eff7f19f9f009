"""Reads the soundings of a text file in batches, so that its length does not matter."""

import io
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice

import numpy as np

from ukc.errors import bad_input, quoted
from ukc.reading.text import check_is_text, marked_encoding
from ukc.surveys.plane import Numbers
from ukc.surveys.soundings.layouts import COMMENT, NUMBER, Layout, cells_of, layout_of, take_what_it_states, unquoted
from ukc.surveys.sources import File, first_bytes

_BATCH = 2**23
_LONGEST_LINE = 10_000
_LINES_AT_THE_TOP = 300
_INVISIBLE = {0xFEFF: None, 0x200B: None, 0x1A: None, 0xA0: " ", 0x2212: "-"}


@contextmanager
def _opened(file: File) -> Iterator[io.TextIOWrapper]:
    check_is_text(start := first_bytes(file), file.label)
    # Only figures and ASCII words decide anything, so the code page does not matter.
    with file.path.open(encoding=marked_encoding(start) or "utf-8", errors="replace") as stream:
        yield stream


def _tidied(text: str) -> str:
    return text if text.isascii() and "\x1a" not in text else text.translate(_INVISIBLE)


def read_layout(file: File, *, prefers_a_grid: bool) -> Layout:
    with _opened(file) as stream:
        lines = [*islice(iter(lambda: stream.readline(_LONGEST_LINE), ""), _LINES_AT_THE_TOP)]
    return layout_of([_tidied(each) for each in lines], file.label, prefers_a_grid=prefers_a_grid)


def batches_in(file: File, layout: Layout, report: Callable[[float], None]) -> Iterator[Numbers]:
    """Each has a row for east, north and the value."""
    size, line = file.path.stat().st_size, layout.first_line
    with _opened(file) as stream:
        for _ in range(line - 1):
            stream.readline(_LONGEST_LINE)
        while text := stream.read(_BATCH) + stream.readline(_LONGEST_LINE):
            lines = _in_plain_figures(_tidied(text), layout).split("\n")
            yield _read(lines, layout, file, line)
            line += len(lines) - 1
            report(os.lseek(stream.fileno(), 0, os.SEEK_CUR) / size)


def _in_plain_figures(text: str, layout: Layout) -> str:
    text = unquoted(text)
    # A point among decimal commas may mark thousands, so it is made unreadable.
    return text.replace(".", "·").replace(",", ".") if layout.has_decimal_commas else text


def _read(lines: list[str], layout: Layout, file: File, first_line: int) -> Numbers:
    if any(map(str.strip, lines)):
        try:
            table = np.loadtxt(lines, delimiter=layout.separator, comments=None, ndmin=2)
            if table.shape[1] == layout.width and np.isfinite(table[:, layout.columns[:2]]).all():
                return np.ascontiguousarray(table[:, layout.columns].T)
        except ValueError:
            pass
    rows = (_sounding(line, layout, file, number) for number, line in enumerate(lines, first_line))
    return np.array([each for each in rows if each], float).reshape(-1, 3).T


def _sounding(line: str, layout: Layout, file: File, number: int) -> list[float]:
    """The slow way, for lines with words in them. It is empty for a blank line or a remark."""
    cells = cells_of(line, layout.separator)
    if not cells:
        return []
    if line.lstrip().startswith(COMMENT):
        layout.remarks += not layout.said.read_title(line, number)
        return []
    wanted = [cells[column] if column < len(cells) else "" for column in layout.columns]
    is_whole = all(NUMBER.fullmatch(each) and "," not in each for each in wanted) and len(cells) <= layout.width
    if (
        not is_whole
        or (layout.separator is None and len(cells) < layout.width)
        or re.search("(?i)nan", wanted[0] + wanted[1])
    ):
        shown = line.replace(".", ",").replace("·", ".") if layout.has_decimal_commas else line
        cause = f"{quoted(shown.strip())} is not a sounding like those above it, with {layout.width} values."
        raise bad_input(cause, "Correct this line. If it is a remark, start it with #.", file.label, number)
    take_what_it_states(layout, cells, number)
    return [float(each) for each in wanted]
