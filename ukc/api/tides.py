"""Reads a tide file, and takes in one that is uploaded, which is seen before it is accepted."""

import hashlib
import re
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path, PurePath

import numpy as np

from ukc.engine.passage import DAY
from ukc.engine.water import counted_levels, hides_a_surge
from ukc.errors import BadValueError, ConflictError, InputError, Problem, bad_input
from ukc.model.curves import TideAsRead, TideCurve
from ukc.model.endless_tides import EndlessTide
from ukc.model.fields import printable
from ukc.model.validation import validated
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import Port, read_port
from ukc.port.stations import used
from ukc.quantities.times import written
from ukc.reading.storage import write_file
from ukc.reading.tables import LARGEST_TABLE
from ukc.reading.text import read_file
from ukc.report.tide_summary import TideSummary
from ukc.tides.accepted import FOLDER, files_of_acceptance
from ukc.tides.curve_files import read_tide
from ukc.tides.options import TideOptions
from ukc.tides.settling import choose_station

_USUAL_DIFFERENCE_M = 0.2


def read_tide_file(file: Path, options: Mapping[str, object]) -> TideAsRead:
    """Of a port file, it is the tide at one station."""
    if file.suffix.lower() in (".yaml", ".yml"):
        return _tide_of_a_station(file, options)
    content = read_file(file, LARGEST_TABLE)
    return read_tide(content, str(file), validated(TideOptions, dict(options)), installed_catalogue())


def _tide_of_a_station(file: Path, options: Mapping[str, object]) -> TideAsRead:
    for option in options.keys() - {"station"}:
        raise bad_input("A port file says itself how its tides are read.", f"Leave out the option '{option}'.", file)
    port = read_port(file, installed_catalogue())
    names = [*port.form.tide_stations]
    try:
        wanted = options.get("station")
        name = names[choose_station([[each] for each in names], str(wanted) if wanted else None)]
    except BadValueError as error:
        raise InputError(error.at(str(file))) from None
    except IndexError:
        raise bad_input("This port has no tide station.", "Add one under 'tide_stations:'.", file) from None
    if (curve := used(port.stations.tides, [name])[name]).is_blank:
        raise bad_input(f"The tide at {name} is withdrawn.", "Upload another.", file)
    return TideAsRead(curve, "port", "m", port.time_zone, [])


def height_at(moment: datetime, tide: TideAsRead, summary: TideSummary, file: Path) -> float:
    height = float(tide.curve.at(np.array([moment.timestamp()]))[0])
    if np.isnan(height):
        inside = summary.starts <= moment <= summary.ends
        why = "falls in a gap" if inside else f"is outside {written(summary.starts)} to {written(summary.ends)}"
        raise bad_input(f"{written(moment)} {why}, so the height is not known.", "Use a file that covers it.", file)
    return height


def counted_at(moment: datetime, tide: TideAsRead) -> tuple[float, float]:
    """The levels that an approval would count, under the keel and overhead."""
    levels = counted_levels(tide.curve, np.array([moment.timestamp()]))
    return float(levels.under_keel[0]), float(levels.overhead[0])


@dataclass(frozen=True)
class TideUpload:
    port: Port
    station: str
    file_name: str
    content: bytes
    tide: TideAsRead

    @property
    def in_use(self) -> TideCurve | None:
        curve = self.port.stations.tides.get(self.station)
        return None if curve is None or curve.is_blank else curve

    @property
    def is_endless(self) -> bool:
        return isinstance(self.tide.curve, EndlessTide)

    @property
    def replaces_all(self) -> bool:
        """A series cannot be joined to high and low waters."""
        return self.in_use is None or self.in_use.interpolation != self.tide.curve.interpolation

    def warnings(self) -> list[str]:
        """Another station's tide has put ships aground."""
        new, in_use, warnings = self.tide.curve, self.in_use, []
        if in_use is None:
            return []
        if self.is_endless:  # it is compared with the last of the table that it replaces, or else with the coming month
            last = in_use.times[-1] if in_use.times else time.time() + 30 * DAY
            new = new.over(last - 30 * DAY, last)
        if new.name not in (printable(PurePath(self.file_name).name), in_use.name):
            warnings.append(f"The file says that it is for {new.name}. Is that the same station as {in_use.name}?")
        if (apart := np.fmax.reduce(np.abs(new.knot_values - in_use.at(new.knots)))) > _USUAL_DIFFERENCE_M:
            warnings.append(
                f"It differs from the tide in use by up to {apart:.2f} m. Check its station, datum and time zone."
            )
        if new.interpolation == "cosine" and in_use.curve_allowance is None:
            warnings.append(
                "It gives only high and low waters, and this station has no curve_allowance. An approval will count "
                "only the lower of each two."
            )
        return warnings


def _folder_of(port: Port) -> Path:
    if not isinstance(port.path, Path):
        raise ConflictError(Problem("This port is kept in the register.", "Upload the tide from the page Tides."))
    return port.path.parent


def _waiting(port: Port) -> Path:
    """Where uploads wait, so that any worker can take the next step, and an error does not lose the file."""
    return _folder_of(port) / FOLDER / "waiting"


def hold_upload(port: Port, content: bytes) -> str:
    """Keeps it for a day, and gives the ticket to read it by."""
    for old in _waiting(port).glob("*"):
        with suppress(OSError):
            if old.stat().st_mtime < time.time() - DAY:
                old.unlink()
    ticket = hashlib.sha256(content).hexdigest()
    write_file(_waiting(port) / ticket, content)
    return ticket


def read_upload(port: Port | None, station: str, ticket: str, file_name: str, options: Mapping[str, str]) -> TideUpload:
    source = port.form.tide_stations.get(station) if port else None
    if port is None or source is None or not source.file:
        raise InputError(Problem("This is not a station with a tide file.", "Choose one.", field="station"))
    if not (re.fullmatch("[0-9a-f]{64}", ticket) and (_waiting(port) / ticket).exists()):
        raise InputError(Problem("There is no file.", "Choose one.", field="file"))
    content = read_file(_waiting(port) / ticket, LARGEST_TABLE)
    given = validated(TideOptions, {**options, "reader": source.reader})
    name = printable(file_name) or "upload"
    tide = read_tide(content, name, given, installed_catalogue(), port.form.chart_datum)
    if source.gauge and hides_a_surge(tide.curve.changed(curve_allowance=source.curve_allowance)):
        cause = "This gives only high and low waters, with which the station's gauge could not be compared."
        raise InputError(Problem(cause, "Use harmonic constants or a full series.", field="file"))
    return TideUpload(port, station, name, content, tide)


def accept_upload(upload: TideUpload, by: str) -> None:
    for name, content in files_of_acceptance(upload.station, upload.tide.curve, upload.content, by).items():
        write_file(_folder_of(upload.port) / name, content)
