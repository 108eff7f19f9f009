"""A document as plain text in blocks, so that the HTML and the PDF cannot say different things."""

from dataclasses import dataclass, field
from typing import Literal

Emphasis = Literal["", "total", "marked", "failed", "muted"]


@dataclass(frozen=True)
class Line:
    cells: list[str]
    style: Emphasis = ""


@dataclass(frozen=True)
class Table:
    head: list[str]
    lines: list[Line]
    figures: tuple[int, ...] = ()
    """The columns that hold numbers."""


@dataclass(frozen=True)
class Block:
    heading: str
    facts: list[tuple[str, str]] = field(default_factory=list)
    points: list[str] = field(default_factory=list)
    table: Table | None = None
    drawing: str = ""
    """SVG, made by ukc.report.svg, which escapes all text."""
    note: str = ""
    half: bool = False
    """Half the page wide, beside the next."""


@dataclass(frozen=True)
class Section:
    title: str
    blocks: list[Block]
    subtitle: str = ""
    verdict: str = ""


@dataclass(frozen=True)
class Document:
    title: str
    id: str
    port: str
    word: str
    """The outcome, in a word or two."""
    tone: str
    """approved, refused or referred."""
    sentence: str
    front: list[Block]
    sections: list[Section]
    small_print: str
    demonstration: bool = False
    link: str = ""
    """It opens the card with its present status."""
    qr_code: str = ""
    """Of the link, as SVG."""


def facts(*pairs: tuple[str, object]) -> list[tuple[str, str]]:
    """The pairs that have a value."""
    return [(label, str(value)) for label, value in pairs if value]
