"""A whole transit, with every file that it named read in. It needs nothing else to be assessed."""

from datetime import tzinfo
from typing import Self

from pydantic import Field, InstanceOf
from pydantic.json_schema import SkipJsonSchema

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model
from ukc.model.curves import Curve, TideCurve
from ukc.model.facts import FactsGiven
from ukc.model.fields import Direction, LatitudeAndLongitude, Level, Moment, Name, Prose, Units, ZoneName
from ukc.model.leg import MOST_LEGS, Leg
from ukc.model.outlines import Outline
from ukc.model.policy import Policy
from ukc.model.ship import Ship
from ukc.quantities.feet import METRES
from ukc.quantities.times import read_zone


class Transit(Model):
    ship: Ship
    port: Name | None = None
    chart_datum: Name | None = None
    timezone: ZoneName
    units: Units = METRES
    """Those in which lengths are shown to people."""
    position: LatitudeAndLongitude | None = None
    route: Name | None = None
    direction: Direction | None = None
    departure: Moment | None = None
    legs: list[Leg] = Field(min_length=1, max_length=MOST_LEGS)
    tides: dict[str, TideCurve] = {}
    tide_correction: Level | None = None
    """The transit's own surge or observed difference. It is among the corrections of each tide."""
    days_weather: Prose | None = None
    """Who entered the port's weather for the day, and when, if it was counted."""
    earliest_departure: Moment | None = None
    """No approval reaches back before it. It is when worse weather than hers lapses."""
    currents: dict[str, Curve] = {}
    """Each is positive when it is with the ship."""
    policies: list[Policy] = Field(min_length=1)
    """Each lists its formulas in full, so that a later default set does not change the meaning."""
    facts: FactsGiven = {}
    """They come before the ship's own."""
    passed_over: list[Prose] = []
    """The titles and columns of its table of traffic that were not used."""
    outline: SkipJsonSchema[InstanceOf[Outline] | None] = Field(None, exclude=True)
    """For the map alone, so no record holds it."""

    @property
    def zone(self) -> tzinfo:
        return read_zone(self.timezone)

    @property
    def is_tidal(self) -> bool:
        return bool(self.tides or self.currents)

    @property
    def all_facts(self) -> dict[str, str]:
        return self.ship.facts | self.facts

    def changed(self, **changes: object) -> Self:
        return self.model_copy(update=changes)

    def check_curves(self) -> Conflicts:
        for index, leg in enumerate(self.legs):
            if leg.tide not in (None, *self.tides) or not self.currents.keys() >= {*leg.current_keys}:
                yield Conflict(("legs", index), "This leg's tide or current is not included.", "Include it.")
