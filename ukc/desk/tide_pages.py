"""Tide data: what there is, and an upload that is seen before it is accepted."""

import re
import time
from dataclasses import replace

from fastapi import APIRouter, Request, Response
from starlette.datastructures import UploadFile

from ukc.api.ports import Port, tide_warnings
from ukc.api.rechecks import upcoming_transits
from ukc.api.tides import TideUpload, accept_upload, hold_upload, read_upload
from ukc.desk.access import Form, Who
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.desk.transit_form import Field
from ukc.errors import InputError, Problem, option_named_in, with_options_called
from ukc.quantities.times import moment_at, written_span
from ukc.report.layout import Block, Line, Table
from ukc.report.tide_summary import tide_blocks, tide_curves_chart, tide_summary

router = APIRouter()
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
    Field("station_in_file", "Station in the file, among several"),
    Field("year", "Year of the first row"),
)
# On this page, "station" is the port's own.
_OPTION_OF = {each.name: each.name.removesuffix("_in_file") for each in _OPTIONS}
_FIELD_OF = {option: name for name, option in _OPTION_OF.items()}
# A label goes on to give examples, after a comma or a colon.
_LABELS = {_OPTION_OF[each.name]: f"the field “{re.split('[,:]', each.label)[0]}”" for each in _OPTIONS}


def _tides(
    request: Request, desk: Desk, status: int = 200, preview: list[Block] | None = None, **form: object
) -> Response:
    port = desk.port
    stations = [*port.stations.tides.items(), *port.stations.currents.items()] if port else []
    curves = [(name, curve) for name, curve in stations if curve]
    lines = [
        Line([name, written_span(*(moment_at(curve.times[end], desk.zone) for end in (0, -1))), curve.source or ""])
        for name, curve in curves
    ]
    passed_over = [f"{name}. {text}" for name, curve in curves for text in curve.passed_over]
    return page(
        request,
        "tides",
        status,
        blocks=[
            Block("Stations", table=Table(["Station", "Covers", "From"], lines) if lines else None),
            Block("Passed over in their files", points=passed_over),
        ],
        stations=[name for name, each in port.form.tide_stations.items() if each.file] if port else [],
        warnings=tide_warnings(port, time.time()) if port else [],
        upcoming=upcoming_transits(desk.office, port, time.time()),
        options=_OPTIONS,
        preview=preview,
        **form,
    )


@router.get("/tides")
def tides_page(request: Request, desk: TheDesk, accepted: bool = False) -> Response:
    return _tides(request, desk, accepted=accepted)


def _read(port: Port | None, values: dict[str, str]) -> TideUpload:
    options = {option: values[name] for name, option in _OPTION_OF.items() if values.get(name)}
    station, ticket, file_name = (values.get(key, "") for key in ("station", "held", "held_name"))
    try:
        return read_upload(port, station, ticket, file_name, options)
    except InputError as error:
        raise InputError(*map(_beside_its_option, error.problems)) from None


def _beside_its_option(problem: Problem) -> Problem:
    if (option := option_named_in(problem.fix)) is None:
        return problem
    cause = f"Line {problem.line}: {problem.cause}" if problem.line else problem.cause
    return replace(problem, cause=cause, fix=with_options_called(problem.fix, _LABELS), field=_FIELD_OF.get(option))


def _failed(request: Request, desk: Desk, values: dict[str, str], error: InputError) -> Response:
    errors = by_field(error.problems, ("station", "file", *(each.name for each in _OPTIONS)))
    return _tides(request, desk, 422, values=values, errors=errors)


@router.post("/tides")
def upload_tide(request: Request, desk: TheDesk, form: Form) -> Response:
    port, values, sent = desk.port, texts(form), form.get("file")
    if port and isinstance(sent, UploadFile) and sent.size:
        values |= {"held": hold_upload(port, sent.file.read()), "held_name": sent.filename or ""}
    try:
        upload = _read(port, values)
    except InputError as error:
        return _failed(request, desk, values, error)
    effect = (
        "It replaces ALL of the station's tide: a series cannot be joined to high and low waters."
        if upload.replaces_all
        else "It replaces the station's tide for the period that it covers, and leaves the rest."
    )
    preview = [
        Block("Check this first", points=upload.warnings()),
        Block("The curve", drawing=tide_curves_chart(upload.tide.curve, upload.in_use, desk.zone, time.time())),
        *tide_blocks(tide_summary(upload.tide, desk.zone)),
        Block("If you accept it", points=[effect, "Clearances still to be sailed are then checked against it."]),
    ]
    return _tides(request, desk, preview=preview, values=values)


@router.post("/tides/acceptance")
def accept_tide(request: Request, desk: TheDesk, form: Form, account: Who) -> Response:
    values = texts(form)
    try:
        upload = _read(desk.port, values)
    except InputError as error:
        return _failed(request, desk, values, error)
    accept_upload(upload, account.name)
    return see("/tides?accepted=true")
