"""What RTZ and GPX share: numbers in attributes, and an account of the XML that was not used."""

from collections import defaultdict
from collections.abc import Iterator

from ukc.errors import BadValueError, InputError, bad_input, quoted
from ukc.port.route_import.datums import check_datum, check_no_other_datum_is_named
from ukc.port.route_import.sailings import Position
from ukc.port.route_import.waypoints import listed
from ukc.quantities.measures import read_number
from ukc.reading.xml_files import Element


def children(parent: Element, name: str) -> list[Element]:
    return [each for each in parent.children if each.name == name]


def descendants(parent: Element) -> Iterator[Element]:
    for each in parent.children:
        yield each
        yield from descendants(each)


class RouteXml:
    """Remembers what a reader takes, so that all the rest can be listed."""

    def __init__(self, root: Element, file: str) -> None:
        self.file = file
        self._root = root
        self._used: dict[int, set[str]] = {id(root): {"version", "creator"}}

    def use(self, element: Element, *attributes: str) -> Element:
        self._used.setdefault(id(element), set()).update(attributes)
        return element

    def only_child(self, parent: Element | None, name: str) -> Element | None:
        found = children(parent, name) if parent else []
        if len(found) > 1:
            raise bad_input(
                f"This is a second <{name}>, where only one can be.", "Remove one.", self.file, found[1].line
            )
        return self.use(found[0]) if found else None

    def attribute(self, element: Element | None, key: str) -> str:
        return self.use(element, key).attributes.get(key, "") if element else ""

    def number(self, element: Element | None, key: str, low: float, high: float) -> float | None:
        if element is None or not (text := self.attribute(element, key)):
            return None
        try:
            if not low <= (value := read_number(text)) <= high:
                raise BadValueError(f"{value:g} is not between {low:g} and {high:g}.", "Correct it.")
        except BadValueError as error:
            raise InputError(error.at(self.file, element.line, key)) from None
        return value

    def position(self, element: Element | None, line: int) -> Position:
        latitude, longitude = self.number(element, "lat", -90, 90), self.number(element, "lon", -180, 180)
        if latitude is None or longitude is None:
            raise bad_input("This waypoint has no position.", "Give its lat and lon.", self.file, line)
        return latitude, longitude

    def passed_over(self, other_routes: list[Element]) -> list[str]:
        """One sentence for each kind of element that holds something unused. Other routes are listed by name later."""
        skipped = set(map(id, other_routes))
        unused: dict[str, list[str]] = defaultdict(list)

        def visit(element: Element, is_used: bool, within: str) -> None:
            self._check_datum(element)
            if is_used:
                within = element.name
                keys = [key for key in element.attributes if key not in self._used[id(element)]]
                unused[within] += [quoted(key) for key in keys if not key.startswith(("xmlns", "xsi:"))]
            else:
                unused[within].append(f"<{element.name[:60]}>")
            for child in element.children:
                if id(child) not in skipped:
                    visit(child, id(child) in self._used, within)

        visit(self._root, True, "")
        return [f"Within <{name}>, ukc did not use {listed(parts)}." for name, parts in unused.items() if parts]

    def _check_datum(self, element: Element) -> None:
        """Both standards require WGS 84, but a converter may say that it did not keep to them."""
        for key, text in [(element.name, element.text), *element.attributes.items()]:
            if text and key.casefold().endswith("datum"):
                check_datum(f"{key.casefold().removesuffix('datum')} datum: {text}".strip(), self.file, element.line)
            elif key in ("desc", "cmt"):
                check_no_other_datum_is_named(text, self.file, element.line)
