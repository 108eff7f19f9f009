"""Reads a port file, with everything that it names."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import tzinfo
from functools import cached_property
from pathlib import Path
from typing import Any

from ukc.engine.vetting.names import LEG, ROUTE, ZONE
from ukc.errors import BadValueError, InputError, KeyPath, bad_input, quoted
from ukc.model.base import Model
from ukc.model.fields import plain_label
from ukc.model.leg import Leg
from ukc.model.validation import attempt
from ukc.plugins.catalogue import Catalogue
from ukc.port.forms import PortForm, RouteForm
from ukc.port.policies import PolicyFile
from ukc.port.policy_fit import misfits_in_a_port, misnamed_in, names_in_use, warn_of_a_far_position
from ukc.port.questions import Question
from ukc.port.ships import SHIP_SUFFIXES, read_ship_file
from ukc.port.sources import Sources
from ukc.port.stations import Stations, find_named
from ukc.quantities.times import read_zone
from ukc.quantities.vocabulary import CROSS_CURRENT
from ukc.reading.yaml_files import read_yaml


@dataclass(frozen=True, eq=False)
class Port:
    path: Path
    form: PortForm
    policies: list[PolicyFile]
    stations: Stations
    routes: dict[str, list[Leg]]
    """Inbound, with the usual speeds where the port gives them."""
    logo: Path | None
    templates: Path | None
    ships_folder: Path | None
    files: list[Path]
    """Everything that it was read from."""

    @property
    def name(self) -> str:
        return self.form.name

    @property
    def time_zone(self) -> tzinfo:
        return read_zone(self.form.timezone)

    @property
    def zones(self) -> list[str]:
        return sorted({*self.form.zones, *(leg.zone for legs in self.routes.values() for leg in legs if leg.zone)})

    @property
    def names(self) -> dict[str, list[str]]:
        """Of its zones, legs and routes."""
        legs = [leg.name for legs in self.routes.values() for leg in legs]
        return {ZONE: self.zones, LEG: legs, ROUTE: list(self.routes)}

    @cached_property
    def _ship_files(self) -> dict[Path, dict[str, Any]]:
        ships: dict[Path, dict[str, Any]] = {}
        for path in sorted(self.ships_folder.iterdir()) if self.ships_folder else ():
            if path.suffix.lower() in SHIP_SUFFIXES and not path.name.startswith("."):
                ship = read_ship_file(path)
                if plain_label(ship["name"]) in (plain_label(each["name"]) for each in ships.values()):
                    raise bad_input(f"Another ship is named {quoted(ship['name'])}.", "Add a word to one's name.", path)
                ships[path] = ship
        return ships

    @cached_property
    def ships(self) -> dict[str, dict[str, Any]]:
        """The particulars of each known ship, by her name."""
        return {ship["name"]: ship for ship in self._ship_files.values()}

    def knows(self, question: Question) -> bool:
        """Whether its own files may hold the answer, so that a transit need not give it."""
        name = question.quantity.name
        if question.quantity is CROSS_CURRENT:
            legs = (leg for legs in self.routes.values() for leg in legs)
            return any(leg.cross_current is not None or leg.cross_current_series for leg in legs)
        return name != "loading" and any(name in ship or name in ship.get("facts", {}) for ship in self.ships.values())

    def files_of_ship(self, name: str) -> list[Path]:
        """Empty if she is not known, or if the ships' files cannot be read."""
        with suppress(InputError):
            return [path for path, ship in self._ship_files.items() if ship["name"] == name]
        return []

    def ship(self, name: str) -> dict[str, Any]:
        """A known ship, by name or IMO number."""
        by_number = [
            ship for ship in self.ships.values() if ship.get("imo") == name.upper().removeprefix("IMO").strip()
        ]
        return by_number[0] if len(by_number) == 1 else self.ships[find_named(name, self.ships, "known ship")]


def is_whole(model: Model) -> bool:
    """False for a model of which some part could not be read."""
    parts = vars(model)
    inner = (is_whole(each) for each in parts.values() if isinstance(each, Model))
    return len(parts) == len(type(model).model_fields) and all(inner)


def read_port(path: Path, catalogue: Catalogue) -> Port:
    from ukc.tides.accepted import folder_of  # a transit with no port need not wait for the tide readers

    document = read_yaml(path)
    sources = Sources(document, path.parent, catalogue)
    form, conflicts = attempt(PortForm, document.data)
    sources.report(conflicts)
    faulty = {each.path[:2] for each in conflicts}
    policies = sources.policies("policies", getattr(form, "policies", ()))

    stations = Stations(getattr(form, "chart_datum", None))
    tides, currents = getattr(form, "tide_stations", {}), getattr(form, "current_stations", {})
    stations.tides, stations.currents = dict.fromkeys(tides), dict.fromkeys(currents)
    for name in sorted(tides, key=lambda each: getattr(tides[each], "follows", None) is not None):
        with sources.at("tide_stations", name):
            if ("tide_stations", name) not in faulty and is_whole(tides[name]):
                stations.add_tide(name, tides[name], sources, folder_of(path.parent, name))
                if curve := stations.tides[name]:
                    stations.tides[name] = curve.changed(name=tides[name].name or name)
    for name, options in currents.items():
        with sources.at("current_stations", name):
            if is_whole(options):
                stations.add_current(name, options, sources)
                stations.currents[name] = (current := stations.currents[name]) and current.changed(name=name)

    routes = {}
    for name, route in getattr(form, "routes", {}).items():
        with sources.at("routes", name):
            if ("routes", name) not in faulty and is_whole(route):
                routes[name] = _route(route, ("routes", name), sources, stations)
    places: dict[str, Path | None] = dict.fromkeys(("logo", "templates", "ships"))
    for key in places:
        with sources.at(key):
            places[key] = place = sources.path(name) if (name := getattr(form, key, None)) else None
            if place and place.is_dir() == (key == "logo"):
                raise BadValueError(f"This should be a {'file' if key == 'logo' else 'folder'}.", "Check the path.")
    sources.finish()

    files = [path, *sources.files]
    port = Port(path, form, policies, stations, routes, places["logo"], places["templates"], places["ships"], files)
    names = names_in_use(policies, port.names)
    for policy in policies:
        sources.problems += misnamed_in(policy, names) or misfits_in_a_port(policy, port.time_zone, routes, catalogue)
    sources.finish()
    for name, legs in routes.items():
        for index, leg in enumerate(legs):
            with sources.at("routes", name, index, "zone"):
                if leg.zone and leg.zone not in form.zones:
                    names[ZONE].check_on_a_leg(leg.zone)
            with sources.at("routes", name, index, "name"):
                names[LEG].check_on_a_leg(leg.name, beside=[each.name for each in legs])
    warn_of_a_far_position(form.position, port.time_zone, path)
    sources.finish()
    return port


def _route(route: RouteForm, path: KeyPath, sources: Sources, stations: Stations) -> list[Leg]:
    if route.file is None:
        return [stations.resolve(leg, (*path, "legs", index), sources) for index, leg in enumerate(route.legs or ())]
    file = sources.path(route.file)
    own = Sources(read_yaml(file), file.parent, sources.catalogue)
    route, conflicts = attempt(RouteForm, own.document.data)
    own.report(conflicts)
    if getattr(route, "file", None):
        own.fault(("file",), "A route file lists its legs itself.", "Give 'legs:'.")
    own.finish()
    legs = _route(route, (), own, stations)
    sources.files += own.files
    own.finish()
    return legs
