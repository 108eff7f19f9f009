"""The readings of each gauge, and what was last made of them. They are no part of the signed history."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from typing import NamedTuple

import sqlalchemy as sa

from ukc.archive.database import Database
from ukc.archive.schema import gauge_readings as readings, gauges
from ukc.engine.passage import DAY
from ukc.errors import BadValueError, InputError, Problem
from ukc.model.curves import TideCurve
from ukc.model.fields import plain_label
from ukc.port.ports import Port
from ukc.port.stations import find_named
from ukc.tides.gauge_checks import Sample
from ukc.tides.gauge_settings import GaugeSettings

KEPT_DAYS = 400
_SAMPLES = ("newest", "latest", "lowest", "highest", "doubted_low", "doubted_high", "dismissed_reading")


@dataclass(frozen=True)
class GaugedStation:
    key: str
    name: str
    settings: GaugeSettings
    chart_datum: str
    tide: TideCurve | None
    """None while its file cannot be read."""

    @property
    def identity(self) -> str:
        """What decides which water its readings tell of."""
        return json.dumps([self.chart_datum, self.settings.model_dump(mode="json", exclude={"stale_after"})])


def gauged_stations(port: Port | None) -> list[GaugedStation]:
    if port is None:
        return []
    form = port.form
    return [
        GaugedStation(
            json.dumps([plain_label(form.name), name]),
            name,
            each.gauge,
            form.chart_datum,
            port.stations.tides.get(name),
        )
        for name, each in form.tide_stations.items()
        if each.gauge
    ]


def gauged_station(port: Port | None, name: str | None) -> GaugedStation:
    """A port's only one need not be named."""
    known = {each.name: each for each in gauged_stations(port)}
    if not known:
        raise InputError(Problem("No tide station of the port has a gauge.", "Give one the key 'gauge'."))
    if name is None and len(known) > 1:
        raise InputError(
            Problem("Several stations have a gauge.", f"Name one of: {', '.join(known)}.", field="station")
        )
    try:
        return known[find_named(name, known, "station with a gauge named") if name is not None else next(iter(known))]
    except BadValueError as error:
        raise InputError(error.at(field="station")) from None


@dataclass
class GaugeState:
    identity: str = ""
    afresh_after: int = 0
    """Later readings are not compared with earlier ones: a person vouched for them, or the settings changed."""
    newest_at: int = 0
    newest_fault: str = ""
    latest: Sample | None = None
    """The newest good reading."""
    lowest: Sample | None = None
    highest: Sample | None = None
    doubted_low: Sample | None = None
    doubted_high: Sample | None = None
    replaced_at: int = 0
    """The time of the last reading that was fresh and good enough to replace what had been seen."""
    dismissed_low: float | None = None
    dismissed_high: float | None = None
    """The doubted residuals that a person has cleared."""
    dismissed_reading: Sample | None = None
    dismissed_as_stuck: bool = False
    """The newest reading that she saw. For some hours, the same fault raises no new doubt."""
    dismissed_at: float = 0
    newest: Sample | None = None
    """The newest reading that could be compared with the prediction, good or not."""
    cleared: str = ""
    """Who cleared a doubt since the newest good reading, when and why."""
    loss_cleared_at: float = 0
    """What a lost gauge showed before this is no longer in doubt."""
    fault: str = ""
    """Of the last reply, as a whole."""
    failures: int = 0
    next_poll: float = 0
    asked_to_wait_until: float = 0


class StoredReading(NamedTuple):
    at: int
    height: float | None
    """Above chart datum."""
    flag: str
    fault: str


def _state(written: str | None) -> GaugeState:
    data = json.loads(written or "{}")
    return GaugeState(**data | {name: Sample(*data[name]) for name in _SAMPLES if data.get(name)})


def states_of(database: Database, stations: list[GaugedStation]) -> list[GaugeState]:
    written: dict[str, str] = {}
    if stations and database.exists():
        with database.reading() as connection:
            written = {row.gauge: row.state for row in connection.execute(gauges.select())}
    return [_state(written.get(each.key)) for each in stations]


@contextmanager
def changing(database: Database, station: GaugedStation) -> Iterator[tuple[sa.Connection, GaugeState]]:
    """Its state, which is stored again at the end. No other worker changes it meanwhile."""
    its_row = gauges.c.gauge == station.key
    with database.writing() as connection:
        if (written := connection.scalar(sa.select(gauges.c.state).where(its_row))) is None:
            connection.execute(gauges.insert(), {"gauge": station.key, "state": "{}"})
        state = _state(written)
        if state.identity != station.identity:  # what was seen still stands, until a good reading replaces it
            state.identity, state.afresh_after = station.identity, state.newest_at
            state.fault, state.failures, state.next_poll, state.asked_to_wait_until = "", 0, 0, 0
        yield connection, state
        connection.execute(gauges.update().where(its_row).values(state=json.dumps(asdict(state))))


def readings_between(
    connection: sa.Connection, station: GaugedStation, start: float, end: float
) -> list[StoredReading]:
    query = sa.select(*(readings.c[name] for name in StoredReading._fields)).order_by(readings.c.at)
    found = connection.execute(
        query.where(readings.c.gauge == station.key, readings.c.at.between(int(start), int(end)))
    )
    return [StoredReading(*row) for row in found]


def stored_readings(database: Database, station: GaugedStation, start: float, end: float) -> list[StoredReading]:
    if not database.exists():
        return []
    with database.reading() as connection:
        return readings_between(connection, station, start, end)


def last_good_time(connection: sa.Connection, station: GaugedStation, start: float, end: float) -> int | None:
    query = sa.select(sa.func.max(readings.c.at)).where(readings.c.gauge == station.key, readings.c.fault == "")
    found: int | None = connection.scalar(query.where(readings.c.at.between(int(start), int(end))))
    return found


def put_readings(connection: sa.Connection, station: GaugedStation, changed: list[StoredReading]) -> None:
    if rows := [{"gauge": station.key, **each._asdict()} for each in changed]:
        is_the_same = (readings.c.gauge == station.key) & (readings.c.at == sa.bindparam("its_time"))
        connection.execute(readings.delete().where(is_the_same), [{"its_time": each.at} for each in changed])
        connection.execute(readings.insert(), rows)


def drop_old_readings(connection: sa.Connection, now: float) -> None:
    """Of every gauge, even one that the port no longer has."""
    connection.execute(readings.delete().where(readings.c.at < int(now) - int(KEPT_DAYS * DAY)))
