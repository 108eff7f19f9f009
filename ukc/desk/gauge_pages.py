"""The live gauges: what each reads, clearing a doubt, and the token of the port's own."""

from collections.abc import Mapping

from fastapi import APIRouter, Request, Response

from ukc.api import gauges
from ukc.api.gauges import GaugeStatus
from ukc.desk.access import Form, Who
from ukc.desk.rendering import page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.errors import InputError
from ukc.quantities.feet import lengths_in

router = APIRouter()
_WIDE, _NARROW = 900, 320
_RIPPLE_M = 0.1


def _figures(status: GaugeStatus) -> list[float]:
    return [status.doubted_deficit_m, status.doubted_surplus_m, status.set_aside_residual_m or 0.0]


def _is_as_shown(status: GaugeStatus, shown: str) -> bool:
    """So that nobody clears a worse doubt, or vouches for another level, than the one that she read."""
    try:
        return all(
            abs(float(then) - now) <= _RIPPLE_M for then, now in zip(shown.split(), _figures(status), strict=True)
        )
    except ValueError:
        return False


def _page(request: Request, desk: Desk, errors: Mapping[str, list[str]] | None = None, **others: object) -> Response:
    port = desk.last_port
    with lengths_in(desk.units):
        shown = [
            {
                "status": each,
                "sentences": each.sentences(),
                "shown": " ".join(map(str, _figures(each))),
                "is_simulated": gauges.is_simulated(port, each.station),
                "is_own": gauges.posts_its_readings(port, each.station),
                "plots": gauges.gauge_plots(desk.office, port, each.station, _WIDE, _NARROW),
            }
            for each in gauges.gauge_statuses(desk.office, port)
            if port
        ]
    return page(
        request,
        "gauges",
        422 if errors else 200,
        gauges=shown,
        kept_days=gauges.KEPT_DAYS,
        upcoming=desk.rechecker().still_to_be_sailed(),
        errors=errors or {},
        **others,
    )


@router.get("/gauges")
def gauges_page(request: Request, desk: TheDesk) -> Response:
    return _page(request, desk)


@router.post("/gauges/doubt")
def clear_gauge_doubt(request: Request, desk: TheDesk, form: Form, account: Who) -> Response:
    values, port = texts(form), desk.port
    station = values.get("station", "")
    for status in gauges.gauge_statuses(desk.office, port):
        if status.station == station and not _is_as_shown(status, values.get("shown", "")):
            return _page(request, desk, {"": ["Nothing was done. The gauge has changed, so look at it again."]})
    if not values.get("reason"):
        return _page(request, desk, {"": ["Nothing was done. Say how you know what the water is doing."]})
    try:
        is_right = values.get("step") == "right"
        gauges.clear_doubt(
            desk.office, port, station, by=account.name, reason=values["reason"], gauge_is_right=is_right
        )
    except InputError as error:
        return _page(request, desk, {"": [f"Nothing was done. {each.cause} {each.fix}" for each in error.problems]})
    desk.mail_is_due.set()
    return see("/gauges")


@router.post("/gauges/token")
def set_gauge_token(request: Request, desk: TheDesk, form: Form) -> Response:
    values = texts(form)
    station, revoke = values.get("station", ""), values.get("step") == "revoke"
    secret = gauges.set_gauge_token(desk.office, desk.port, station, revoke=revoke)
    made = f"This is the token of the gauge at {station}. It is shown only once, and any earlier one has ended."
    return _page(request, desk, done=f"The gauge at {station} now has no token." if revoke else made, secret=secret)
