"""Turns any file into text, however it was saved. Every reader comes through here."""

import codecs
import os
import re
import stat
import warnings

from ukc.errors import InputWarning, bad_input, quoted
from ukc.reading.stored_files import AnyPath, StoredPath

MEGABYTE = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a ZIP, Excel or Word file",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel or Word file",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
    b"{\\rtf": "rich text",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([A-Za-z0-9_-]+)")
# Western European words have their accented letters one or two at a time, and no symbols inside them.
_NOT_WESTERN = re.compile(
    rb"[\xa1-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|[A-Za-z][\xa1-\xac\xaf\xb3\xb9\xbc-\xbf][a-z]|[\xc2-\xdf][\x80-\x8f]"
)
_SAVE_AS_UTF8 = "Save it as UTF-8, or name its code page in the UKC_ENCODING environment variable, as in cp1251."


def read_file(path: AnyPath, largest: int) -> bytes:
    if isinstance(path, StoredPath):
        if not path.is_file():
            raise bad_input("There is no such file.", "Check its name and folder.", path)
        content = path.folder.read(path.path)
        check_size(len(content), largest, str(path))
        return content
    try:
        if not stat.S_ISREG(mode := path.stat().st_mode) and not stat.S_ISFIFO(mode):
            raise bad_input("This is a folder or a device, not a file.", "Name the file itself.", path)
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            check_size(size, largest, str(path))
            content = file.read(size + 1)
            content += file.read(largest + 1) if len(content) > size else b""  # a pipe has no size
    except FileNotFoundError:
        raise bad_input("There is no such file.", "Check its name and folder.", path) from None
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or error
        raise bad_input(f"This file cannot be read: {why}.", "Check its name and permissions.", path) from None
    check_size(len(content), largest, str(path))
    return content


def check_size(size: int, largest: int, file: str) -> None:
    if size > largest:
        cause = f"This file is larger than the limit of {largest / MEGABYTE:g} MB."
        raise bad_input(cause, "Check that it is the right file, or split it.", file)


def decode(content: bytes, file: str, *, names_matter: bool = True) -> str:
    """The text, with plain line ends. `names_matter` is False where only digits and ASCII words decide anything."""
    check_is_text(content, file)
    encoding = marked_encoding(content) or _unmarked_encoding(content, file, names_matter)
    try:
        text = content.decode(encoding, "strict" if names_matter or encoding != "cp1252" else "replace")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise bad_input(f"This is not valid {encoding} text.", _SAVE_AS_UTF8, file, line) from None
    except (LookupError, UnicodeError):
        raise bad_input(f"{quoted(encoding)} is not a known encoding.", _SAVE_AS_UTF8, file) from None
    text = re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text
    # Byte-order marks, and the invisible or odd spaces that pasting brings.
    text = text.replace("\ufeff", "").replace("\u200b", "").replace("\u00a0", " ").rstrip("\x1a\x00")
    if "\x00" in text:
        raise bad_input("This is not a text file.", "Check that it is the right file.", file)
    return text


def check_is_text(content: bytes, file: str) -> None:
    for mark, kind in _NOT_TEXT.items():
        if content.startswith(mark):
            raise bad_input(f"This file is {kind}, not plain text.", "Save it as plain text, or a table as CSV.", file)


def marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _unmarked_encoding(content: bytes, file: str, names_matter: bool) -> str:
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        first = error.start
    else:
        return "utf-8"
    if (declared := _DECLARED.match(content)) and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    if chosen := os.environ.get("UKC_ENCODING"):
        return chosen
    if names_matter:
        line = content.count(b"\n", 0, first) + 1
        is_partly_utf8 = not content[:first].isascii() or re.search(rb"[\xc2\xc3][\x80-\xbf]", content)
        if _NOT_WESTERN.search(content) or is_partly_utf8:
            raise bad_input("This is not UTF-8, and does not say which code page it is in.", _SAVE_AS_UTF8, file, line)
        how = "This is not UTF-8, so it was read as Western European (cp1252)."
        warnings.warn(f"{file}, line {line}: {how} If names look wrong: {_SAVE_AS_UTF8}", InputWarning, stacklevel=2)
    return "cp1252"
