"""The account that is kept of a file: what it says of its own values, and what was passed over."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Literal

from ukc.model.fields import printable
from ukc.tides.zone_words import StatedZone

Topic = Literal[
    "unit", "datum", "station", "station id", "year", "fill value", "turns", "values", "positive stream", "clock change"
]
MOST_LISTED = 30
_LONGEST_QUOTE = 160


@dataclass(frozen=True)
class Statement:
    about: Topic
    values: tuple[str, ...]
    """Several where the file leaves a choice, as in "heights in metres and feet"."""
    text: str
    line: int | None = None
    is_firm: bool = True
    """A mere mention settles nothing. It is checked against the user, unless the file has a firm statement too."""


@dataclass(frozen=True)
class DatumLevel:
    """Such as "chart datum is 2.7 m below Ordnance Datum"."""

    datum: str
    above_chart_datum_m: float
    text: str
    line: int | None


@dataclass
class Said:
    statements: list[Statement] = field(default_factory=list)
    zones: list[tuple[int | None, StatedZone]] = field(default_factory=list)
    datum_levels: list[DatumLevel] = field(default_factory=list)
    month_titles: frozenset[str] = frozenset()
    passed_over: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add(self, about: Topic, value: str | None, text: str, line: int | None = None, *, firm: bool = True) -> None:
        if value:
            self.statements.append(Statement(about, (value,), text, line, firm))

    def about(self, topic: Topic) -> list[Statement]:
        """The firm statements, or failing those the mentions."""
        found = [each for each in self.statements if each.about == topic]
        return [each for each in found if each.is_firm] or found

    def values(self, topic: Topic) -> list[str]:
        return list(dict.fromkeys(value for each in self.about(topic) for value in each.values))


def name_and_source(content: bytes, file: str, said: Said) -> tuple[str, str]:
    """The station's name, or else the file's; and the file's name with its digest."""
    file_name = printable(PurePath(file).name)
    station = printable(next(iter(said.values("station")), ""))
    return station or file_name, f"{file_name} (SHA-256 {hashlib.sha256(content).hexdigest()[:16]})"


def in_quotes(text: str) -> str:
    """Longer than an error quotes, since a reader must be able to judge what was left out."""
    words = printable(text)
    return f"'{words}'" if len(words) <= _LONGEST_QUOTE else f"'{words[: _LONGEST_QUOTE - 3]}...'"


def shortened(passed_over: Iterable[str]) -> list[str]:
    """As many as a report has room for."""
    every = list(dict.fromkeys(passed_over))
    if len(every) <= MOST_LISTED:
        return every
    return [*every[: MOST_LISTED - 1], f"And {len(every) - MOST_LISTED + 1:,} more."]
