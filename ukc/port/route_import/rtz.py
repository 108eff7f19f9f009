"""The route exchange format of an ECDIS (RTZ, IEC 61174)."""

from ukc.errors import BadValueError, InputError
from ukc.port.route_import.elements import RouteXml, children
from ukc.port.route_import.waypoints import (
    FASTEST_KN,
    WIDEST_LIMIT_NM,
    WIDEST_TURN_NM,
    FoundRoute,
    Reading,
    Waypoint,
    check_waypoint_count,
    is_great_circle,
)
from ukc.quantities.units import NAUTICAL_MILE
from ukc.reading.xml_files import Element

_SIDES = ("portsideXTD", "starboardXTD")


def routes_in_rtz(root: Element, file: str) -> list[FoundRoute]:
    xml = RouteXml(root, file)
    return [FoundRoute(xml.attribute(root.child("routeInfo"), "routeName"), lambda: _read(root, xml))]


def _read(root: Element, xml: RouteXml) -> Reading:
    holder = xml.only_child(root, "waypoints")
    points = children(holder, "waypoint") if holder else []
    check_waypoint_count(len(points), xml.file, (holder or root).line)
    default = xml.only_child(holder, "defaultWaypoint")
    default_leg = xml.only_child(default, "leg")
    waypoints, unread = [], []
    for point in points:
        xml.use(point, "id", "revision", "radius")
        is_first, is_last = point is points[0], point is points[-1]
        # No leg leads to the first waypoint, and the route does not turn at either end.
        legs = [] if is_first else [xml.only_child(point, "leg"), default_leg]
        turns = [] if is_first or is_last else [point, default]
        radius = xml.number(_giver_of("radius", turns, xml), "radius", 0, WIDEST_TURN_NM)
        try:
            limit = max(xml.number(_giver_of(key, legs, xml), key, 0, WIDEST_LIMIT_NM) or 0 for key in _SIDES)
        except InputError as error:  # the leg then has no half-width, and a survey asks for one
            limit = 0
            unread.append(f"The limits on line {error.problems[0].line} were not used. {error.problems[0].cause}")
        waypoints.append(
            Waypoint(
                name=xml.attribute(point, "name"),
                position=xml.position(xml.only_child(point, "position"), point.line),
                line=point.line,
                turn_radius_m=radius * NAUTICAL_MILE if radius else None,
                by_great_circle=_is_great_circle(_giver_of("geometryType", legs, xml), xml),
                top_speed_kn=xml.number(_giver_of("speedMax", legs, xml), "speedMax", 0, FASTEST_KN),
                cross_track_limit_m=limit * NAUTICAL_MILE or None,
            )
        )
    return Reading(waypoints, [*xml.passed_over([]), *dict.fromkeys(unread)])


def _giver_of(key: str, own_then_default: list[Element | None], xml: RouteXml) -> Element | None:
    givers = [each for each in own_then_default if xml.attribute(each, key)]
    return givers[0] if givers else None


def _is_great_circle(leg: Element | None, xml: RouteXml) -> bool:
    if leg is None:
        return False
    try:
        return is_great_circle(xml.attribute(leg, "geometryType"))
    except BadValueError as error:
        raise InputError(error.at(xml.file, leg.line, "geometryType")) from None
