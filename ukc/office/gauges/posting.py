"""The port's own gauge posts its readings. Its token is no account's, so it can do nothing else."""

import secrets
from typing import Annotated, Any

import sqlalchemy as sa
from pydantic import BeforeValidator, Field

from ukc.archive.database import Database
from ukc.archive.schema import gauges
from ukc.errors import BadValueError, InputError, Problem
from ukc.model.base import Model
from ukc.model.fields import Moment, Name
from ukc.model.validation import validated
from ukc.office.gauges import store
from ukc.office.gauges.intake import MOST_READINGS, ReplyError, take_in
from ukc.office.gauges.store import GaugedStation, StoredReading
from ukc.plugins.gauge_source import OWN_GAUGE, GaugeReading, GaugeReply
from ukc.port.ports import Port
from ukc.record.signing import sha256


def _a_number(value: Any) -> Any:
    if isinstance(value, bool) or not isinstance(value, int | float | None) or (value and not abs(value) < 1e9):
        raise BadValueError("This is not a number.", "Send the height in metres, or null if there is none.")
    return value


class PostedReading(Model):
    at: Moment = Field(description="when it was read, with the zone")
    height_m: Annotated[float | None, BeforeValidator(_a_number)] = Field(description="null if there is none")
    flag: Annotated[Name | None, BeforeValidator(lambda text: text or None)] = Field(
        None, description="why the gauge itself doubts it, if it does"
    )


class PostedReadings(Model):
    station: Name | None = Field(None, description="the gauge's id, or else its station's name; it is checked")
    datum: Name = Field(description="what the heights are above; it is checked")
    readings: list[PostedReading] = Field(min_length=1, max_length=MOST_READINGS)


def _digest(secret: str) -> str:
    return sha256(secret.encode(errors="replace"))


def set_token(database: Database, station: GaugedStation, *, revoke: bool = False) -> str:
    """Its secret, which cannot be had again. Any earlier token of that gauge ends."""
    if station.settings.source != OWN_GAUGE and not revoke:
        cause = f"The gauge at {station.name} is {station.settings.in_words}, so it posts nothing."
        raise InputError(Problem(cause, f"A token is for a gauge whose source is '{OWN_GAUGE}'.", field="station"))
    secret = "" if revoke else f"ukc_gauge_{secrets.token_urlsafe(32)}"
    with store.changing(database, station) as (connection, _):
        its_row = gauges.update().where(gauges.c.gauge == station.key)
        connection.execute(its_row.values(token_sha256=_digest(secret) if secret else None))
    return secret


def holder_of(database: Database, port: Port | None, secret: str) -> GaugedStation | None:
    if not (secret and database.exists()):
        return None
    with database.reading() as connection:
        key = connection.scalar(sa.select(gauges.c.gauge).where(gauges.c.token_sha256 == _digest(secret)))
    return next((e for e in store.gauged_stations(port) if e.key == key and e.settings.source == OWN_GAUGE), None)


def take_in_posted(database: Database, station: GaugedStation, data: dict[str, Any]) -> list[StoredReading]:
    posted = validated(PostedReadings, data)
    readings = [GaugeReading(each.at, each.height_m, each.flag or "") for each in posted.readings]
    named = posted.station
    if named is None or named.casefold() == station.name.casefold():
        named = station.settings.station or station.name
    try:
        return take_in(database, station, GaugeReply(station=named, datum=posted.datum, readings=readings))
    except ReplyError as error:
        raise InputError(Problem(str(error), "None was used. Check the gauge, and its settings in the port.")) from None
