"""Loads a transit, and answers questions about it. Nothing here stores anything."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ukc.engine import limits, windows
from ukc.engine.advice import AssessedTransit as AssessedTransit, assess_in_full
from ukc.engine.assess import departure_of
from ukc.engine.gauge_words import gauges_of
from ukc.engine.results import (
    APPROVED as APPROVED,
    Assessment as Assessment,
    DraughtLimit as DraughtLimit,
    SpeedLimit as SpeedLimit,
    Window as Window,
)
from ukc.engine.rulebook import Rulebook
from ukc.engine.windows import Progress as Progress
from ukc.errors import BadValueError, InputError
from ukc.model.ship import Draughts, Ship
from ukc.model.transit import Transit
from ukc.plugins.catalogue import check_unchanged, installed_catalogue
from ukc.port.likely_slips import likely_slips
from ukc.port.ports import Port, read_port
from ukc.port.transits import needs_a_port, read_transit
from ukc.quantities.feet import lengths_in
from ukc.quantities.spelling import plain_key
from ukc.quantities.times import read_moment, read_period
from ukc.reading.stored_files import AnyPath
from ukc.reading.yaml_files import ParsedFile, read_yaml

if TYPE_CHECKING:
    from ukc.archive.database import Database
    from ukc.office.weather import DaysWeather

PathLike: TypeAlias = str | os.PathLike[str]
Time: TypeAlias = datetime | str


class TransitPlan:
    """A transit with its ship, port, policies and tides read in, from `load_transit`. Pass it to other functions."""


class PreparedTransit(TransitPlan):
    """What stands behind every TransitPlan. It is a class of its own so that none of this is public."""

    def __init__(self, transit: Transit, port: Port | None, own_files: Sequence[AnyPath] = ()) -> None:
        self.transit, self.port, self.own_files = transit, port, own_files
        self._as_given = transit
        self._weather: DaysWeather | None = None

    def __repr__(self) -> str:
        return f"<TransitPlan of {self.transit.ship.name}>"

    @cached_property
    def rulebook(self) -> Rulebook:
        rulebook = Rulebook.of(self.transit, installed_catalogue())
        check_unchanged(rulebook.plugins)
        return rulebook

    @cached_property
    def assessed(self) -> AssessedTransit:
        route = self.port.routes.get(self.transit.route or "", []) if self.port else []
        return assess_in_full(self.transit, self.rulebook, {leg.name: leg.speed for leg in route})

    def in_weather(self, weather: "DaysWeather | None") -> "PreparedTransit":
        """It replaces any weather that was counted before."""
        if weather == self._weather:
            return self
        from ukc.office.weather import in_the_days_weather

        plan = PreparedTransit(in_the_days_weather(self._as_given, weather), self.port, self.own_files)
        plan._as_given, plan._weather = self._as_given, weather
        return plan

    def on_the_gauges(self, database: "Database") -> "PreparedTransit":
        """As they read now. It replaces any readings that were counted before."""
        if not self.has_gauges:
            return self
        from ukc.office.gauges.counting import gauges_now, on_the_gauges

        transit = on_the_gauges(self._as_given, gauges_now(database, self.port))
        if gauges_of(transit) == gauges_of(self._as_given):
            return self
        return PreparedTransit(transit, self.port, self.own_files).in_weather(self._weather)

    @property
    def has_gauges(self) -> bool:
        return bool(gauges_of(self.transit))

    def by_weather(self, start: float, end: float) -> list[tuple["PreparedTransit", float, float]]:
        """The period in parts, each with the transit for departures in it: the day's weather counts until it lapses."""
        if self._weather is None:
            return [(self, start, end)]
        from ukc.office.weather import whenever_she_sails

        plain = PreparedTransit(self._as_given, self.port)
        first, last = max(start, self._weather.counts_from), min(end, self._weather.lapses)
        if self._weather.is_blank or first > last:
            return [(plain, start, end)]
        exposed = PreparedTransit(whenever_she_sails(self._as_given, self._weather), self.port)
        parts = [(plain, start, first - 1), (exposed, first, last), (plain, last + 1, end)]
        return [each for each in parts if each[1] <= each[2]]

    def find_windows(self, start: float, end: float, progress: Progress | None = None) -> list[Window]:
        return [
            window
            for plan, first, last in self.by_weather(start, end)
            for window in windows.find_windows(plan.transit, plan.rulebook, first, last, progress)
        ]

    def deepest_on_each_tide(self, start: float, end: float, progress: Progress | None = None) -> list[DraughtLimit]:
        return [
            limit
            for plan, first, last in self.by_weather(start, end)
            for limit in limits.deepest_on_each_tide(plan.transit, plan.rulebook, first, last, progress)
        ]

    def period(self, start: Time, end: Time) -> tuple[float, float]:
        first, last = read_period(start, end, self.transit.zone if self.port else None)
        assert first and last
        return first.timestamp(), last.timestamp()


TransitSource: TypeAlias = TransitPlan | PathLike | Mapping[str, Any]


def load_transit(
    source: PathLike | Mapping[str, Any], *, port: PathLike | None = None, departure: Time | None = None
) -> TransitPlan:
    """Reads a transit file, or the same keys as a mapping, whose paths start from the current folder.

    `port` is for a transit that names none; without it, one that needs a port gets the register's. `departure`
    replaces its own.
    """
    return loaded(source, port, departure, timed=False)


def loaded(
    source: TransitSource,
    port: PathLike | None = None,
    departure: Time | None = None,
    *,
    timed: bool = True,
    home: PathLike | None = None,
) -> PreparedTransit:
    """Unless `timed`, the departure may be left out."""
    if isinstance(source, TransitPlan):
        assert isinstance(source, PreparedTransit)
        return source
    if isinstance(source, Mapping):
        document, folder = ParsedFile(None, dict(source)), Path()
    else:
        document, folder = read_yaml(Path(source)), Path(source).parent
    if departure is not None and isinstance(document.data, dict):
        try:
            moment = read_moment(departure)
        except BadValueError as error:
            raise InputError(error.at(field="departure")) from None
        others = {key: value for key, value in document.data.items() if plain_key(key) != "departure"}
        document.data = others | {"departure": moment}
    catalogue = installed_catalogue()
    given_port = None if port is None else read_port(Path(port), catalogue)
    weather = None
    if given_port is None and needs_a_port(document.data):
        given_port, weather = port_in_the_register(home)
    plan = PreparedTransit(*read_transit(document, folder, catalogue, given_port, timed=timed)).in_weather(weather)
    if not plan.has_gauges:
        return plan
    with archive_at(home) as database:
        return plan.on_the_gauges(database)


@contextmanager
def archive_at(home: PathLike | None = None) -> "Iterator[Database]":
    """For reading the gauges, where nothing is signed."""
    from ukc.archive.database import Database, database_url
    from ukc.office.home import home_folder

    with closing(Database(database_url(home_folder(home)))) as database:
        yield database


def port_in_the_register(home: PathLike | None = None) -> "tuple[Port | None, DaysWeather | None]":
    """With the last weather that was entered for it."""
    from ukc.office.home import home_folder
    from ukc.office.register import open_register  # a transit with its own files need not wait for a database
    from ukc.office.weather import last_weather

    register = open_register(home_folder(home))
    try:
        port = register.current()
        return port, last_weather(register.database, port.name) if port else None
    finally:
        register.close()


def load_request(data: Any, port: Port | None, *, timed: bool = True) -> TransitPlan:
    """A transit from someone else's computer, which may name no file on this one."""
    return PreparedTransit(*read_transit(ParsedFile(None, data), None, installed_catalogue(), port, timed=timed))


def usual_draughts(port: Port | None, ship: str) -> dict[str, float]:
    """By their marks. It is empty unless the port's file of her has some."""
    with suppress(BadValueError, InputError):
        if port and ship and (on_file := port.ships.find(ship).get("draught")):
            return {mark: metres for mark, metres in Draughts.model_validate(on_file) if metres}
    return {}


def ship_at_draught(plan: TransitPlan, deepest: float) -> Ship:
    """As the search for the deepest draught loads her."""
    return loaded(plan).transit.ship.at_draught(deepest)


def slips_in(plan: TransitPlan) -> list[str]:
    """What a person should confirm before she is assessed."""
    transit, port = loaded(plan).transit, loaded(plan).port
    usual = usual_draughts(port, transit.ship.name)
    with lengths_in(transit.units):
        return [*likely_slips(transit.ship, max(usual.values(), default=None))]


def units_of(plan: TransitPlan) -> str:
    """Those in which her port shows lengths."""
    return loaded(plan).transit.units


def assessed(transit: TransitSource) -> AssessedTransit:
    """The assessment with the transit that it is of, to show them together."""
    return loaded(transit).assessed


def assess(transit: TransitSource) -> Assessment:
    """The verdict and all that it rests on."""
    return loaded(transit).assessed.assessment


def find_windows(transit: TransitSource, start: Time, end: Time, *, progress: Progress | None = None) -> list[Window]:
    """Every approved departure in a period, to the minute."""
    plan = loaded(transit, timed=False)
    return plan.find_windows(*plan.period(start, end), progress)


def max_draught(transit: TransitSource) -> DraughtLimit:
    """The deepest approved draught at her departure, to the centimetre. She keeps her trim and block coefficient."""
    plan = loaded(transit)
    return limits.deepest_draught(plan.transit, plan.rulebook, np.array([departure_of(plan.transit)]))


def max_draught_by_tide(
    transit: TransitSource, start: Time, end: Time, *, progress: Progress | None = None
) -> list[DraughtLimit]:
    """The deepest approved draught on each tide in a period, and the departure that allows it."""
    plan = loaded(transit, timed=False)
    return plan.deepest_on_each_tide(*plan.period(start, end), progress)


def max_speed(transit: TransitSource) -> list[SpeedLimit]:
    """Speeds for the legs that are approved together, of which none can be 0.1 kn higher."""
    plan = loaded(transit)
    return limits.fastest_speeds(plan.transit, plan.rulebook)
