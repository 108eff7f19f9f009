"""Columns that are set apart by spaces. A space may also stand inside a cell, and an empty cell leaves no mark."""

import io
import re
from collections.abc import Iterator
from itertools import chain, islice, pairwise
from typing import NamedTuple

from ukc.errors import bad_input
from ukc.reading.tables import LONGEST_PREAMBLE, MOST_COLUMNS, MOST_LINES, Row, separator_of, too_large
from ukc.tides.table.cells import MONTH, WEEKDAY, Kind, hours_in, is_day_or_month_name, kind_of

_CELL = re.compile(
    rf"(?i)(?:{WEEKDAY}\.?,? )?(?:[0-9]{{1,2}}(?:st|nd|rd|th|\.)? {MONTH}\.?|{MONTH}\.? [0-9]{{1,2}}(?:st|nd|rd|th)?,?)"
    r"(?: (?:19|20)[0-9]{2}(?= +[0-9]{1,2}:| {2}|$)| [0-9]{2}(?= +[0-9]{1,2}:))?(?!\S)"
    r"|[0-9]{1,2}:[0-9:.]+(?: ?[ap]\.?m\.?)?(?: (?:UTC|GMT)?[+-][0-9]{2}:[0-9]{2})?(?!\S)"
    r"|[-+−]?[0-9.,]+ (?-i:[cm]?m|ft|kn|kts?)(?!\S)"
    rf"|{WEEKDAY}(?!\S)|[^\W\d]\S*(?: (?!{WEEKDAY}\b|{MONTH} [0-9])[^\W\d]\S*)*|\S+"
)
_HEADING = re.compile(r"\S+(?: ?[(\[][^)\]]*[)\]])*")
_LONGEST_UNIT = 10
_DECIMAL_COMMA = re.compile(r"[0-9]:[0-9]{2}\S* +-?[0-9]+,[0-9]")


class _Cell(NamedTuple):
    text: str
    start: int
    end: int


def is_spaced(text: str) -> bool:
    """A comma in a title, or in a number, does not make it a separator."""
    if re.match(r'(?i)\s*"?sep=', text):
        return False
    if (separator := separator_of(text)) is None:
        return True
    timed = [line for line in text[:40_000].split("\n") if len(re.findall("[0-9]+", line)) >= 3]
    unseparated = [
        line for line in timed if separator not in line or (separator == "," and _DECIMAL_COMMA.search(line))
    ]
    return 2 * len(unseparated) > len(timed)


def spaced_rows(text: str, file: str) -> Iterator[Row]:
    """A line that is no row of the table is one cell, unless it is its header."""
    lines = ((number, line.rstrip()) for number, line in enumerate(io.StringIO(text), 1) if line.strip())
    start = list(islice(lines, LONGEST_PREAMBLE + 50))
    figures = [cells for _, line in start if _has_figures(cells := _cells(line))]
    figures = figures or [_cells(line) for _, line in start if re.match(r"\s*[0-2][0-9][0-5][0-9] +-?[0-9]", line)]
    columns = _Columns(figures, file)
    first = next((index for index, (_, line) in enumerate(start) if columns.is_row(_cells(line))), 0)
    header = columns.header_among([line for _, line in start[max(first - 4, 0) : first]])
    for number, line in chain(start, lines):
        cells = _cells(line)
        if len(cells) > MOST_COLUMNS or number > MOST_LINES:
            raise too_large(file, number)
        if line in header:
            yield Row(number, header[line])
        elif columns.is_row(cells):
            yield Row(number, columns.placed(cells, number))
        else:
            yield Row(number, [line.strip()])


def _cells(line: str) -> list[_Cell]:
    return [_Cell(each[0], each.start(), each.end()) for each in islice(_CELL.finditer(line[:4000]), MOST_COLUMNS + 1)]


def _has_figures(cells: list[_Cell]) -> bool:
    kinds = [kind_of(cell.text) for cell in cells]
    if cells[0].text.startswith("#") or any(cell.text.endswith(":") for cell in cells):
        return False
    is_timed = "date" in kinds or "clock" in kinds or kinds.count("number") >= 3
    return is_timed and "number" in kinds and not (kinds[0] == "words" and _hours_heading(cells))


def _hours_heading(cells: list[_Cell]) -> bool:
    return hours_in([cell.text for cell in cells if kind_of(cell.text) != "words" and cell.text[0] != "("]) is not None


class _Columns:
    """The columns, as the fullest of the usual rows shows them."""

    def __init__(self, rows: list[list[_Cell]], file: str) -> None:
        self._file = file
        start_with_words = [row for row in rows if self._is_label(row[0].text)]
        self._has_labels = 2 * len(start_with_words) > len(rows)
        self._labels = {row[0].text for row in start_with_words} if self._has_labels else set()
        self._fullest = max((row for row in rows if self.is_row(row)), key=len, default=[])
        self._kinds = [kind_of(cell.text) for cell in self._fullest]
        self._are_aligned = any(b.start - a.end > 1 for a, b in pairwise(self._fullest))

    @staticmethod
    def _is_label(text: str) -> bool:
        return kind_of(text) == "words" and not is_day_or_month_name(text)

    def is_row(self, cells: list[_Cell]) -> bool:
        starts_as_rows_do = cells[0].text[0].isdigit() or cells[0].text in self._labels
        if starts_as_rows_do and cells[1:] and not cells[1].text[0].isalpha():
            return True
        has_a_time = any(kind_of(cell.text) == "clock" or cell.text[10:13].count(":") for cell in cells)
        is_labelled = self._is_label(cells[0].text)
        return (_has_figures(cells) or (has_a_time and not is_labelled)) and (self._has_labels or not is_labelled)

    def header_among(self, above: list[str]) -> dict[str, list[str]]:
        """The lines that have a heading for each column, with those headings."""
        found: dict[str, list[str]] = {}
        for line in reversed(above):
            words = (
                line.strip().lstrip("# ")
                if re.match(r"(?i)[#\s]*(?:date|time|year)(?! ?zone)[^:]*$", line)
                else line.strip()
            )
            if words.startswith("#") or re.match(r"[^(\[]*[:=](?![0-9])", words):
                break
            if headings := self._headings(re.split(r" {2,}", words)) or self._headings(_HEADING.findall(words)):
                found[line] = headings
                if re.search(r"(?i)\b(?:date|time|day)", words):
                    return {each: self._units_in(each) for each in above[above.index(line) + 1 :][:1]} | found
        # Without "date" or "time", as many words as there are columns may be just a title.
        return {line: each for line, each in found.items() if "  " in line.strip() and line == above[-1]}

    def _units_in(self, line: str) -> list[str]:
        """A line under the headings is their units if each of its few words stands over one column."""
        cells = [_Cell(each[0], each.start(), each.end()) for each in re.finditer(r"\S+(?: \S+)*", line)]
        places = [self._column_under(cell, "empty") for cell in cells]
        is_brief = all(len(cell.text) <= _LONGEST_UNIT and re.search(r"[^\W\d]", cell.text) for cell in cells)
        if not is_brief or None in places or len(set(places)) < len(places):
            return [line.strip()]
        by_place = {place: cell.text for place, cell in zip(places, cells, strict=True)}
        return [by_place.get(index, "") for index in range(len(self._fullest))]

    def _headings(self, words: list[str]) -> list[str]:
        """A single heading may stand over the date and the time, and the last column may be an unheaded remark."""
        kinds = self._kinds
        if len(words) == len(kinds):
            return words
        dates = [index for index, pair in enumerate(pairwise(kinds)) if pair == ("date", "clock")]
        has_both = dates and len(words) > dates[0] + 1 and re.match(r"(?i)time|hour", words[dates[0] + 1])
        if dates and not has_both and len(words) == len(kinds) - 1 and re.search(r"(?i)time|date", words[dates[0]]):
            return [*words[: dates[0]], "Date", *words[dates[0] :]]
        return words if len(words) == len(kinds) - 1 and kinds[-1] == "words" else []

    def placed(self, cells: list[_Cell], line: int) -> list[str]:
        """A short row's cells, each in its own column."""
        texts = [cell.text for cell in cells]
        if len(cells) >= len(self._fullest):
            return texts
        kinds = [kind_of(text) for text in texts]
        places = [self._column_under(cell, kind) for cell, kind in zip(cells, kinds, strict=True)]
        if self._are_aligned and None not in places and len(set(places)) == len(places):
            by_place = dict(zip(places, texts, strict=True))
            return [by_place.get(index, "") for index in range(max(filter(None, places), default=0) + 1)]
        # The date may be given once a day.
        skipped = self._kinds.index("clock") if kinds[0] == "clock" and "clock" in self._kinds else 0
        missing = self._kinds[skipped + len(cells) :]
        if missing[:1] == ["number"] and kinds[-1] == "number":
            cause = "This row is short of a number, and it is not clear which."
            raise bad_input(cause, "Write a dash in place of the one that is missing.", self._file, line)
        return [""] * skipped + texts

    def _column_under(self, cell: _Cell, kind: Kind) -> int | None:
        under = [i for i, each in enumerate(self._fullest) if each.start < cell.end and cell.start < each.end]
        return under[0] if len(under) == 1 and kind in (self._kinds[under[0]], "empty") else None
