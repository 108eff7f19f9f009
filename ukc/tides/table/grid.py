"""A table held by its columns, which each layout rearranges."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, islice
from typing import Self

from ukc.errors import InputError, bad_input, quoted
from ukc.reading.tables import Row, split_heading
from ukc.tides.datum_words import as_words
from ukc.tides.table.cells import Kind, is_blank, kind_of

_SAMPLE = 200


@dataclass(frozen=True, eq=False)
class Column:
    number: int
    """Its place in the file, from 1."""
    heading: str
    cells: list[str]

    @property
    def name(self) -> str:
        return quoted(self.heading) if self.heading else f"column {self.number}"

    @cached_property
    def words(self) -> str:
        """Its heading in lower case, with the words of an identifier parted."""
        return " ".join(as_words(self.heading).lower().split())

    @cached_property
    def sample(self) -> list[str]:
        return list(islice((cell for cell in self.cells if not is_blank(cell)), _SAMPLE))

    @cached_property
    def kind(self) -> Kind:
        kinds = Counter(map(kind_of, self.sample))
        return kinds.most_common(1)[0][0] if kinds else "empty"

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(self.cells)

    @property
    def is_left_out(self) -> bool:
        return self.heading.startswith("#")

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell[:80])) for cell in self.sample) > len(self.sample)

    def is_headed(self, pattern: str) -> bool:
        """By just these words, apart from any in brackets."""
        return bool(re.fullmatch(pattern, split_heading(self.words)[0].strip(" .:")))

    def mentions(self, pattern: str) -> bool:
        return bool(re.search(rf"\b(?:{pattern})\b", self.words))

    def with_cells(self, cells: Iterable[str]) -> Self:
        return replace(self, cells=list(cells))


@dataclass(frozen=True)
class Table:
    file: str
    header_line: int
    """Or that of the first row, where there is no header."""
    lines: Sequence[int]
    columns: list[Column]
    titles: list[Row]
    """The lines above, between and below the rows."""
    month_titles: frozenset[str] = frozenset()
    """The text of those that gave the rows their month."""

    def of_kind(self, kind: Kind) -> list[Column]:
        return [each for each in self.columns if each.kind == kind and not each.is_left_out]

    def headed(self, pattern: str) -> Column | None:
        return next((each for each in self.columns if each.is_headed(pattern)), None)

    def replacing(self, old: Sequence[Column | None], new: Sequence[Column]) -> Self:
        """The new columns stand where the first of the old ones did."""
        place = min((self.columns.index(each) for each in old if each), default=0)
        kept = [each for each in self.columns if each not in old]
        return replace(self, columns=[*kept[:place], *new, *kept[place:]])

    def keeping(self, is_kept: Sequence[bool]) -> Self:
        columns = [each.with_cells(compress(each.cells, is_kept)) for each in self.columns]
        return replace(self, lines=list(compress(self.lines, is_kept)), columns=columns)

    def error(self, cause: str, fix: str, row: int | None = None) -> InputError:
        return bad_input(cause, fix, self.file, self.header_line if row is None else self.lines[row])


def text_of(title: Row) -> str:
    return " ".join(filter(None, title.cells))


def filled_down(cells: Iterable[str]) -> list[str]:
    """An empty cell, or a ditto mark, stands for the one above."""
    above, filled = "", []
    for cell in cells:
        above = above if cell in ("", '"', "〃") else cell
        filled.append(above)
    return filled
