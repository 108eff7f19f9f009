"""The day's weather: entering it, and counting it in an assessment."""

from collections.abc import Mapping

from ukc.api.plans import PreparedTransit, TransitPlan, loaded
from ukc.errors import ConflictError, Problem
from ukc.office import weather
from ukc.office.issuing import Office
from ukc.office.weather import USUAL_HOURS as USUAL_HOURS, DaysWeather as DaysWeather
from ukc.port.ports import Port


def enter_weather(office: Office, port: Port | None, typed: Mapping[str, str], by: str) -> DaysWeather:
    if port is None:
        raise ConflictError(Problem("The weather is entered for a port, and there is none yet.", "Set it up first."))
    return weather.enter_weather(office.archive.database, port.name, typed, by)


def weather_entries(office: Office, port: Port | None, most: int) -> list[DaysWeather]:
    return weather.weather_entries(office.archive.database, port.name, most) if port else []


def last_weather(office: Office, port: Port | None) -> DaysWeather | None:
    return weather.last_weather(office.archive.database, port.name) if port else None


def counting_the_days_weather(office: Office, plan: TransitPlan) -> PreparedTransit:
    """And the gauges, as they read now."""
    prepared = loaded(plan).on_the_gauges(office.archive.database)
    return prepared.in_weather(last_weather(office, prepared.port))
