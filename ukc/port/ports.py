"""Reads a port file, with everything that it names."""

from dataclasses import dataclass, field
from datetime import tzinfo
from functools import cached_property
from typing import NamedTuple

from ukc.engine.vetting.names import LEG, ROUTE, ZONE
from ukc.errors import BadValueError, InputError, KeyPath, Problem, quoted, suggest
from ukc.model.base import Model
from ukc.model.fields import plain_label
from ukc.model.leg import Leg
from ukc.model.outlines import Outline
from ukc.model.validation import attempt
from ukc.plugins.catalogue import Catalogue
from ukc.port.fleet import Fleet
from ukc.port.forms import PortForm, RouteForm
from ukc.port.notices import with_shoals
from ukc.port.policies import PolicyFile
from ukc.port.policy_fit import misfits_in_a_port, misnamed_in, names_in_use, warn_of_a_far_position
from ukc.port.questions import Question
from ukc.port.sources import Sources
from ukc.port.stations import PortError, Stations
from ukc.quantities.times import read_zone
from ukc.quantities.vocabulary import CROSS_CURRENT
from ukc.reading.stored_files import AnyPath
from ukc.reading.yaml_files import read_yaml
from ukc.surveys.outline_files import outline_in

PORT_FILE = "port.yaml"
"""Its name in the register, and in an export."""


class RevisionUsed(NamedTuple):
    number: int
    sha256: str


@dataclass(frozen=True, eq=False)
class Port:
    path: AnyPath
    form: PortForm
    policies: list[PolicyFile]
    stations: Stations
    routes: dict[str, list[Leg]]
    """Inbound, with the usual speeds where the port gives them."""
    logo: AnyPath | None
    templates: AnyPath | None
    ships_folder: AnyPath | None
    files: list[AnyPath]
    """Everything that it was read from."""
    broken_parts: list[Problem]
    revision: RevisionUsed | None = None
    """Set if it was read from the register."""
    outlines: dict[str, Outline] = field(default_factory=dict)
    """By route."""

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
    def ships(self) -> Fleet:
        return Fleet(self.ships_folder)

    @property
    def problems(self) -> list[Problem]:
        """What is wrong in the files of its stations, routes and ships."""
        return [*self.broken_parts, *self.ships.problems]

    def legs_of(self, route: str) -> list[Leg]:
        if route in self.form.routes and route not in self.routes:
            raise PortError(f"The route {route} cannot be read, so nothing on it can be assessed.")
        return self.routes.get(route, [])

    def knows(self, question: Question) -> bool:
        """Whether its own files may hold the answer, so that a transit need not give it."""
        name = question.quantity.name
        if question.quantity is CROSS_CURRENT:
            legs = (leg for legs in self.routes.values() for leg in legs)
            return any(leg.cross_current is not None or leg.cross_current_series for leg in legs)
        return name != "loading" and any(name in e or name in e.get("facts", {}) for e in self.ships.readable())


def is_whole(model: Model) -> bool:
    """False for a model of which some part could not be read."""
    parts = vars(model)
    inner = (is_whole(each) for each in parts.values() if isinstance(each, Model))
    return len(parts) == len(type(model).model_fields) and all(inner)


def read_port(path: AnyPath, catalogue: Catalogue, *, in_part: bool = False) -> Port:
    """With `in_part`, a station, route or letterhead that cannot be read stops only what needs it."""
    from ukc.tides.accepted import folder_of  # a transit with no port need not wait for the tide readers

    document = read_yaml(path)
    sources = Sources(document, path.parent, catalogue)
    form, conflicts = attempt(PortForm, document.data)
    faulty = {each.path[:2] for each in conflicts}
    policies = sources.policies("policies", getattr(form, "policies", ()))
    is_sound_so_far = not sources.problems and all(len(each) == 2 and each[0] == "routes" for each in faulty)
    sources.report(conflicts)

    stations = Stations(getattr(form, "chart_datum", None))
    tides, currents = getattr(form, "tide_stations", {}), getattr(form, "current_stations", {})
    stations.tides, stations.currents = dict.fromkeys(tides), dict.fromkeys(currents)
    for name in sorted(tides, key=lambda each: getattr(tides[each], "follows", None) is not None):
        with sources.at("tide_stations", name):
            if ("tide_stations", name) not in faulty and is_whole(tides[name]):
                stations.add_tide(name, tides[name], sources, path.parent / folder_of(name))
                if curve := stations.tides[name]:
                    stations.tides[name] = curve.changed(name=tides[name].name or name)
    for name, options in currents.items():
        with sources.at("current_stations", name):
            if is_whole(options):
                stations.add_current(name, options, sources, path.parent / folder_of(name, is_current=True))
                stations.currents[name] = (current := stations.currents[name]) and current.changed(name=name)

    routes, outlines = {}, dict[str, Outline]()
    for name, route in getattr(form, "routes", {}).items():
        with sources.at("routes", name):
            if ("routes", name) not in faulty and is_whole(route):
                problems_before = len(sources.problems)
                legs, outline = _route(route, ("routes", name), sources, stations)
                if len(sources.problems) == problems_before:
                    routes[name] = [with_shoals(leg, form.notices if is_sound_so_far else ()) for leg in legs]
                    outlines |= {name: outline} if outline else {}
    for key in ("logo", "templates", "ships"):
        with sources.at(key):
            place = sources.path(name) if (name := getattr(form, key, None)) else None
            if place and place.is_dir() == (key == "logo"):
                raise BadValueError(f"This should be a {'file' if key == 'logo' else 'folder'}.", "Check the path.")
    if not (in_part and is_sound_so_far):
        sources.finish()

    logo, templates, ships = (path.parent / each if each else None for each in (form.logo, form.templates, form.ships))
    files = [path, *sources.files]
    port = Port(
        path, form, policies, stations, routes, logo, templates, ships, files, [*sources.problems], None, outlines
    )
    sources.problems = []
    try:
        _check_its_names(port, sources)
    except InputError as error:  # a route that could not be read may have had the name
        raise InputError(*(port.broken_parts or error.problems)) from None
    warn_of_a_far_position(form.position, port.time_zone, path)
    return port


def _check_its_names(port: Port, sources: Sources) -> None:
    form, policies, routes, catalogue = port.form, port.policies, port.routes, sources.catalogue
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
    for index, notice in enumerate(form.notices):
        if plain_label(notice.leg) not in map(plain_label, port.names[LEG]):
            cause = f"The notice {quoted(notice.name)} is for the leg {quoted(notice.leg)}, which no route has."
            sources.fault(("notices", index, "leg"), cause, suggest(notice.leg, dict.fromkeys(port.names[LEG])))
    sources.finish()


def _route(route: RouteForm, path: KeyPath, sources: Sources, stations: Stations) -> tuple[list[Leg], Outline | None]:
    outline = None
    if route.outline and sources.folder and (outline := outline_in(sources.folder / route.outline)):
        sources.files.append(sources.folder / route.outline)
    if route.file is None:
        return [stations.resolve(leg, (*path, "legs", i), sources) for i, leg in enumerate(route.legs or ())], outline
    file = sources.path(route.file)
    own = Sources(read_yaml(file), file.parent, sources.catalogue)
    route, conflicts = attempt(RouteForm, own.document.data)
    own.report(conflicts)
    if getattr(route, "file", None):
        own.fault(("file",), "A route file lists its legs itself.", "Give 'legs:'.")
    own.finish()
    legs, its_own = _route(route, (), own, stations)
    sources.files += own.files
    own.finish()
    return legs, its_own or outline
