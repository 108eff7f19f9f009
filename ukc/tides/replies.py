"""Finds an agency's own words in the error reply that it sent in place of a tide."""

import json
import re
from collections.abc import Iterator
from html import unescape
from typing import Any

from ukc.errors import InputError, bad_input
from ukc.model.fields import printable

_LONGEST_REPLY = 20_000
_LONGEST_QUOTE = 400
_KEYS = ("error", "errors", "message", "errormsg", "detail", "title")
_IN_MARKUP = re.compile(r"""(?i)<(?:error|title)\b[^<>]*>([^<>]+)|<nodata\s+info=(?:"([^"]*)|'([^']*))""")
_IN_PLAIN_TEXT = re.compile(r"(?im)^[^\w\n]*((?:error\b|wrong \w+:|no [\w ]{0,30}data\b).*)")


def agencys_words(text: str) -> str:
    return printable(" ".join(dict.fromkeys(_messages(text.strip())))) if len(text) < _LONGEST_REPLY else ""


def error_reply(text: str, file: str) -> InputError | None:
    """Only for a file in which no readings were found."""
    if not (words := agencys_words(text)):
        return None
    cause = f"This is an error reply, with no readings. It says: '{words[:_LONGEST_QUOTE]}'"
    return bad_input(cause, "Put the request right, and download the file again.", file)


def _messages(text: str) -> list[str]:
    if text.startswith("<"):
        return [unescape("".join(groups)) for groups in _IN_MARKUP.findall(text)]
    try:
        return list(_in_json(json.loads(text)))
    except (ValueError, RecursionError):
        return _IN_PLAIN_TEXT.findall(text)


def _in_json(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        for each in value:
            yield from _in_json(each)
    elif isinstance(value, dict):
        yield from _in_json([each for key, each in value.items() if key.lower() in _KEYS])
