"""Tide and current stations: a new one, a newer file for one, and withdrawing a file."""

import re
from dataclasses import dataclass
from pathlib import PurePosixPath

import numpy as np

from ukc.errors import InputError, Problem, quoted
from ukc.model.curves import Curve, TideCurve
from ukc.model.endless_tides import EndlessTide
from ukc.model.fields import plain_label
from ukc.model.validation import validated
from ukc.port.editing.drafts import Draft, gone, typed_name
from ukc.port.editing.long_form import Data
from ukc.port.forms import PortsTide
from ukc.port.ports import Port
from ukc.reading.yaml_writing import unshared
from ukc.tides.accepted import accepted_in, files_of_acceptance, folder_of, part_of, read_accepted

TIDE, CURRENT = "tide", "current"


@dataclass(frozen=True)
class StationFile:
    kind: str
    station: str
    path: str
    about: str
    is_its_own: bool
    """It is the one that the port file names, and not one that was accepted over it."""


def files_in_use(port: Port) -> list[StationFile]:
    found = []
    for kind, stations in ((TIDE, port.form.tide_stations), (CURRENT, port.form.current_stations)):
        for name, station in stations.items():
            if station.file and not station.withdrawn:
                found.append(StationFile(kind, name, station.file, PurePosixPath(station.file).name, True))
            for path in accepted_in(port.path.parent / folder_of(name, is_current=kind == CURRENT)):
                try:
                    about = read_accepted(path, TideCurve if kind == TIDE else Curve).source or path.name
                except InputError as error:
                    about = f"{path.name}. {error.problems[0].cause}"
                found.append(StationFile(kind, name, str(path), about, False))
    return found


def _stations(draft: Draft, kind: str) -> Data:
    stations: Data = draft.port_file.setdefault(f"{kind}_stations", {})
    return stations


def _new_name(draft: Draft, kind: str, typed: str, field: str) -> str:
    name = typed_name(typed, field)
    if plain_label(name) in map(plain_label, _stations(draft, kind)):
        raise InputError(Problem(f"There is a station {quoted(name)} already.", "Choose another name.", field=field))
    if not name[0].isalpha() or re.search(r"(?i)\.(?:csv|tsv|txt|xlsx|json|xml)$", name):
        cause = "A leg could not tell this name from a figure or a file."
        raise InputError(Problem(cause, "Give the place's name, starting with a letter.", field=field))
    return name


def add_station(draft: Draft, kind: str, name: str, file_name: str, content: bytes, options: Data) -> None:
    draft.cannot_wait("A new station")
    name = _new_name(draft, kind, name, "new_station")
    # The file keeps its name as far as it can, since reports print it.
    plain = re.sub(r"[^A-Za-z0-9 ._()-]", "_", file_name)[-80:].strip(". ") or "upload"
    path = f"{draft.free_name(f'{kind}s', name)}/{plain}"
    draft.put(path, content)
    _stations(draft, kind)[name] = {"file": path, **options}


def accept_curve(draft: Draft, station: str, curve: Curve, content: bytes, by: str) -> None:
    """It replaces the station's own for the period that it covers."""
    if draft.starts:
        if isinstance(curve, EndlessTide):
            draft.cannot_wait("Harmonic constants replace all of a station's tide, so this file")
        in_use = (draft.port.stations.tides if isinstance(curve, TideCurve) else draft.port.stations.currents)[station]
        if in_use and in_use.interpolation != curve.interpolation:
            draft.cannot_wait("A series cannot be joined to high and low waters, so this file")
        curve = part_of(curve, draft.starts.timestamp() - 1, np.inf)
        if len(curve.times) < 2:
            raise InputError(Problem("The file ends before this.", "Check the date.", field="takes_effect"))
    for name, written in files_of_acceptance(station, curve, content, by).items():
        draft.put(name, written)


def withdraw(draft: Draft, kind: str, station: str, path: str) -> None:
    known = (each for each in files_in_use(draft.port) if (each.kind, each.station, each.path) == (kind, station, path))
    if (file := next(known, None)) is None:
        raise gone("file in use", path)
    if file.is_its_own:
        _stations(draft, kind)[station]["withdrawn"] = "true"
    else:
        draft.put(path, None)
        draft.put(f"{path.removesuffix('.json')}.original", None)


def tide_station(draft: Draft, name: str) -> Data:
    if name not in draft.port.form.tide_stations:
        raise gone("tide station", name)
    found: Data = unshared(_stations(draft, TIDE)[name])
    return found


def set_tide_station(draft: Draft, was: str | None, name: str, given: Data) -> None:
    draft.cannot_wait("A station's differences and allowance")
    if "follows" in given:
        given = {"high_water": {}, "low_water": {}} | given
    elif was is None:
        raise InputError(Problem("This is missing.", "Choose the standard port.", field="follows"))
    validated(PortsTide, given)
    _stations(draft, TIDE)[was or _new_name(draft, TIDE, name, "station")] = given


def remove_station(draft: Draft, kind: str, name: str) -> None:
    if _stations(draft, kind).pop(name, None) is None:
        raise gone(f"{kind} station", name)
    legs = (leg for legs in draft.port.routes.values() for leg in legs)
    if users := [leg.name for leg in legs if name in ([leg.tide] if kind == TIDE else leg.current_keys)]:
        raise InputError(Problem(f"The leg {users[0]} uses this station.", "Give it another, or withdraw the file."))
