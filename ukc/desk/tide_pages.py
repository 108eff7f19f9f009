"""Tide data: what there is, and an upload that is seen before it is accepted."""

import re
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath

import numpy as np
from fastapi import APIRouter, Request, Response
from starlette.datastructures import UploadFile

from ukc.desk.access import Form, Who
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.desk.transit_form import Field
from ukc.desk.watch import coming_transits, tide_warnings
from ukc.engine.passage import DAY
from ukc.errors import InputError, Problem
from ukc.model.curves import TideAsRead, TideCurve
from ukc.model.fields import printable
from ukc.model.validation import validated
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import Port
from ukc.quantities.times import moment_at, written_span
from ukc.reading.storage import write_file
from ukc.reading.tables import LARGEST_TABLE
from ukc.reading.text import read_file
from ukc.record.signing import sha256
from ukc.report.layout import Block, Line, Table
from ukc.report.tide_summary import tide_blocks, tide_curves_chart, tide_summary
from ukc.tides.accepted import FOLDER, accept
from ukc.tides.curve_files import read_tide
from ukc.tides.options import TideOptions

router = APIRouter()
_USUAL_DIFFERENCE = 0.2
_OPTIONS = (
    Field("unit", "Unit", choices=("m", "cm", "mm", "ft")),
    Field("timezone", "Time zone, such as UTC"),
    Field("datum", "Datum: chart, or its name"),
    Field("datum_offset", "Its zero above chart datum, such as -3.02 m"),
    Field("dates", "Dates", choices=("day-first", "month-first")),
    Field("repeated_hour", "Repeated hour in autumn", choices=("first", "second", "in-order")),
    Field("kind", "Kind", choices=("series", "high-low")),
    Field("column", "Column"),
    Field("sheet", "Sheet"),
)


def _tides(
    request: Request, desk: Desk, status: int = 200, preview: list[Block] | None = None, **form: object
) -> Response:
    port = desk.port
    lines = [
        Line([name, written_span(*(moment_at(curve.times[end], desk.zone) for end in (0, -1))), curve.source or ""])
        for name, curve in ((*port.stations.tides.items(), *port.stations.currents.items()) if port else ())
        if curve
    ]
    return page(
        request,
        "tides",
        status,
        blocks=[Block("Stations", table=Table(["Station", "Covers", "From"], lines) if lines else None)],
        stations=[name for name, each in port.form.tide_stations.items() if each.file] if port else [],
        warnings=tide_warnings(port) if port else [],
        coming=coming_transits(desk.office, port, time.time()),
        options=_OPTIONS,
        preview=preview,
        **form,
    )


@router.get("/tides")
def tides_page(request: Request, desk: TheDesk, accepted: bool = False) -> Response:
    return _tides(request, desk, accepted=accepted)


def _waiting(port: Port) -> Path:
    """Where uploads wait, so that any worker can take the next step, and an error does not lose the file."""
    return port.path.parent / FOLDER / "waiting"


def _read(port: Port | None, values: dict[str, str]) -> tuple[TideAsRead, bytes]:
    station = port.form.tide_stations.get(values.get("station", "")) if port else None
    if port is None or station is None or not station.file:
        raise InputError(Problem("This is not a station with a tide file.", "Choose one.", field="station"))
    held = values.get("held", "")
    if not (re.fullmatch("[0-9a-f]{64}", held) and (_waiting(port) / held).exists()):
        raise InputError(Problem("There is no file.", "Choose one.", field="file"))
    content = read_file(_waiting(port) / held, LARGEST_TABLE)
    given = {each.name: values[each.name] for each in _OPTIONS if values.get(each.name)}
    options = validated(TideOptions, given | ({"reader": station.reader} if station.reader else {}))
    name = printable(values.get("held_name", "")) or "upload"
    try:
        return read_tide(content, name, options, installed_catalogue(), port.form.chart_datum), content
    except InputError as error:
        raise InputError(*map(_beside_its_option, error.problems)) from None


def _beside_its_option(problem: Problem) -> Problem:
    option = re.search(r"option '(\w+)'", problem.fix)
    fix = re.sub(
        r"(?:with )?the option '\w+'(?: \(--[\w-]+\))?", "here" if "with the" in problem.fix else "this", problem.fix
    )
    cause = f"Line {problem.line}: {problem.cause}" if problem.line else problem.cause
    return replace(problem, cause=cause, fix=fix, field=option[1]) if option else problem


def _failed(request: Request, desk: Desk, values: dict[str, str], error: InputError) -> Response:
    errors = by_field(error.problems, ("station", "file", *(each.name for each in _OPTIONS)))
    return _tides(request, desk, 422, values=values, errors=errors)


def _doubts(new: TideCurve, in_use: TideCurve | None, values: dict[str, str]) -> list[str]:
    """Another station's tide has put ships aground."""
    doubts = []
    if new.name != printable(PurePath(values.get("held_name") or "upload").name) and in_use and new.name != in_use.name:
        doubts.append(f"The file says that it is for {new.name}. Is that the same station as {in_use.name}?")
    if in_use and (apart := np.fmax.reduce(np.abs(new.knot_values - in_use.at(new.knots)))) > _USUAL_DIFFERENCE:
        doubts.append(
            f"It differs from the tide in use by up to {apart:.2f} m. Check its station, datum and time zone."
        )
    return doubts


@router.post("/tides")
def upload_tide(request: Request, desk: TheDesk, form: Form) -> Response:
    port, values, upload = desk.port, texts(form), form.get("file")
    if port and isinstance(upload, UploadFile) and upload.size:
        for old in _waiting(port).glob("*"):
            with suppress(OSError):
                if old.stat().st_mtime < time.time() - DAY:
                    old.unlink()
        content = upload.file.read()
        values |= {"held": sha256(content), "held_name": upload.filename or ""}
        write_file(_waiting(port) / values["held"], content)
    try:
        reading, _ = _read(port, values)
    except InputError as error:
        return _failed(request, desk, values, error)
    assert port is not None
    in_use = port.stations.tides[values["station"]]
    effect = (
        "It replaces the station's tide for the period that it covers, and leaves the rest."
        if in_use and in_use.interpolation == reading.curve.interpolation
        else "It replaces ALL of the station's tide: a series cannot be joined to high and low waters."
    )
    preview = [
        Block("Check this first", points=_doubts(reading.curve, in_use, values)),
        Block("The curve", drawing=tide_curves_chart(reading.curve, in_use, desk.zone, time.time())),
        *tide_blocks(tide_summary(reading, desk.zone)),
        Block("If you accept it", points=[effect, "Clearances still to be sailed are then checked against it."]),
    ]
    return _tides(request, desk, preview=preview, values=values)


@router.post("/tides/acceptance")
def accept_tide(request: Request, desk: TheDesk, form: Form, account: Who) -> Response:
    port, values = desk.port, texts(form)
    try:
        reading, content = _read(port, values)
    except InputError as error:
        return _failed(request, desk, values, error)
    assert port is not None
    accept(port.path.parent, values["station"], reading.curve, content, account.name)
    return see("/tides?accepted=true")
