"""Finds the events in an agency's JSON, each with its line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ukc import TideFile
from ukc_tides._accounts import bad_download, check_size

_BETWEEN = re.compile(r"\s*,?\s*")


class _RepeatedKeyError(ValueError):
    pass


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys = dict(pairs)
    if len(keys) < len(pairs):
        raise _RepeatedKeyError
    return keys


_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object)


def has_key(file: TideFile, key: str) -> bool:
    return file.text.lstrip()[:1] in ("[", "{") and bool(re.search(rf'"{key}"\s*:', file.text[:4000]))


class Events:
    """The objects of the first list in the file, or of the list under a key. Numbers stay as written."""

    def __init__(self, file: TideFile, under: str | None = None) -> None:
        check_size(file, "{")
        self._file, self._under = file, under
        self.around: dict[str, Any] = {}
        """Once the events have been read: the object that holds their list, with null in its place."""

    def __iter__(self) -> Iterator[tuple[int, dict[str, Any]]]:
        file, text = self._file, self._file.text
        opening = re.search(rf'"{self._under}"\s*:\s*\[' if self._under else r"\[", text)
        if opening is None:
            raise bad_download(file, 1, "This has no list of readings.")
        position, line, counted = opening.end(), 1, 0
        while True:
            position = _BETWEEN.match(text, position).end()  # type: ignore[union-attr]
            line, counted = line + text.count("\n", counted, position), position
            if text.startswith("]", position):
                break
            event, position = _decode(file, text, position, line)
            if not isinstance(event, dict):
                raise bad_download(file, line, "This is not a tidal event.")
            yield line, event
        outline = f"{text[: opening.end() - 1]}null{text[position + 1 :]}".strip()
        around, end = _decode(file, outline, 0, line)
        if end < len(outline) or isinstance(around, list):
            raise bad_download(file, line, "More follows the list of events.")
        self.around = around or {}


def _decode(file: TideFile, text: str, position: int, line: int) -> tuple[Any, int]:
    try:
        return _DECODER.raw_decode(text, position)
    except json.JSONDecodeError as error:
        raise bad_download(file, max(error.lineno, line), f"This is not whole JSON: {error.msg.lower()}.") from None
    except _RepeatedKeyError:
        raise bad_download(file, line, "A key is given twice.") from None
    except RecursionError:
        raise bad_download(file, line, "This is not a tidal event.") from None
