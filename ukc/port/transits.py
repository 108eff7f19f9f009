"""Reads a transit, with every file that it names, into one that needs nothing else."""

import warnings
from contextlib import suppress
from datetime import timedelta, timezone
from functools import partial
from typing import Any

import numpy as np

from ukc.engine.plain_words import listed
from ukc.engine.water import counted_levels, surge_deficit
from ukc.engine.windows import HOLDS_AT_MOST
from ukc.errors import BadValueError, InputWarning, KeyPath, suggest
from ukc.model.base import Conflicts, with_plain_keys
from ukc.model.curves import TideCurve
from ukc.model.fields import read_path
from ukc.model.leg import Leg, Waterway, Weather, is_a_part_of, speed_conflicts, too_narrow, too_short, worst_weather
from ukc.model.transit import Transit
from ukc.model.validation import as_far_as_read, attempt
from ukc.plugins.catalogue import Catalogue
from ukc.port.forms import LegForm, TransitForm
from ukc.port.notices import Notice, policies_of_notices, with_shoals
from ukc.port.outbound import currents_outbound, legs_outbound
from ukc.port.policies import PolicyFile
from ukc.port.ports import Port, is_whole, read_port
from ukc.port.ships import SHIP_SUFFIXES, read_ship_file, reloaded
from ukc.port.sources import Sources
from ukc.port.stations import Stations, find_named, used
from ukc.port.transit_fit import check_facts, check_names, check_own_position
from ukc.quantities.feet import METRES
from ukc.quantities.measures import read_in_unit
from ukc.quantities.zones import name_of_zone, old_rules_warning
from ukc.reading.stored_files import AnyPath
from ukc.reading.yaml_files import ParsedFile
from ukc.tides.options import HIGHEST_SURGE, LOWEST_SURGE


def read_transit(
    document: ParsedFile, folder: AnyPath | None, catalogue: Catalogue, port: Port | None = None, *, timed: bool = True
) -> tuple[Transit, Port | None, list[AnyPath]]:
    """The transit, its port, and the other files that it names.

    `port` stands in for a port file that the transit would name. Unless `timed`, the departure may be left out.
    """
    reader = _TransitReader(Sources(document, folder, catalogue), port, timed)
    transit, port = reader.transit(), reader.port
    return transit, port, [each for each in reader.sources.files if not (port and each == port.path)]


def needs_a_port(data: Any) -> bool:
    """Whether it names none, and yet has a route, a known ship or a station, or else no policy."""
    with suppress(BadValueError, AttributeError, TypeError):
        given = with_plain_keys(data)
        if given.get("port"):
            return False
        ship = given.get("ship")
        is_known = (
            not ship.lower().endswith(SHIP_SUFFIXES) if isinstance(ship, str) else "known" in with_plain_keys(ship)
        )
        if is_known or given.get("route") or not (given.get("policy") or given.get("policies")):
            return True
        legs = [attempt(LegForm, each)[0] for each in given.get("legs")]
        curves = [each for leg in legs for each in (leg.tide, leg.current, leg.cross_current) if each]
        return any(each.station and not each.file for each in curves)
    return False


class _TransitReader:
    def __init__(self, sources: Sources, port: Port | None, timed: bool) -> None:
        self.sources, self.port = sources, port
        data = sources.document.data
        with suppress(BadValueError):  # reported with the rest
            data = with_plain_keys(data)
        self._port_failed = self._ship_failed = False
        self._correction: float | None = None
        if isinstance(data, dict):
            data = {"policy" if key == "policies" and "policy" not in data else key: v for key, v in data.items()}
            self._read_port(data.get("port"))
            data |= {"ship": self._ship(data["ship"])} if "ship" in data else {}
        self.form, conflicts = attempt(TransitForm, data)
        sources.report(each for each in conflicts if not (self._ship_failed and each.path[:1] == ("ship",)))
        self._faulty_legs = {each.path[1] for each in conflicts if each.path[:1] == ("legs",) and each.path[1:]}
        if timed and getattr(self.form, "departure", True) is None:
            fix = "Add 'departure:' with the time and its zone, such as 2027-01-15T06:30+01:00."
            sources.fault(("departure",), "This is missing.", fix)

    def _read_port(self, name: object) -> None:
        if isinstance(name, str):
            self._port_failed = True
            with self.sources.at("port"):
                self.port, self._port_failed = (
                    read_port(self.sources.path(read_path(name)), self.sources.catalogue),
                    False,
                )

    def _ship(self, given: Any) -> Any:
        """The ship's own keys, with those of any ship file or known ship that it starts from."""
        self._ship_failed = True
        with self.sources.at("ship"):
            changes = dict(with_plain_keys(given)) if isinstance(given, dict) else {}
            if isinstance(given, str):
                changes["file" if given.lower().endswith(SHIP_SUFFIXES) else "known"] = given
            if "known" in changes and not self.port:
                if self._port_failed:
                    return given
                raise BadValueError("Only a port has known ships.", "Add 'port:', or give her particulars or file.")
            if file := changes.pop("file", None):
                given = reloaded(read_ship_file(self.sources.path(read_path(file))), changes)
            elif self.port and (name := changes.pop("known", None)):
                known = self.port.ships.find(str(name))
                if str(changes.get("imo", ""))[-7:] not in ("", known.get("imo", str(changes.get("imo"))[-7:])):
                    raise BadValueError(
                        f"{known['name']} has the IMO number {known['imo']}.", "Check which ship it is."
                    )
                given = reloaded(known, changes)
            self._ship_failed = False
        return given

    def _given(self, key: str) -> Any:
        return getattr(self.form, key, None)

    @property
    def _notices(self) -> list[Notice]:
        return self.port.form.notices if self.port else []

    def transit(self) -> Transit:
        sources, port = self.sources, self.port
        policies = self._policies()
        self._selected = {choice.id for each in policies for choice in each.policy.formula_choices}
        stations = Stations(self._given("chart_datum"))
        if port:
            stations = port.stations.copy()
            if self._given("chart_datum") not in (None, port.form.chart_datum):
                sources.fault(("chart_datum",), f"The port's chart datum is {port.form.chart_datum}.", "Remove this.")
            if port.form.position and self._given("position") not in (None, port.form.position):
                sources.fault(("position",), "The port's file gives its position.", "Remove this.")
        route = None
        legs: list[Leg] = []
        if self._given("route") and port:
            with sources.at("route"):
                route = find_named(self.form.route or "", port.form.routes, "route")
                legs = self._along_route(port.legs_of(route), stations)
        elif self._given("route") and not self._port_failed:
            sources.fault(("route",), "A route belongs to a port, and none is named.", "Add 'port:' with its file.")
        else:
            legs = self._own_legs(stations)
        self._check_inputs(("ship",), getattr(self._given("ship"), "inputs", {}))
        if not self._port_failed:
            check_names(self.form, policies, port, sources)
            check_facts(self.form, policies, sources)
        sources.finish()

        legs = self._with_speeds_and_weather(legs)
        tides = self._corrected(used(stations.tides, [leg.tide for leg in legs]), stations)
        sources.finish()
        check_own_position(self.form.position, policies, port, sources)
        departure = self.form.departure
        own_zone = timezone(departure.utcoffset() or timedelta()) if departure else "UTC"
        if (
            departure
            and name_of_zone(port.time_zone if port else departure.tzinfo)
            and (warning := old_rules_warning(departure.year))
        ):
            warnings.warn(warning, InputWarning, stacklevel=2)
        return Transit.model_construct(
            ship=self.form.ship,
            port=port and port.name,
            chart_datum=stations.chart_datum,
            timezone=port.form.timezone if port else str(own_zone),
            units=port.form.units if port else METRES,
            position=(port and port.form.position) or self.form.position,
            route=route,
            direction=self.form.direction,
            departure=departure,
            legs=legs,
            tides=tides,
            tide_correction=self._correction,
            currents=used(stations.currents, [key for leg in legs for key in leg.current_keys]),
            policies=[*(each.policy for each in policies), *policies_of_notices(self._notices, legs)],
            facts=self.form.facts,
            outline=port.outlines.get(route) if port and route else None,
        )

    def _policies(self) -> list[PolicyFile]:
        own = self.sources.policies("policy", self._given("policy") or ())
        if self.port is None:
            if self._given("policy") == [] and not self._port_failed:
                fix = "Add 'policy:' with a file, or a name from 'ukc policies'."
                self.sources.fault(("policy",), "This transit names no policy.", fix)
            return own
        return [
            *self.port.policies,
            *(each for each in own if all(each.policy != its.policy for its in self.port.policies)),
        ]

    def _along_route(self, inbound: list[Leg], stations: Stations) -> list[Leg]:
        # The port's speeds are only the usual ones, so the transit's general speed comes before them.
        legs = [leg.model_copy(update={"speed": None}) if self._given("speed") is not None else leg for leg in inbound]
        for leg in legs:
            for conflict in as_far_as_read(partial(self._too_narrow, leg)):
                self.sources.fault(("ship", "beam"), f"On {leg.name}: {conflict.cause}", conflict.fix)
        if self._given("direction") != "outbound":
            return legs
        stations.currents = currents_outbound(stations.currents)
        return legs_outbound(legs)

    def _too_narrow(self, leg: Waterway) -> Conflicts:
        ship = self.form.ship
        yield from too_narrow(ship.beam, leg)
        yield from too_short(ship.loa or ship.lpp, leg)

    def _own_legs(self, stations: Stations) -> list[Leg]:
        legs, stations.inbound, stations.named_by = [], self._given("direction") == "inbound", "transit"
        for index, leg in enumerate(self._given("legs") or ()):
            path = ("legs", index)
            self.sources.report(as_far_as_read(partial(self._too_narrow, leg)), path)
            self._check_inputs(path, getattr(leg, "inputs", {}))
            if (
                getattr(leg, "speed", 0) is None
                and getattr(self.form, "speed", 0) is None
                and not self._given("speeds")
            ):
                self.sources.report(as_far_as_read(partial(speed_conflicts, leg, None)), path)
            if index not in self._faulty_legs and is_whole(leg) and not self._port_failed:
                self._check_current_is_own(leg, path)
                legs.append(with_shoals(stations.resolve(leg, path, self.sources), self._notices))
        return legs

    def _check_current_is_own(self, leg: LegForm, path: KeyPath) -> None:
        is_the_ports = leg.current and leg.current.station and not leg.current.file
        if is_the_ports and self._given("direction") != "inbound":
            cause = "The port's currents are positive inbound, so a transit's own legs can use them only inbound."
            self.sources.fault((*path, "current"), cause, "Use one of the port's routes, or say 'direction: inbound'.")

    def _check_inputs(self, path: KeyPath, inputs: dict[str, str]) -> None:
        catalogue = self.sources.catalogue
        for name, text in inputs.items():
            with self.sources.at(*path, "inputs", name):
                selected = [catalogue.formulas[each].item for each in self._selected if each in catalogue.formulas]
                readers = [each for formula in selected for each in formula.quantities if each.name == name]
                offered = readers or [*catalogue.own_inputs]
                units = {each.unit for each in offered if each.name == name}
                # Where plugins differ over its unit, any that cannot read it lacks an input, and refers.
                if len(units) == 1:
                    read_in_unit(text, *units)
                # The plugin that asks for it may be missing or broken, and then the transit is referred.
                if not units and not catalogue.broken and len(selected) == len(self._selected):
                    raise BadValueError("No installed plugin asks for this.", suggest(name, [q.name for q in offered]))

    def _with_speeds_and_weather(self, legs: list[Leg]) -> list[Leg]:
        form = self.form
        speeds = {}
        under_way = {leg.name: leg for leg in legs if not leg.is_berth}
        for name, speed in form.speeds.items():
            with self.sources.at("speeds", name):
                if name not in under_way and (parts := [each for each in under_way if is_a_part_of(each, name)]):
                    raise BadValueError(f"{name} has been split.", f"Give the speed on {listed(parts)}.")
                if (key := find_named(name, under_way, "leg under way named")) in speeds:
                    raise BadValueError(f"The speed on {key} is given twice.", "Keep one.")
                speeds[key] = speed
        finished = []
        for leg in legs:
            chosen = [speeds.get(leg.name), leg.speed, form.speed]
            changes = {"speed": None if leg.is_berth else next((each for each in chosen if each is not None), None)}
            if changes["speed"] is None and not leg.is_berth:
                self.sources.fault(("speeds",), f"{leg.name} has no speed.", "Give it here, or 'speed:' for every leg.")
            for name in Weather.model_fields:
                is_calm = leg.sheltered and name in ("wave_height", "swell_height")
                changes[name] = worst_weather(
                    name, (0.0 if is_calm else getattr(form.weather, name), getattr(leg, name))
                )
            across = form.cross_current and abs(form.cross_current)
            changes |= {"cross_current": worst_weather("cross_current", (across, leg.cross_current)), "tugs": form.tugs}
            finished.append(leg.model_copy(update=changes))
        return finished

    def _corrected(self, tides: dict[str, TideCurve], stations: Stations) -> dict[str, TideCurve]:
        if len(datums := {curve.datum.upper() for curve in tides.values()} - {"CHART"}) > 1:
            cause = f"The tides are above different datums: {', '.join(sorted(datums))}."
            self.sources.fault(("legs",), cause, "Add 'chart_datum:', and give the others a 'datum_offset'.")
        key = "surge" if self.form.surge is not None else "observed" if self.form.observed else None
        if key is None:
            return tides
        with self.sources.at(key):
            if not tides:
                raise BadValueError("No leg has a tide to correct.", "Put it into each leg's water level.")
            if (surge := self.form.surge) is None:
                return self._with_gauge_reading(tides, stations)
            self._correction = surge
            return {name: curve.corrected("transit", surge) if surge else curve for name, curve in tides.items()}
        return tides

    def _with_gauge_reading(self, tides: dict[str, TideCurve], stations: Stations) -> dict[str, TideCurve]:
        seen, departure = self.form.observed, self.form.departure
        assert seen is not None
        known = {curve.name: curve for curve in (*stations.tides.values(), *tides.values()) if curve}
        if seen.station is None and len(tides) > 1:
            raise BadValueError("It is not said where the gauge was read.", f"Add 'station:': {', '.join(known)}.")
        curve = known[find_named(seen.station, known, "tide station")] if seen.station else next(iter(tides.values()))
        if departure and abs((departure - seen.at).total_seconds()) > HOLDS_AT_MOST:
            raise BadValueError("This reading is more than 12 hours from the departure.", "Read the gauge again.")
        rise = seen.height - float(curve.at(np.array([seen.at.timestamp()]))[0])
        if not LOWEST_SURGE <= rise <= HIGHEST_SURGE:
            why = (
                "There is no prediction for this time" if rise != rise else f"This is {rise:+.2f} m from the prediction"
            )
            raise BadValueError(f"{why}.", "Check the time, the height and its datum.")
        self._correction = rise
        at, bare = np.array([seen.at.timestamp()]), curve.changed(corrections=[])
        predicted, bounds = bare.at(at)[0], counted_levels(bare, at)
        of_a_gauge = {
            "station_deficit": surge_deficit(curve),
            "may_be_more": float(predicted - bounds.under_keel[0]),
            "may_be_less": float(bounds.overhead[0] - predicted),
        }
        reading = f"the gauge at {curve.name} read {seen.height:.2f} m on {seen.at.isoformat(' ', 'minutes')}"
        return {
            name: tide.corrected("gauge", rise, **of_a_gauge)
            .changed(source=f"{tide.source}; {reading}")
            .also_timed_in([name_of_zone(seen.at.tzinfo)])
            for name, tide in tides.items()
        }
