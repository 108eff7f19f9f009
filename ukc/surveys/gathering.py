"""Finds the charts and surveys among files, folders and ZIPs, and tells their kinds from their first bytes."""

import re
import shutil
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from tempfile import mkdtemp

from ukc.errors import bad_input, quoted
from ukc.reading.zipped import ZIP_FAULTS, is_zip
from ukc.surveys.request import Stated
from ukc.surveys.s57.charts import Chart
from ukc.surveys.s57.exchange_sets import CATALOGUE, cells_among, is_part_of_a_cell
from ukc.surveys.sources import File, Source, first_bytes

MOST_FILES = 20_000
LARGEST_UNPACKED = 8_000_000_000
_SURVEY_SUFFIXES = (".h5", ".hdf5", ".bag", ".tif", ".tiff", ".xyz")
_MAY_HOLD_DEPTHS = (".csv", ".dat", ".asc", ".pts", ".las", ".laz", ".gsf", ".vrt")
_TIFF, _HDF5 = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"), b"\x89HDF"
_KINDS = "ukc reads S-57 cells, S-102, BAG, GeoTIFF and XYZ soundings."
_MOST_NAMED = 8
_OF_A_CHART = re.compile(r"(?:[A-Z]{2}[0-9][0-9A-Z]{5}|README|USERAGREEMENT)\.TXT")


class Gathering:
    def __init__(self, folder: Path, scratch: Path, stated: Stated, opening: Callable[[str], None]) -> None:
        """`folder` is where the user's paths start from."""
        self._folder, self._scratch, self._stated, self._opening = folder, scratch, stated, opening
        self.notes: list[str] = []

    def files(self, names: list[str]) -> list[File]:
        given = [File((self._folder / name).absolute(), name) for name in names]
        if any(is_part_of_a_cell(each.path) for each in given):  # as when all of a cell's folder is chosen
            texts = [each for each in given if _OF_A_CHART.fullmatch(each.path.name)]
            self.notes += [f"{each.name} is a chart's text, and was not read." for each in texts]
            given = [each for each in given if each not in texts]
        found = [each for file in given for each in self._named(file)]
        return list({each.path.resolve(): each for each in found}.values())

    def sources(self, files: list[File]) -> Iterator[Source]:
        """One at a time, since each may hold much memory."""
        for cell in cells_among([each for each in files if is_part_of_a_cell(each.path)], self._scratch):
            self._opening(cell.base.label)
            yield Chart(cell, self._stated, self._scratch)
        for file in (each for each in files if not is_part_of_a_cell(each.path)):
            self._opening(file.label)
            yield self._survey(file)

    def _named(self, file: File) -> list[File]:
        self._opening(file.label)
        if file.path.is_dir():
            return self._inside(file)
        if file.path.name.upper() == CATALOGUE and file.path.is_file():
            folder = File(file.path.parent, str(Path(file.label).parent))
            return [each for each in self._inside(folder, may_have_zips=False) if is_part_of_a_cell(each.path)]
        if is_zip(first_bytes(file)) and not is_part_of_a_cell(file.path):
            return self._inside(self._unpacked(file), may_have_zips=False)
        return [file]

    def _inside(self, folder: File, *, may_have_zips: bool = True) -> list[File]:
        found, passed_over, count = [], [], 0
        for path in folder.path.rglob("*"):
            if (count := count + 1) > MOST_FILES:
                raise bad_input(f"This has more than the limit of {MOST_FILES:,} files.", "Name fewer.", folder.label)
            inner = path.relative_to(folder.path)
            if path.is_dir() or any(each.startswith((".", "__MACOSX")) for each in inner.parts):
                continue
            file, suffix = File(path, f"{folder.label.rstrip('/')}/{inner.as_posix()}"), path.suffix.lower()
            if is_part_of_a_cell(path) or suffix in _SURVEY_SUFFIXES:
                found.append(file)
            elif suffix == ".zip" and may_have_zips:
                found += self._named(file)
            elif suffix == ".zip":
                raise bad_input("This is a ZIP inside a ZIP.", "Unpack the outer one, and name its folder.", file.label)
            elif path.name.upper() != CATALOGUE:
                passed_over.append(file)
        self._account_for(sorted(passed_over, key=lambda each: each.label), folder)
        if not found:
            raise bad_input("There is no chart or survey in this.", f"{_KINDS} Name a CSV file itself.", folder.label)
        return sorted(found, key=lambda each: each.label)

    def _account_for(self, passed_over: list[File], folder: File) -> None:
        doubtful = [each for each in passed_over if each.path.suffix.lower() in _MAY_HOLD_DEPTHS]
        others = [each for each in passed_over if each not in doubtful]
        for files, words in (
            (doubtful, "may hold depths, but are read only if they are named"),
            (others, "were not read"),
        ):
            names = ", ".join(each.name for each in files[:_MOST_NAMED])
            rest = f" and {len(files) - _MOST_NAMED:,} more" if files[_MOST_NAMED:] else ""
            if files:
                self.notes.append(f"In {Path(folder.label).name or folder.name}, these {words}: {names}{rest}.")

    def _unpacked(self, file: File) -> File:
        folder = Path(mkdtemp(dir=self._scratch))
        try:
            with zipfile.ZipFile(file.path) as container:
                members = [each for each in container.infolist() if not each.is_dir()]
                if len(members) > MOST_FILES or sum(each.file_size for each in members) > LARGEST_UNPACKED:
                    limits = f"{MOST_FILES:,} files and {LARGEST_UNPACKED / 1e9:g} GB"
                    cause = f"This unpacks to more than the limit of {limits}."
                    raise bad_input(cause, "Unpack it, and name only what lies along the route.", file.label)
                for member in members:
                    inner = PurePosixPath(member.filename.replace("\\", "/"))
                    if inner.is_absolute() or ".." in inner.parts or ":" in str(inner) or (folder / inner).exists():
                        cause = (
                            f"The member {quoted(member.filename)} is there twice, or its path leads out of the ZIP."
                        )
                        raise bad_input(cause, "Fetch the ZIP again from its maker.", file.label)
                    (folder / inner).parent.mkdir(parents=True, exist_ok=True)
                    with container.open(member) as packed, (folder / inner).open("wb") as unpacked:
                        shutil.copyfileobj(packed, unpacked)
                    self._opening(file.label)
        except ZIP_FAULTS as error:
            raise bad_input(f"This ZIP cannot be unpacked: {error}.", "Fetch it again.", file.label) from None
        if (folder / "[Content_Types].xml").exists():
            raise bad_input("This is a workbook or a document.", "Save the soundings as CSV.", file.label)
        return File(folder, file.label)

    def _survey(self, file: File) -> Source:
        start = first_bytes(file)
        if start.startswith(_TIFF):
            from ukc.surveys.grids.geotiff import GeoTiff

            return GeoTiff(file, self._stated)
        if start.startswith(_HDF5):
            from ukc.surveys.grids.hdf5 import grid_in_hdf5

            return grid_in_hdf5(file, self._stated)
        if re.match(rb"[0-9]{5}[123 ]L", start):
            fix = "Give it the name that its maker did, which ends in .000, so that its updates can be found."
            raise bad_input("This is a chart's cell under another name.", fix, file.label)
        if file.path.suffix.lower() in _SURVEY_SUFFIXES[:-1]:
            cause = f"This is not the {file.path.suffix} file that its name says, or it is damaged."
            raise bad_input(cause, f"Fetch or export it again. {_KINDS}", file.label)
        from ukc.surveys.soundings.scanning import Soundings

        return Soundings(file, self._stated)
