"""Tide data: what there is, and an upload that is seen before it is accepted."""

import time

from fastapi import APIRouter, Request, Response
from starlette.datastructures import UploadFile

from ukc.api.editing import Wording, period_in_words, stations as editing_stations
from ukc.api.ports import Port, tide_warnings
from ukc.api.tides import TideUpload, accept_upload, hold_upload, read_upload
from ukc.desk.access import Form, Who
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.desk.tide_form import OPTIONS, beside_its_option, effect_of, options_in
from ukc.errors import InputError
from ukc.quantities.feet import lengths_in
from ukc.report.layout import Block, Line, Table
from ukc.report.tide_summary import tide_blocks, tide_curves_chart, tide_summary

router = APIRouter()


def _tides(
    request: Request, desk: Desk, status: int = 200, preview: list[Block] | None = None, **form: object
) -> Response:
    port = desk.port
    stations = [*port.stations.tides.items(), *port.stations.currents.items()] if port else []
    curves = [(name, curve) for name, curve in stations if curve]
    lines = [
        Line([name, period_in_words(curve, Wording.of(port)), curve.source or ""]) for name, curve in curves if port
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
        upcoming=desk.rechecker().still_to_be_sailed(),
        port=port,
        files=editing_stations.files_in_use(port) if port and port.revision else [],
        options=OPTIONS,
        preview=preview,
        **form,
    )


@router.get("/tides")
def tides_page(request: Request, desk: TheDesk, accepted: bool = False) -> Response:
    return _tides(request, desk, accepted=accepted)


def _read(port: Port | None, values: dict[str, str]) -> TideUpload:
    station, ticket, file_name = (values.get(key, "") for key in ("station", "held", "held_name"))
    try:
        return read_upload(port, station, ticket, file_name, options_in(values))
    except InputError as error:
        raise InputError(*map(beside_its_option, error.problems)) from None


def _failed(request: Request, desk: Desk, values: dict[str, str], error: InputError) -> Response:
    errors = by_field(error.problems, ("station", "file", *(each.name for each in OPTIONS)))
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
    with lengths_in(desk.units):
        as_read = [
            Block("The curve", drawing=tide_curves_chart(upload.tide.curve, upload.in_use, desk.zone, time.time())),
            *tide_blocks(tide_summary(upload.tide, desk.zone)),
        ]
    preview = [
        Block("Check this first", points=upload.warnings()),
        *as_read,
        Block(
            "If you accept it", points=[effect_of(upload), "Clearances still to be sailed are then checked against it."]
        ),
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
