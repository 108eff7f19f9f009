"""Finds the events in an agency's JSON, each with its line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ukc import InputError, Problem, TideFile

_BETWEEN = re.compile(r"\s*,?\s*")


def has_key(file: TideFile, key: str) -> bool:
    return file.text.lstrip()[:1] in ("[", "{") and f'"{key}"' in file.text[:4000]


def events(file: TideFile, inside: str = "") -> Iterator[tuple[int, dict[str, Any]]]:
    """Each object of the list that is the file, or that follows the key `inside`. Numbers stay as written."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
    text = file.text
    position = text.find("[", text.find(inside)) + 1
    line, counted = 1, 0
    while True:
        position = _BETWEEN.match(text, position).end()  # type: ignore[union-attr]
        line, counted = line + text.count("\n", counted, position), position
        if text.startswith("]", position):
            if text[position + 1 :].strip() not in ("", "}"):
                raise _bad(file, line, "More follows the list of events.")
            return
        try:
            event, position = decoder.raw_decode(text, position)
        except json.JSONDecodeError as error:
            raise _bad(file, error.lineno, f"This is not whole JSON: {error.msg.lower()}.") from None
        except RecursionError:
            event = None
        if not isinstance(event, dict):
            raise _bad(file, line, "This is not a tidal event.")
        yield line, event


def text_of(event: dict[str, Any], key: str) -> str:
    return "" if event.get(key) is None else str(event[key])


def _bad(file: TideFile, line: int, cause: str) -> InputError:
    return InputError(Problem(cause, "Download the file again, and do not edit it.", file.name, line))
