"""Prints to a terminal of any width and encoding. Users' text is never read as markup or as terminal codes."""

import codecs
import io
import json
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

    from ukc.api.offices import Office
    from ukc.api.plans import Progress
    from ukc.report.layout import Block, Table

_STYLES = {"total": "bold", "marked": "bold", "failed": "bold red", "muted": "dim", "": ""}
TONES = {"approved": "bold green", "refused": "bold red", "referred": "bold yellow"}
_IN_ASCII = {
    "−": "-",
    "–": "-",
    "×": "x",
    "φ": "phi",
    "³": "3",
    "²": "2",
    "·": "*",
    "°": " deg",
    "±": "+/-",
    "…": "...",
}
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def _spelled_in_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = error.object[error.start : error.end]
    return "".join(_IN_ASCII.get(each) or ascii(each)[1:-1] for each in letters), error.end


def prepare_streams() -> None:
    """So that a minus sign is still one where the terminal's code page lacks it."""
    codecs.register_error("ukc", _spelled_in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="ukc")


def _harmless(text: str) -> str:
    return _CONTROL.sub(" ", text)


@cache
def _console() -> "Console":
    from rich.console import Console

    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 160)


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False, default=str))


def say(text: str = "", style: str = "") -> None:
    _console().print(_harmless(text), style=style, soft_wrap=True)


def warn(text: str) -> None:
    print(_harmless(text), file=sys.stderr)


def show_warnings(warnings: Iterable[str]) -> None:
    for each in warnings:
        warn(f"Warning: {each}")


def show_table(table: "Table") -> None:
    from rich import box
    from rich.table import Table
    from rich.text import Text

    shown = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=False)
    shown.show_header = sum(map(bool, table.head)) > 1
    for column, heading in enumerate(table.head):
        is_short = all(len(line.cells[column]) < 22 for line in table.lines)
        side = "right" if column in table.figures else "left"
        shown.add_column(Text(_harmless(heading)), justify=side, no_wrap=is_short, overflow="fold")  # type: ignore[arg-type]
    for line in table.lines:
        shown.add_row(*(Text(_harmless(cell)) for cell in line.cells), style=_STYLES[line.style])
    with _console().capture() as captured:
        _console().print(shown)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def show_blocks(blocks: Iterable["Block"]) -> None:
    for block in blocks:
        if not (block.facts or block.points or block.table):
            continue
        say()
        if block.heading:
            say(block.heading, "bold")
        width = max((len(label) for label, _ in block.facts), default=0)
        for label, value in block.facts:
            say(f"  {label:{width}}  {value}")
        for point in block.points:
            say(f"  - {point}")
        if block.table:
            show_table(block.table)
        if block.note:
            say(f"  {block.note}", "dim")


@contextmanager
def progress_bar(label: str) -> Iterator["Progress | None"]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def warn_of_broken_plugins() -> None:
    from ukc.api.catalogue import installed_catalogue

    show_warnings(installed_catalogue().broken.values())


def announce_new_key(office: "Office") -> None:
    from ukc.api.offices import new_key_notice

    if notice := new_key_notice(office):
        warn(notice)
