"""From a file to legs: find its routes, choose one, read its waypoints, and join them."""

from pathlib import Path, PurePosixPath

from ukc.errors import bad_input, quoted
from ukc.model.fields import printable
from ukc.port.route_import.finding import LARGEST_ROUTE, contents_of, place_of
from ukc.port.route_import.legs import legs_between, without_repeats
from ukc.port.route_import.route_files import ImportedRoute
from ukc.port.route_import.waypoints import FoundRoute, listed
from ukc.reading.text import check_size, read_file

_MOST_SENTENCES = 1000  # so that the route file stays within the limit for YAML


def import_route(path: Path, route: str | None = None, sheet: str | None = None) -> ImportedRoute:
    return route_in(read_file(path, LARGEST_ROUTE), str(path), route, sheet)


def route_in(content: bytes, file: str, route: str | None, sheet: str | None) -> ImportedRoute:
    check_size(len(content), LARGEST_ROUTE, file)
    contents = contents_of(content, file, sheet)
    chosen = _choose(contents.routes, route, file)
    member, found = contents.routes[chosen]
    reading = found.read()
    waypoints, merged = without_repeats(reading.waypoints, place_of(member, file))
    passed_over = [*contents.passed_over, *merged, *reading.passed_over]
    if others := [index for index in range(len(contents.routes)) if index != chosen]:
        passed_over.insert(0, f"These routes were not chosen: {_listing(contents.routes, others)}.")
    if (rest := len(passed_over) - _MOST_SENTENCES) > 0:
        passed_over[_MOST_SENTENCES:] = [f"{rest:,} more lines or columns were not used."]
    name = printable(found.name) or printable(PurePosixPath(member).stem if others and member else Path(file).stem)
    return ImportedRoute(name, legs_between(waypoints), passed_over)


def _choose(routes: list[tuple[str, FoundRoute]], wanted: str | None, file: str) -> int:
    everything = list(range(len(routes)))
    matching = everything if wanted is None else _matching(routes, _plain(wanted))
    if len(matching) == 1:
        return matching[0]
    if wanted is None:
        cause = f"This holds {len(routes):,} routes: {_listing(routes, everything)}."
    elif matching:
        cause = f"{len(matching):,} routes answer to {quoted(wanted)}: {_listing(routes, matching)}."
    else:
        cause = f"There is no route {quoted(wanted)}. This holds: {_listing(routes, everything)}."
    raise bad_input(cause, "Choose one with the option 'route', by its name, its file's name or its number.", file)


def _matching(routes: list[tuple[str, FoundRoute]], wanted: str) -> list[int]:
    """A number serves for routes that share a name or have none. "#2" is the second, even if another is called 2."""
    numbered = [index for index in range(len(routes)) if wanted.removeprefix("#") == str(index + 1)]
    if numbered and wanted.startswith("#"):
        return numbered
    named = [index for index, (member, found) in enumerate(routes) if wanted and wanted in _names_of(member, found)]
    return named or numbered


def _names_of(member: str, found: FoundRoute) -> set[str]:
    path = PurePosixPath(member.replace("\\", "/"))
    return {_plain(name) for name in (found.name, member, path.name, path.stem) if name}


def _plain(name: str) -> str:
    return printable(name).casefold()


def _listing(routes: list[tuple[str, FoundRoute]], indices: list[int]) -> str:
    def entry(index: int) -> str:
        member, found = routes[index]
        name = quoted(found.name) if found.name else "with no name"
        return f"#{index + 1} {name} in {quoted(member)}" if member else f"#{index + 1} {name}"

    return listed(map(entry, indices))
