"""YAML and JSON as plain data with line numbers. Every value stays text, so that "NO" and "1.10" are as typed."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from ukc.errors import Conflict, InputError, KeyPath, Problem, bad_input, dotted, quoted
from ukc.quantities.spelling import plain_key
from ukc.reading.stored_files import AnyPath
from ukc.reading.text import MEGABYTE, decode, read_file

LARGEST_DOCUMENT = 1 * MEGABYTE
DEEPEST_NESTING = 20
MOST_VALUES = 100_000
"""Counting each use of a YAML alias in full."""


@dataclass
class ParsedFile:
    name: str | None
    data: Any
    lines: dict[KeyPath, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    """Faults that did not stop the reading, such as a repeated key."""

    def problem(self, conflict: Conflict) -> Problem:
        path: KeyPath = ()
        for key in conflict.path:
            if isinstance(key, int) and path not in self.lines and (*path[:-1], key) in self.lines:
                path = path[:-1]  # the list was written in short, without its key
            path = (*path, key if isinstance(key, int) else plain_key(key))
        line = next((self.lines[path[:size]] for size in range(len(path), -1, -1) if path[:size] in self.lines), None)
        return Problem(conflict.cause, conflict.fix, self.name, line, dotted(conflict.path))

    def located(self, conflicts: Iterable[Conflict], under: KeyPath = ()) -> list[Problem]:
        return [self.problem(Conflict((*under, *each.path), each.cause, each.fix)) for each in conflicts]


def read_yaml(path: AnyPath) -> ParsedFile:
    return parse_yaml(decode(read_file(path, LARGEST_DOCUMENT), str(path)), str(path))


def parse_yaml(text: str, name: str) -> ParsedFile:
    is_json = bool(re.match(r'\s*\{\s*"', text))
    # YAML forbids tabs where JSON and people put them: between things on a line.
    text = text.replace("\t", " ") if is_json else re.sub(r"(?m)(?<=\S)[ \t]+$|^[ \t]+$", "", text)
    text = re.sub(r"(?<=\S)\t+", " ", text)
    builder = _Builder(ParsedFile(name, None), text, is_json)
    try:
        builder.read(iter(YAML(typ="safe", pure=True).parse(text)))
    except (YAMLError, AssertionError, ValueError, OverflowError) as error:  # the last three from odd escapes and tags
        raise _syntax_error(error, text, name) from None
    if builder.document.data is None:
        raise bad_input("This file is empty.", "'ukc init' writes examples to start from.", name, 1)
    return builder.document


def _syntax_error(error: Exception, text: str, name: str) -> InputError:
    mark = getattr(error, "problem_mark", None)
    line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
    what = str(getattr(error, "problem", None) or getattr(error, "reason", None) or error)
    if "\\t" in what:
        return bad_input("This line is indented with a tab.", "Indent with spaces.", name, line)
    if (opened := getattr(error, "context_mark", None)) and "block" not in (getattr(error, "context", "") or ""):
        line = opened.line + 1
    fix = "Check the indentation, brackets and quotes here. Text that has ': ' in it needs quotes round it."
    return bad_input(f"This is not valid YAML or JSON: {what}.", fix, name, line)


class _Builder:
    def __init__(self, document: ParsedFile, text: str, is_json: bool) -> None:
        self.document = document
        self._text, self._is_json = text, is_json
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._count = 0

    def read(self, stream: Iterator[Any]) -> None:
        self._stream = stream
        for event in stream:
            if isinstance(event, events.NodeEvent) and (value := self._value(event, (), False)) is not None:
                if self.document.data is not None:
                    raise self._error(event, "A second document starts here.", "Put each in a file of its own.")
                self.document.data = value

    def _error(self, event: Any, cause: str, fix: str) -> InputError:
        return bad_input(cause, fix, self.document.name, event.start_mark.line + 1)

    def _value(self, event: Any, path: KeyPath, in_brackets: bool) -> Any:
        self.document.lines.setdefault(path, event.start_mark.line + 1)
        before = self._count
        value: Any
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(event, f"The alias {quoted(event.anchor)} is not defined above.", "Put it in quotes.")
            value, size = self._anchors[event.anchor]
            self._count += size
        elif event.ctag is not None:
            raise self._error(
                event, "YAML tags are not allowed.", "Remove it, or put text that starts with ! in quotes."
            )
        elif len(path) > DEEPEST_NESTING:
            raise self._error(
                event, f"This is nested deeper than the limit of {DEEPEST_NESTING}.", "Check the brackets."
            )
        elif isinstance(event, events.ScalarEvent):
            value = self._scalar(event, in_brackets)
        elif isinstance(event, events.SequenceStartEvent):
            value = [self._value(each, (*path, i), event.flow_style) for i, each in enumerate(self._members())]
        else:
            value = self._mapping(path, event.flow_style)
        self._count += 1
        if self._count > MOST_VALUES:
            raise self._error(
                event, f"With its aliases, this file has more than the limit of {MOST_VALUES:,} values.", "Shorten it."
            )
        if event.anchor and not isinstance(event, events.AliasEvent):
            self._anchors[event.anchor] = value, self._count - before
        return value

    def _members(self) -> Iterator[Any]:
        while not isinstance(event := next(self._stream), events.CollectionEndEvent):
            yield event

    def _scalar(self, event: Any, in_brackets: bool) -> str | None:
        if event.style:
            joined: str = event.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            return joined  # JSON writes a character beyond U+FFFF as two
        end = event.end_mark.index
        if in_brackets and not self._is_json and re.fullmatch(r"[0-9],[0-9]", self._text[end - 1 : end + 2]):
            raise self._error(
                event,
                "Inside brackets a comma separates values, so it cannot be a decimal comma.",
                "Use a decimal point, or put the value in quotes. Write thousands with no comma. Between two values, "
                "put a space after the comma.",
            )
        return None if event.value in ("", "~", "null", "Null", "NULL") else str(event.value)

    def _mapping(self, path: KeyPath, in_brackets: bool) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        first_lines: dict[str, int] = {}
        for event in self._members():
            if not isinstance(event, events.ScalarEvent):
                raise self._error(event, "A key must be a plain word.", "Check the brackets and indentation.")
            key, line = str(event.value), event.start_mark.line + 1
            place = (*path, plain_key(key))
            self.document.lines.setdefault(place, line)
            value = self._value(next(self._stream), place, in_brackets)
            if key in first_lines:
                cause = f"The key {quoted(key)} is a duplicate of the one on line {first_lines[key]}."
                self.document.problems.append(Problem(cause, "Keep one.", self.document.name, line, dotted(place)))
            elif key == "<<" and isinstance(value, dict):
                merged = value
            else:
                mapping[key] = value
            first_lines.setdefault(key, line)
        return merged | mapping
