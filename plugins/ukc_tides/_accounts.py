"""What every reader keeps account of: the keys that it does not know, and the readings that an agency flags."""

import re
from collections.abc import Collection, Mapping
from typing import Any, Literal

from ukc import InputError, Problem, TideFile

Turn = Literal["high", "low", "slack"]
MOST_READINGS = 2_000_000
_ROOM_FOR_A_HEADER = 100
_QUALITY_KEY = re.compile(r"(?i)^qc|qual|flag|valid|suspect|reject")
_NUMBER = re.compile(r"[-+]?[0-9.]+")


def text_of(keys: Mapping[str, Any], key: str) -> str:
    return "" if keys.get(key) is None else str(keys[key]).strip()


def bad_download(file: TideFile, line: int | None, cause: str) -> InputError:
    return InputError(Problem(cause, "Download the file again, and do not edit it.", file.name, line))


def check_size(file: TideFile, once_in_a_reading: str) -> None:
    """ukc has the same limit, but would find it only after a reader had gathered every row."""
    if file.text.count(once_in_a_reading) > MOST_READINGS + _ROOM_FOR_A_HEADER:
        cause = f"This has more than the limit of {MOST_READINGS:,} rows."
        raise InputError(Problem(cause, "Split it by years.", file.name))


def turn_called(word: str, turns: Mapping[str, Turn | None], file: TideFile, line: int) -> Turn | None:
    if word and word not in turns:
        raise bad_download(file, line, f"The event {word[:40]!r} is not known.")
    return turns.get(word)


class Account:
    def __init__(self, file: TideFile) -> None:
        self._file = file
        self._lines_by_text: dict[str, int] = {}
        self._numbers_seen: set[str] = set()
        self._flagged: list[tuple[int, str]] = []

    def keep_other_keys(self, line: int, keys: Mapping[str, Any], known: Collection[str], prefix: str = "") -> None:
        for key in keys.keys() - known:
            if isinstance(keys[key], dict):
                self.keep_other_keys(line, keys[key], (), f"{prefix}{key} ")
            elif value := text_of(keys, key):
                self._keep_key(line, f"{prefix}{key}", value)

    def _keep_key(self, line: int, key: str, value: str) -> None:
        if _QUALITY_KEY.search(key):
            raise bad_download(
                self._file, line, f"{key[:40]!r} looks like a quality mark, and its meaning is not known."
            )
        if _NUMBER.fullmatch(value) and not re.search(r"(?i)zone|tz|datum|station", key):
            if key in self._numbers_seen:  # one stands for all
                return
            self._numbers_seen.add(key)
        self.keep_text(line, f"{key}: {value}")

    def keep_text(self, line: int, text: str) -> None:
        if text.strip():
            self._lines_by_text.setdefault(text.strip(), line)

    def set_aside(self, line: int, mark: str) -> str:
        """Returns the empty height that makes the reading a gap."""
        self._flagged.append((line, mark))
        return ""

    def other_text(self) -> list[tuple[int, str]]:
        return sorted((line, text) for text, line in self._lines_by_text.items())

    def notes(self) -> list[str]:
        if not self._flagged:
            return []
        line, mark = self._flagged[0]
        return [
            f"The file flags {len(self._flagged):,} of the readings, from line {line} ({mark[:40]}). They are not used."
        ]
