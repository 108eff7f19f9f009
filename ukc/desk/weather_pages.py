"""Entering the day's weather and surge."""

from collections.abc import Mapping

from fastapi import APIRouter, Request, Response

from ukc.api import weather
from ukc.desk.access import Form, Who
from ukc.desk.fields import in_units
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.desk.transit_form import units_of_a_form
from ukc.desk.weather_form import FIELDS, is_in_force, weather_as_typed, weather_in_words, who_and_when
from ukc.errors import InputError
from ukc.quantities.feet import lengths_in
from ukc.quantities.measures import with_unit

router = APIRouter()
_ENTRIES_SHOWN = 10


def _page(request: Request, desk: Desk, values: Mapping[str, str], errors: dict[str, list[str]]) -> Response:
    port = desk.last_port
    entries, units = weather.weather_entries(desk.office, port, _ENTRIES_SHOWN), units_of_a_form(values, port)
    if not values and entries and is_in_force(entries[0]):
        values = weather_as_typed(entries[0], units)
    return page(
        request,
        "weather",
        422 if errors else 200,
        has_port=port is not None,
        fields=in_units(FIELDS, units),
        units=units,
        values={"hours": str(weather.USUAL_HOURS), **values},
        errors=errors,
        entries=[(weather_in_words(each, desk.units), who_and_when(each, desk.zone)) for each in entries],
    )


@router.get("/weather")
def weather_page(request: Request, desk: TheDesk) -> Response:
    return _page(request, desk, {}, {})


@router.post("/weather")
def enter_weather(request: Request, desk: TheDesk, form: Form, account: Who) -> Response:
    values, port = texts(form), desk.last_port
    fields = in_units(FIELDS, units_of_a_form(values, port))
    typed = {each.name: with_unit(values[each.name], each.unit) for each in fields if values.get(each.name)}
    if values.get("hours"):
        typed["hours"] = values["hours"]
    try:
        with lengths_in(units_of_a_form(values, port)):  # for the errors
            weather.enter_weather(desk.office, port, typed, account.name)
    except InputError as error:
        return _page(request, desk, values, by_field(error.problems, ("hours", *(each.name for each in FIELDS))))
    desk.mail_is_due.set()
    return see("/")
