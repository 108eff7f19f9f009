"""The day's weather, in words and in the fields of a form."""

import time
from collections.abc import Mapping
from datetime import tzinfo

from ukc.api.weather import DaysWeather
from ukc.desk.fields import Field, length_as_typed
from ukc.desk.transit_form import IN_SI
from ukc.quantities.feet import lengths_in
from ukc.quantities.figures import figure
from ukc.quantities.times import moment_at, written

FIELDS = (
    Field("wind_speed", "Wind", "kn"),
    Field("wave_height", "Significant wave height", "m"),
    Field("swell_height", "Swell", "m"),
    Field("visibility", "Visibility", "NM"),
    Field("surge", "Surge; negative below prediction", "m"),
)


def is_in_force(weather: DaysWeather | None) -> bool:
    return weather is not None and not weather.is_blank and time.time() < weather.lapses


def weather_as_typed(weather: DaysWeather, units: str) -> dict[str, str]:
    return {
        each.name: length_as_typed(value, units) if each.unit == "m" else f"{value / IN_SI[each.unit]:.10g}"
        for each in FIELDS
        if (value := getattr(weather, each.name)) is not None
    }


def filled_with(weather: DaysWeather | None, values: Mapping[str, str], units: str) -> dict[str, str]:
    """A transit's form. The surge is left out, since one that is typed there can earn her water."""
    typed = weather_as_typed(weather, units) if weather and is_in_force(weather) else {}
    return {f"weather.{name}": text for name, text in typed.items() if name != "surge"} | dict(values)


def weather_in_words(weather: DaysWeather, units: str) -> str:
    parts = []
    with lengths_in(units):
        if weather.wind_speed is not None:
            parts.append(f"wind {figure(weather.wind_speed, 'm/s', 'up', 0)}")
        for name, height in (("waves", weather.wave_height), ("swell", weather.swell_height)):
            if height is not None:
                parts.append(f"{name} {figure(height, 'm', 'up')}")
        if weather.visibility is not None:
            parts.append(f"visibility {figure(weather.visibility / IN_SI['NM'], '', 'down')} NM")
        if weather.surge:
            parts.append(f"water {figure(abs(weather.surge))} {'above' if weather.surge > 0 else 'BELOW'} prediction")
        elif weather.surge == 0:
            parts.append("water as predicted")
    text = ", ".join(parts) or "nothing"
    return f"{text[0].upper()}{text[1:]}."


def who_and_when(weather: DaysWeather, zone: tzinfo) -> str:
    entered, lapses = (written(moment_at(each, zone)) for each in (weather.at, weather.lapses))
    verb = "lapses" if time.time() < weather.lapses else "lapsed"
    return f"Entered by {weather.by} at {entered}. It {verb} at {lapses}."


def weather_summary(weather: DaysWeather | None, units: str, zone: tzinfo) -> dict[str, object]:
    """For the top of a page."""
    if weather is None or weather.is_blank:
        return {"is_in_force": False, "words": "None has been entered.", "source": ""}
    if not is_in_force(weather):
        return {"is_in_force": False, "words": "It has lapsed.", "source": who_and_when(weather, zone)}
    return {"is_in_force": True, "words": weather_in_words(weather, units), "source": who_and_when(weather, zone)}
