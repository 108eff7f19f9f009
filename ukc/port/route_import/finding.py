"""Finds the routes in a file of any layout, or in a ZIP of such files. The content tells the layout."""

from dataclasses import dataclass
from functools import partial

from ukc.errors import InputError, bad_input, quoted
from ukc.model.fields import printable
from ukc.port.route_import.gpx import routes_in_gpx
from ukc.port.route_import.rtz import routes_in_rtz
from ukc.port.route_import.sheets import routes_in_sheet
from ukc.port.route_import.waypoints import FoundRoute, Reading, listed
from ukc.reading.tables import MOST_LINES, read_rows
from ukc.reading.text import MEGABYTE, decode
from ukc.reading.xml_files import MOST_ELEMENTS, read_elements
from ukc.reading.zipped import is_zip, opened_zip

LARGEST_ROUTE = 20 * MEGABYTE
_XML_LAYOUTS = {"route": routes_in_rtz, "gpx": routes_in_gpx}
_XML_ENDINGS = (".rtz", ".gpx")
_SHEET_ENDINGS = (".csv", ".tsv", ".txt")
_WORKBOOK_INDEX = "xl/workbook.xml"
_WHAT_IS_READ = "Export the route as RTZ or GPX, or as a sheet with columns headed name, latitude and longitude."


@dataclass(frozen=True)
class Contents:
    routes: list[tuple[str, FoundRoute]]
    """Each with the member of the ZIP that holds it, or with "" if the file is not one."""
    passed_over: list[str]


def place_of(member: str, file: str) -> str:
    return f"{file} ({printable(member)})" if member else file


def contents_of(content: bytes, file: str, sheet: str | None) -> Contents:
    try:
        members = _unpacked(content, file) if is_zip(content) else None
    except (ValueError, OSError, OverflowError) as error:  # zipfile raises these too, for a damaged index
        raise bad_input(f"This file cannot be unpacked: {error}.", "Save or export it again.", file) from None
    if members and _WORKBOOK_INDEX in members:
        routes = [("", each) for each in routes_in_sheet(read_rows(content, file, sheet), file)]
        contents = Contents(routes, _other_sheets(members[_WORKBOOK_INDEX], file))
    elif sheet:
        raise bad_input("This is not a workbook, so it has no sheets.", "Leave out the option 'sheet'.", file)
    elif members is not None:
        contents = _contents_of_zip(members, file)
    else:
        contents = Contents([("", each) for each in _routes_in_text(content, file)], [])
    if not contents.routes:
        raise bad_input(
            "This holds no RTZ or GPX route, and no headings of latitude and longitude.", _WHAT_IS_READ, file
        )
    return contents


def _unpacked(content: bytes, file: str) -> dict[str, bytes]:
    """Every member by name. Only those that may hold a route are unpacked."""
    members = {}
    with opened_zip(content, file, LARGEST_ROUTE) as container:
        for each in container.infolist():
            name = each.filename
            if name.endswith("/") or name.startswith("__MACOSX"):
                continue
            if name in members:
                raise bad_input(f"This holds two files called {quoted(name)}.", "Unpack it, and name one file.", file)
            is_wanted = name.lower().endswith(_XML_ENDINGS + _SHEET_ENDINGS) or name == _WORKBOOK_INDEX
            members[name] = container.read(each) if is_wanted else b""
    # The limits of one file hold for all the members together, or many of them would take long to refuse.
    elements = sum(each.count(b"<") - each.count(b"</") for each in members.values())
    lines = sum(max(each.count(b"\n"), each.count(b"\r")) for each in members.values())
    if elements > MOST_ELEMENTS or lines > MOST_LINES:
        cause = f"This unpacks to more than the limit of {MOST_ELEMENTS:,} elements or {MOST_LINES:,} lines."
        raise bad_input(cause, "Export one route at a time.", file)
    return members


def _routes_in_text(content: bytes, file: str) -> list[FoundRoute]:
    text = decode(content, file)
    if not text.lstrip().startswith("<"):
        return routes_in_sheet(read_rows(text.encode(), file), file)
    root = read_elements(text, file)[0]
    if root.name not in _XML_LAYOUTS:
        raise bad_input(f"This XML is {quoted(root.name)}, not RTZ or GPX.", _WHAT_IS_READ, file, root.line)
    return _XML_LAYOUTS[root.name](root, file)


def _contents_of_zip(members: dict[str, bytes], file: str) -> Contents:
    routes: list[tuple[str, FoundRoute]] = []
    others: list[str] = []
    unreadable: list[tuple[str, FoundRoute]] = []
    for member, content in members.items():
        try:
            found = _routes_in_text(content, place_of(member, file)) if content else []
        except InputError as error:
            # A broken route is still offered, so that another is not taken for the only one.
            broken = FoundRoute("", partial(_raise, error))
            found = [broken] if member.lower().endswith(_XML_ENDINGS) else []
            unreadable.append((member, broken))
        routes += [(member, each) for each in found]
        if not found:
            others.append(quoted(member))
    passed_over = [f"No route was read from these files in the ZIP: {listed(others)}."] if others else []
    return Contents(routes or unreadable, passed_over)


def _raise(error: InputError) -> Reading:
    raise error


def _other_sheets(index: bytes, file: str) -> list[str]:
    elements = read_elements(decode(index, file), file)
    names = [quoted(each.attributes.get("name", "")) for each in elements if each.name == "sheet"]
    return [f"Of the sheets {listed(names)}, only the one with this route was read."] if len(names) > 1 else []
