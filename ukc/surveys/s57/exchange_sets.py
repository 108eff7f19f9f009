"""Puts each cell together with its updates, and checks that none is missing or damaged."""

import os
import re
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path, PurePosixPath

from ukc.errors import bad_input, quoted
from ukc.reading.text import MEGABYTE, check_size
from ukc.surveys.s57.records import FETCH_AGAIN, catalogue_in, checked_heading
from ukc.surveys.sources import File, first_bytes

CATALOGUE = "CATALOG.031"
LARGEST_CELL = 100 * MEGABYTE
_FOLDERS_UP_TO_A_CATALOGUE = 5


@dataclass(frozen=True)
class Cell:
    base: File
    contents: list[bytes]
    """Of the base file, and then of each update that it lacks."""
    edition: int
    update: int
    is_catalogued: bool


def is_part_of_a_cell(path: Path) -> bool:
    return bool(re.fullmatch(r"\.[0-9]{3}", path.suffix)) and path.name.upper() != CATALOGUE


def _number(path: Path | PurePosixPath) -> int:
    return int(path.suffix[1:])


def cells_among(files: list[File], scratch: Path) -> Iterator[Cell]:
    by_name: dict[str, dict[Path, File]] = defaultdict(dict)
    for file in files:
        first_bytes(file)
        by_name[file.path.stem.upper()] |= {each.path.resolve(): each for each in (*_beside(file), file)}
    for parts in (sorted(each.values(), key=lambda file: file.label) for each in by_name.values()):
        bases = [each for each in parts if _number(each.path) == 0]
        if not bases:
            cause = f"This is an update, and its cell {parts[0].path.stem}.000 is not with it."
            raise bad_input(cause, FETCH_AGAIN, parts[0].label)
        for base in bases:
            updates = [each for each in parts if _number(each.path) and base in _nearest(bases, each)]
            yield _checked(base, updates, scratch)


def _beside(file: File) -> Iterator[File]:
    """Some agencies give each update a folder of its own, named by its number."""
    folder = file.path.parent
    folders = [each for each in folder.parent.iterdir() if each.name.isdigit()] if _is_numbered(file.path) else [folder]
    for path in (path for each in folders if each.is_dir() for path in each.iterdir()):
        if is_part_of_a_cell(path) and path.stem.upper() == file.path.stem.upper():
            yield File(path, os.path.normpath(Path(file.label).parent / os.path.relpath(path, folder)))


def _is_numbered(path: Path) -> bool:
    return path.parent.name == str(_number(path))


def _nearest(bases: list[File], update: File) -> list[File]:
    """Where there are several copies of a cell, an update belongs to the one that it lies with."""
    shared = [len(Path(os.path.commonpath([each.path, update.path])).parts) for each in bases]
    return [each for each, folders in zip(bases, shared, strict=True) if folders == max(shared)]


def _content(file: File) -> bytes:
    first_bytes(file)
    check_size(file.path.stat().st_size, LARGEST_CELL, file.label)
    return file.path.read_bytes()


def _checked(base: File, updates: list[File], scratch: Path) -> Cell:
    contents = {each: _content(each) for each in (base, *updates)}
    heading = checked_heading(contents[base], base.label)
    if heading.is_update:
        raise bad_input("This is an update, under the name of a cell.", FETCH_AGAIN, base.label)
    listed = {each: _listed_with(each.path, scratch) for each in contents}
    for file, content in contents.items():
        crc = listed[file].get(_number(file.path))
        # Makers differ over the order of its four bytes.
        if crc is not None and zlib.crc32(content) not in (crc, int.from_bytes((crc % 2**32).to_bytes(4), "little")):
            cause = f"The CRC of this file is {zlib.crc32(content):08X}, but {CATALOGUE} says {crc:08X}."
            raise bad_input(f"{cause} It is damaged, or the two are from different downloads.", FETCH_AGAIN, file.label)
    wanted: dict[int, bytes] = {}
    for file in (each for each in updates if _number(each.path) > heading.update):  # a re-issue has the earlier ones
        _check_update(file, contents[file], heading.name, heading.edition)
        if wanted.setdefault(_number(file.path), contents[file]) != contents[file]:
            raise bad_input("There are two different copies of this update.", FETCH_AGAIN, file.label)
    last = max([heading.update, *wanted, *(number for each in listed.values() for number in each)])
    numbers = range(heading.update + 1, last + 1)
    if missing := [f"{base.path.stem}.{number:03}" for number in numbers if number not in wanted]:
        cause = f"The update {missing[0]} is missing, so this chart may lack a shoal that is known."
        raise bad_input(cause, FETCH_AGAIN, base.label)
    _check_none_was_renamed(base, PurePosixPath(heading.name).stem, last)
    return Cell(base, [contents[base], *(wanted[each] for each in numbers)], heading.edition, last, bool(listed[base]))


def _check_none_was_renamed(base: File, own_name: str, last: int) -> None:
    """A second download is saved as "US5BOSCD (1).000", or a mail program adds ".txt"."""
    for path in sorted(base.path.parent.iterdir()):
        found = re.fullmatch(rf"(?i){re.escape(own_name)}(?:[^0-9a-z].*)?\.([0-9]{{3}})(?:\W.*)?", path.name)
        if found and int(found[1]) > last:
            cause = f"{quoted(path.name)} seems to be a later update of this cell, but their names do not match."
            fix = f"Name the cell {own_name}.000 and each update likewise, or keep them in different folders."
            raise bad_input(cause, fix, base.label)


def _check_update(file: File, content: bytes, cell: str, edition: int) -> None:
    own = checked_heading(content, file.label)
    if own.edition == 0:
        raise bad_input("This update cancels the cell.", "Use the cell that replaces it.", file.label)
    is_of_this_cell = PurePosixPath(own.name).stem.upper() == PurePosixPath(cell).stem.upper()
    if not (own.is_update and is_of_this_cell and (own.edition, own.update) == (edition, _number(file.path))):
        cause = (
            f"This should be update {_number(file.path)} to edition {edition} of {quoted(cell)}, but it calls itself "
            f"{quoted(own.name)}, edition {own.edition}, update {own.update}."
        )
        raise bad_input(cause, f"{FETCH_AGAIN} Put it in an empty folder.", file.label)


def _listed_with(path: Path, scratch: Path) -> dict[int, int | None]:
    """The CRC of each part of this file's cell, by its number, from the nearest catalogue that lists any."""
    for folder in path.resolve().parents[:_FOLDERS_UP_TO_A_CATALOGUE]:
        if folder == scratch.resolve():
            break
        parts = {
            name: crc
            for name, crc in _catalogue_of(folder, scratch).items()
            if name.stem == path.stem.upper() and is_part_of_a_cell(Path(name))
        }
        own = PurePosixPath(path.resolve().relative_to(folder).as_posix().upper())
        # Uploaded files have lost their folders, and lie beside the catalogue.
        if any(_cells_folder(name) == _cells_folder(own) or len(own.parts) == 1 for name in parts):
            return {_number(name): crc for name, crc in parts.items()}
    return {}


def _cells_folder(path: PurePosixPath) -> PurePosixPath:
    return path.parent.parent if _is_numbered(Path(path)) else path.parent


@lru_cache(maxsize=64)
def _catalogue_of(folder: Path, _for_this_request: Path) -> dict[PurePosixPath, int | None]:
    for path in (folder / CATALOGUE, folder / CATALOGUE.lower()):
        if os.path.isfile(path):  # noqa: PTH113 - pathlib raises for a folder that may not be entered
            listed = catalogue_in(_content(File(path, CATALOGUE)), CATALOGUE)
            return {PurePosixPath(name): crc for name, crc in listed.items()}
    return {}
