"""Errors that a person can act on: each says where, why, and how to put it right."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

_OPTION = re.compile(r"the option '(\w+)'")
"""How a message names something that its reader can set. Each caller words that for its own users."""


@dataclass(frozen=True)
class Problem:
    """One thing wrong with an input."""

    cause: str
    fix: str
    file: str | None = None
    line: int | None = None
    field: str | None = None

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.file, self.line and f"line {self.line}", self.field) if part)
        return f"{place}{': ' if place else ''}{self.cause}" + (f"\n  Fix: {self.fix}" if self.fix else "")


KeyPath: TypeAlias = tuple[str | int, ...]


@dataclass(frozen=True)
class Conflict:
    """Values that are each readable, but cannot all be true."""

    path: KeyPath
    cause: str
    fix: str


def dotted(path: KeyPath) -> str | None:
    """A place in a file as people count it: "legs[1].speed" is on the first leg."""
    return "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in path).lstrip(".") or None


class UkcError(Exception):
    """Base of every error that ukc raises on purpose."""


class InputError(UkcError):
    """Bad input. `problems` lists everything that was found, not only the first."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = tuple(dict.fromkeys(problems))

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class NotFoundError(InputError):
    """The archive has no such entry."""


class ConflictError(InputError):
    """What was asked for does not fit what the archive already holds."""


class ArchiveError(UkcError):
    """The archive cannot be read or written."""


class NotGenuineError(UkcError):
    """A signed thing fails its check. The message says why."""


class InputWarning(UserWarning):
    """A file was read, but in a way that its author should know of."""


class PluginError(UkcError):
    """A plugin's declaration is wrong."""


class BadValueError(ValueError):
    """One value cannot be read. The caller knows where it came from, and turns this into a Problem."""

    def __init__(self, cause: str, fix: str) -> None:
        super().__init__(cause, fix)
        self.cause = cause
        self.fix = fix

    def __str__(self) -> str:
        return f"{self.cause} {self.fix}"

    def at(self, file: str | None = None, line: int | None = None, field: str | None = None) -> Problem:
        return Problem(self.cause, self.fix, file, line, field)


def bad_input(cause: str, fix: str, file: object = None, line: int | None = None) -> InputError:
    return InputError(Problem(cause, fix, None if file is None else str(file), line))


def option_named_in(message: str) -> str | None:
    found = _OPTION.search(message)
    return found[1] if found else None


def with_options_called(message: str, names: Mapping[str, str]) -> str:
    """The message with each option under the caller's own name for it, such as a flag or the label of an input."""
    return _OPTION.sub(lambda found: names.get(found[1], found[0]), message)


def quoted(text: object) -> str:
    """A user's text for a message: short, and with nothing that a terminal would act on."""
    shown = str(text)
    shown = shown if len(shown) <= 60 else shown[:57] + "..."
    return "'" + "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in shown) + "'"


def suggest(word: str, known: Iterable[str]) -> str:
    """The fix for a name that is not among the known ones."""
    from difflib import get_close_matches

    names = list(known)
    lowered = {name.lower(): name for name in names}
    if close := get_close_matches(word.lower()[:100], lowered, n=1):
        return f"Did you mean '{lowered[close[0]]}'?"
    return f"Use one of: {', '.join(names)}." if names else "Remove it."
