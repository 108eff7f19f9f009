"""Walks the ISO 8211 records of a cell, an update or a catalogue. GDAL reads one that is cut short without a word."""

import struct
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ukc.errors import InputError, bad_input

FETCH_AGAIN = "Fetch the cell again with all its updates, from the agency that issues it."
_END_OF_FIELD, _END_OF_VALUE = b"\x1e", b"\x1f"
_LEADER = 24
_UPDATE = 2


class Heading(NamedTuple):
    is_update: bool
    name: str
    edition: int
    update: int


def records_in(content: bytes, file: str) -> Iterator[dict[bytes, bytes]]:
    """The fields of each, by their tags. The first record only describes the others."""
    start = 0
    while start < len(content):
        try:
            fields, length = _record_at(content, start)
        except ValueError:
            raise _cut_short(start, file) from None
        yield fields
        start += length


def _kinds_of_records(content: bytes, file: str) -> Counter[bytes]:
    """How many there are of each, by its second tag. It takes a tenth of the time of reading their fields."""
    tags, start = [], 0
    try:
        while start < len(content):
            length = int(content[start : start + 5]) or _record_at(content, start)[1]
            if (
                length < _LEADER
                or _END_OF_FIELD not in content[start + length - 2 : start + length]
                or start + length > len(content)
            ):
                raise ValueError
            second = start + _LEADER + 4 + int(content[start + 20 : start + 21]) + int(content[start + 21 : start + 22])
            tags.append(content[second : second + 4])
            start += length
    except ValueError:
        raise _cut_short(start, file) from None
    return Counter(tags)


def _cut_short(place: int, file: str) -> InputError:
    return bad_input(f"This file is cut short or damaged, at byte {place:,}.", FETCH_AGAIN, file)


def _record_at(content: bytes, start: int) -> tuple[dict[bytes, bytes], int]:
    leader = content[start : start + _LEADER]
    area, length_size, place_size, tag_size = (
        int(leader[12:17]),
        int(leader[20:21]),
        int(leader[21:22]),
        int(leader[23:]),
    )
    fields, end, entry_size = {}, area, tag_size + length_size + place_size
    for entry in range(start + _LEADER, start + area - 1, entry_size):
        length = int(content[entry + tag_size : entry + tag_size + length_size])
        place = area + int(content[entry + tag_size + length_size : entry + entry_size])
        field = content[start + place : start + place + length]
        if len(field) != length or not field.endswith((_END_OF_FIELD, _END_OF_FIELD + b"\0")):
            raise ValueError
        fields[content[entry : entry + tag_size]] = field[:-1]
        end = max(end, place + length)
    if not fields or int(leader[:5]) not in (0, end):  # a record too long for five figures has zeros there
        raise ValueError
    return fields, end


def checked_heading(content: bytes, file: str) -> Heading:
    """Of a cell or an update, which must have every record that it counts."""
    if not content:
        raise bad_input("This file is empty.", FETCH_AGAIN, file)
    if b"INT.IHO.S-101" in content[:20_000]:
        raise bad_input("This is an S-101 chart, which ukc does not read.", "Use the S-57 edition of the cell.", file)
    if not (content[:5].isdigit() and content[6:7] == b"L"):
        cause = "This is not a plain S-57 file. It is encrypted under S-63, which ukc does not read, or it is damaged."
        raise bad_input(cause, "Ask the hydrographic office for unencrypted S-57, or use the port's own survey.", file)
    records = list(islice(records_in(content, file), 1, 2))
    kinds = _kinds_of_records(content, file)
    try:
        identity, counts = records[0][b"DSID"], struct.unpack("<8I", records[0][b"DSSI"][3:])
        name, edition, update = identity[7:].split(_END_OF_VALUE)[:3]
        heading = Heading(identity[5] == _UPDATE, name.decode("latin-1"), int(edition), int(update))
    except (LookupError, ValueError, struct.error):
        raise bad_input("This file lacks the heading of an S-57 cell, or is cut short.", FETCH_AGAIN, file) from None
    for tag, what, counted in (
        (b"VRID", "positions and lines", sum(counts[4:])),
        (b"FRID", "features", sum(counts[:4])),
    ):
        if (found := kinds[tag]) < counted:
            cause = f"This file is cut short. It should have {counted:,} records of {what}, but has {found:,}."
            raise bad_input(cause, FETCH_AGAIN, file)
    return heading


def catalogue_in(content: bytes, file: str) -> dict[str, int | None]:
    """The CRC of each file that it lists, by its path in capitals."""
    listed = {}
    try:
        for record in list(records_in(content, file))[1:]:
            values = record[b"CATD"][12:].decode("latin-1").split(_END_OF_VALUE.decode())
            listed[values[0].replace("\\", "/").upper()] = int(values[7], 16) if values[7].strip() else None
    except (LookupError, ValueError):
        listed = {}
    if not listed:
        raise bad_input("This catalogue is empty or damaged.", FETCH_AGAIN, file)
    return listed
