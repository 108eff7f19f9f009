"""What transit and port files hold, before the files that they name are read in."""

from typing import Annotated, Any

from pydantic import Field

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model
from ukc.model.facts import FactsGiven
from ukc.model.fields import (
    Direction,
    FilePath,
    LatitudeAndLongitude,
    Level,
    Moment,
    Name,
    OneOrMany,
    Speed,
    Tugs,
    Units,
    YesNo,
    ZoneName,
    plain_label,
)
from ukc.model.leg import MOST_LEGS, CurrentRate, Waterway, Weather, speed_conflicts, water_conflicts
from ukc.model.ship import Ship
from ukc.port.notices import MOST_NOTICES, Notice
from ukc.quantities.feet import METRES
from ukc.tides.gauge_settings import GaugeSettings
from ukc.tides.options import SeriesOptions, Surge, TideStation

_WITHDRAWN = "true if its own file is not to be relied on; only what was accepted since then counts"
PolicyNames = Annotated[list[FilePath], OneOrMany, Field(max_length=20)]


def _is_file_name(text: str) -> bool:
    return text.lower().endswith((".csv", ".tsv", ".txt", ".xlsx", ".json", ".xml"))


class TideForm(TideStation):
    station: Name | None = Field(
        None, description="one of the port's tide stations; or, beside a file, one of the stations in it"
    )

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        return {"file" if _is_file_name(value) else "station": value} if isinstance(value, str) else value

    def check_source(self) -> Conflicts:
        if self.station is None or self.file:
            yield from super().check_source()
        elif self.model_fields_set - {"station"}:
            yield Conflict(("station",), "A station of the port takes no other keys here.", "Remove the others.")


class CurrentForm(SeriesOptions):
    rate: CurrentRate | None = Field(None, description="in place of a file: a steady rate")
    station: Name | None = Field(
        None, description="one of the port's current stations; or, beside a file, one of the stations in it"
    )

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        if not isinstance(value, str | int | float):
            return value
        text = str(value)
        return {"file" if _is_file_name(text) else "station" if text[:1].isalpha() else "rate": value}

    def check_source(self) -> Conflicts:
        if (self.rate is None) == (self.file is None and self.station is None):
            yield Conflict((), "A current needs one of a rate, a station and a file.", "Write, say, '-1.5 kn'.")


class LegForm(Waterway):
    speed: Speed | None = Field(None, description="the speed through the water; in a port file, the usual one")
    tide: TideForm | None = Field(None, description="a tide file, or one of the port's stations")
    current: CurrentForm | None = Field(
        None, description="a rate, file or station; positive with the ship, and in a port file positive inbound"
    )
    cross_current: CurrentForm | None = Field(
        None, description="a rate, file or station across the track, for rules that depend on it; its sign is ignored"
    )

    def check_water(self) -> Conflicts:
        yield from water_conflicts(self.water_level, self.tide)

    def check_berth_speed(self) -> Conflicts:
        if self.speed is not None:
            yield from speed_conflicts(self, self.speed)


Legs = Annotated[list[LegForm], Field(min_length=1, max_length=MOST_LEGS)]


class RouteForm(Model):
    legs: Legs | None = Field(None, description="in order inbound; an outbound ship sails them in reverse")
    file: FilePath | None = Field(None, description="in place of legs: a file that lists them")
    outline: FilePath | None = Field(None, description="the coast and depths for its map; 'ukc route survey' writes it")

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        return {"file" if isinstance(value, str) else "legs": value}

    def check_source(self) -> Conflicts:
        if (self.legs is None) == (self.file is None):
            yield Conflict((), "A route needs either its legs or a file that lists them.", "Give 'legs:'.")

    def check_names(self) -> Conflicts:
        seen = set()
        for index, leg in enumerate(self.legs or ()):
            if leg.name.casefold() in seen:
                yield Conflict(("legs", index, "name"), "Another leg has this name.", "Give each its own.")
            seen.add(leg.name.casefold())


class PortsTide(TideStation):
    gauge: GaugeSettings | None = Field(None, description="its live gauge, such as 'noaa 8443970' or 'own'")
    withdrawn: YesNo = Field(False, description=_WITHDRAWN)

    def check_withdrawn(self) -> Conflicts:
        if self.withdrawn and self.follows:
            yield Conflict(("withdrawn",), "This is about a file, and this station follows another.", "Remove it.")


class PortsCurrent(SeriesOptions):
    withdrawn: YesNo = Field(False, description=_WITHDRAWN)


class PortForm(Model):
    name: Name = Field(description="the port's name, as reports print it")
    timezone: ZoneName = Field(description="its time zone, such as Europe/London")
    chart_datum: Name = Field(description="the datum of its charts, such as LAT or MLLW")
    units: Units = Field(
        METRES, description="feet, if its forms, tables and reports are in feet and inches; or else metres"
    )
    position: LatitudeAndLongitude | None = Field(
        None, description="its latitude and longitude, for rules on daylight, such as 50.10 -5.05"
    )
    policies: PolicyNames = Field(min_length=1, description="its policies: paths, or the names of shipped ones")
    tide_stations: dict[Name, PortsTide] = Field({}, description="its tide stations, by name")
    current_stations: dict[Name, PortsCurrent] = Field({}, description="its currents, by name; positive inbound")
    routes: dict[Name, RouteForm] = Field({}, description="its routes, by name")
    notices: list[Notice] = Field([], max_length=MOST_NOTICES, description="its shoals, closures and speed limits")
    zones: list[Name] = Field([], description="zones that only its policies name, or that only its routes do")
    ships: FilePath | None = Field(None, description="a folder of ship files, which can then be named by ship")
    logo: FilePath | None = Field(None, description="a PNG, JPEG or SVG for its reports")
    templates: FilePath | None = Field(None, description="a folder of templates that replace ukc's own")

    def check_notices(self) -> Conflicts:
        seen = set()
        for index, notice in enumerate(self.notices):
            if (key := (plain_label(notice.name), plain_label(notice.leg))) in seen:
                yield Conflict(("notices", index, "name"), "Another notice for this leg has this name.", "Rename one.")
            seen.add(key)


class Observation(Model):
    at: Moment = Field(description="when the gauge was read, with the zone")
    height: Level = Field(description="what it read, above chart datum")
    station: Name | None = Field(None, description="where, if the transit uses several stations")


class TransitForm(Model):
    ship: Ship = Field(description="the ship, a ship file, or {file: ..., draught: ...} for another loading of it")
    port: FilePath | None = Field(None, description="a port file")
    route: Name | None = Field(None, description="one of the port's routes, in place of legs")
    direction: Direction | None = Field(None, description="inbound or outbound")
    departure: Moment | None = Field(None, description="when she enters the first leg, with the zone")
    legs: Legs | None = Field(None, description="the legs, in the order sailed")
    speed: Speed | None = Field(None, description="the speed through the water wherever no other is given")
    speeds: dict[Name, Speed] = Field({}, description="the speed on each leg, by the leg's name")
    policy: PolicyNames = Field([], description="policies, on top of the port's: paths, or the names of shipped ones")
    chart_datum: Name | None = Field(None, description="without a port file: the datum of the depths")
    position: LatitudeAndLongitude | None = Field(
        None, description="where no port file gives it: for rules on daylight"
    )
    weather: Weather = Field(
        default_factory=Weather.model_construct, description="wind, waves, swell and visibility on every leg"
    )
    cross_current: CurrentRate | None = Field(None, description="a rate across the track on every leg")
    tugs: Tugs | None = Field(None, description="how many tugs attend her wherever a rule asks for them")
    facts: FactsGiven = Field(
        {}, description="answers to what policies ask of this voyage; they replace the ship's own"
    )
    surge: Surge | None = Field(None, description="the water above prediction at her departure; negative if below")
    observed: Observation | None = Field(None, description="a gauge reading, which is compared with the prediction")

    def check_passage(self) -> Conflicts:
        if self.legs is None and self.route is None:
            yield Conflict((), "This transit has no legs.", "Add 'legs:', or 'port:' and 'route:'.")
        if self.legs is not None and self.route is not None:
            yield Conflict(("route",), "This transit has both legs and a route.", "Remove one.")

    def check_direction(self) -> Conflicts:
        if self.route is not None and self.direction is None:
            yield Conflict(("route",), "A route needs a direction.", "Add 'direction: inbound' or 'outbound'.")

    def check_one_correction(self) -> Conflicts:
        if self.surge is not None and self.observed is not None:
            yield Conflict(("surge",), "An observed height already includes the surge.", "Remove one.")
