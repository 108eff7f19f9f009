"""The routes of a GPX 1.0 or 1.1 file, as chart plotters export them. GPX gives no radius for a turn."""

from functools import partial

from ukc.errors import bad_input
from ukc.port.route_import.elements import RouteXml, children, descendants
from ukc.port.route_import.waypoints import FoundRoute, Reading, Waypoint, check_waypoint_count
from ukc.reading.xml_files import Element

MOST_ROUTES = 1000


def routes_in_gpx(root: Element, file: str) -> list[FoundRoute]:
    routes = children(root, "rte")
    if not routes:
        held = [words for name, words in (("trk", "tracks"), ("wpt", "loose waypoints")) if root.child(name)]
        cause = f"This GPX file holds {' and '.join(held)}, but no route." if held else "This GPX file holds no route."
        raise bad_input(cause, "Make a route in the chart plotter, and export that.", file, root.line)
    if len(routes) > MOST_ROUTES:
        cause = f"This GPX file holds more than the limit of {MOST_ROUTES:,} routes."
        raise bad_input(cause, "Export one route at a time.", file, routes[MOST_ROUTES].line)
    return [FoundRoute(_text_of(route.child("name")), partial(_read, root, route, file)) for route in routes]


def _read(root: Element, route: Element, file: str) -> Reading:
    xml = RouteXml(root, file)
    xml.only_child(xml.use(route), "name")
    points = []
    for point in children(route, "rtept"):
        # Garmin keeps the bends between two route points in an extension of the first. They lengthen the leg.
        points += [point, *(each for each in descendants(point) if each.name == "rpt")]
    check_waypoint_count(len(points), file, route.line)
    waypoints = [
        Waypoint(_text_of(xml.only_child(point, "name")), xml.position(point, point.line), point.line)
        for point in points
    ]
    return Reading(waypoints, xml.passed_over([each for each in children(root, "rte") if each is not route]))


def _text_of(element: Element | None) -> str:
    return element.text if element else ""
