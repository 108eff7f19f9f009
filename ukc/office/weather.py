"""The day's weather and surge, which are entered once for the port. They can make a transit worse, never better."""

import json
import time
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Annotated

import sqlalchemy as sa

from ukc.archive.database import Database
from ukc.archive.schema import weather as stored
from ukc.engine.passage import DAY, HOUR, MINUTE
from ukc.engine.windows import HOLDS_AT_MOST
from ukc.model.curves import TideCurve
from ukc.model.fields import count, plain_label
from ukc.model.leg import Leg, Weather, worst_weather
from ukc.model.transit import Transit
from ukc.model.validation import validated
from ukc.quantities.times import moment_at, written
from ukc.tides.options import Surge

USUAL_HOURS = 12
_ENTRIES_KEPT = 1000
_OF_THE_SEA = ("wave_height", "swell_height")


class _Form(Weather):
    surge: Surge | None = None
    hours: Annotated[int, count(1, 24)] = USUAL_HOURS


@dataclass(frozen=True)
class DaysWeather:
    """In SI. None is for what was not entered."""

    by: str
    at: int
    lapses: int
    wind_speed: float | None
    wave_height: float | None
    swell_height: float | None
    visibility: float | None
    surge: float | None

    @property
    def is_blank(self) -> bool:
        return self.surge is None and all(getattr(self, name) is None for name in Weather.model_fields)

    @property
    def counts_from(self) -> float:
        """A ship that left before it was entered may still be under way."""
        return self.at - 2 * DAY

    def covers(self, departure: float) -> bool:
        """Even once it has lapsed, so that a flag does not vanish because nobody entered anything newer."""
        return not self.is_blank and self.counts_from <= departure <= self.lapses

    def on(self, leg: Leg, name: str) -> float | None:
        value: float | None = getattr(self, name)
        return 0.0 if value is not None and leg.sheltered and name in _OF_THE_SEA else value


def enter_weather(database: Database, port: str, typed: Mapping[str, str], by: str) -> DaysWeather:
    """It replaces the whole of the entry before it."""
    form, now = validated(_Form, dict(typed)), int(time.time())
    values = {name: getattr(form, name) for name in (*Weather.model_fields, "surge")}
    entered = DaysWeather(by, now, now + round(form.hours * HOUR), **values)
    with database.writing() as connection:
        number = (connection.scalar(sa.select(sa.func.max(stored.c.number))) or 0) + 1
        connection.execute(stored.delete().where(stored.c.number <= number - _ENTRIES_KEPT))
        row = {"number": number, "port": plain_label(port), "content": json.dumps(asdict(entered))}
        connection.execute(stored.insert(), row)
    return entered


def weather_entries(database: Database, port: str, most: int) -> list[DaysWeather]:
    """Newest first."""
    if not database.exists():
        return []
    query = sa.select(stored.c.content).where(stored.c.port == plain_label(port)).order_by(stored.c.number.desc())
    with database.reading() as connection:
        return [DaysWeather(**json.loads(each)) for each in connection.scalars(query.limit(most))]


def last_weather(database: Database, port: str) -> DaysWeather | None:
    return next(iter(weather_entries(database, port, 1)), None)


def in_the_days_weather(transit: Transit, weather: DaysWeather | None) -> Transit:
    """If she departs after it lapses, it does not count, but her window must not reach back into it."""
    if weather is None or transit.departure is None:
        return transit
    departure = transit.departure.timestamp()
    if weather.covers(departure):
        return whenever_she_sails(transit, weather)
    if weather.lapses < departure <= weather.lapses + HOLDS_AT_MOST and _is_worse_than_hers(weather, transit):
        return transit.changed(earliest_departure=moment_at((weather.lapses // MINUTE + 1) * MINUTE, transit.zone))
    return transit


def _is_worse_than_hers(weather: DaysWeather, transit: Transit) -> bool:
    in_it = whenever_she_sails(transit, weather)
    is_corrected = (tide.corrections != in_it.tides[key].corrections for key, tide in transit.tides.items())
    return in_it.legs != transit.legs or any(is_corrected)


def whenever_she_sails(transit: Transit, weather: DaysWeather) -> Transit:
    """Of her own weather and the day's, the worse counts."""

    def exposed(leg: Leg) -> Leg:
        worst = {e: worst_weather(e, (getattr(leg, e), weather.on(leg, e))) for e in Weather.model_fields}
        return leg.model_copy(update=worst)

    surge = weather.surge
    return transit.changed(
        legs=[*map(exposed, transit.legs)],
        tides={key: tide if surge is None else _with_surge(tide, surge) for key, tide in transit.tides.items()},
        days_weather=f"entered by {weather.by} at {written(moment_at(weather.at, transit.zone))}",
    )


def _with_surge(tide: TideCurve, surge: float) -> TideCurve:
    """Her own surge, a gauge reading and the day's surge all tell of the same water, so they are not added up."""
    deficit = sum(min(each.metres, 0.0) for each in tide.corrections if each.source in ("transit", "day"))
    further = min(surge - deficit, 0.0)
    corrections = []
    for each in tide.corrections:
        if each.source == "gauge":
            corrections.append(each.model_copy(update={"station_deficit": each.station_deficit + further}))
        elif each.source == "transit" and each.metres > max(surge, 0.0):
            # It still counts overhead, but under the keel she earns no more than the day's.
            corrections.append(each.model_copy(update={"source": "port"}))
            if surge > 0:
                corrections.append(each.model_copy(update={"metres": surge}))
        elif not (further and each.source != "port" and each.metres < 0):
            corrections.append(each)
    corrected = tide.changed(corrections=corrections)
    is_higher = surge > max([0.0, *(each.metres for each in corrections if each.source == "day")])
    return corrected.corrected("day", surge) if further or is_higher else corrected
