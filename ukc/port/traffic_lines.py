"""Tells the ships in a table of traffic from its footnotes and totals. In doubt, a row is a ship."""

import re

from ukc.port.ports import Port
from ukc.port.traffic_directions import is_a_movement
from ukc.reading.tables import Row
from ukc.tides.zone_words import zones_named_in

_COUNTED = r"(?:ships?|vessels?|movements?|moves?|transits?|arrivals?|departures?|sailings?|rows?|records?)"
_TOTALS = re.compile(
    rf"(?i)(?:(?:grand |sub[ -]?)?totals?|sum|count|average)(?: (?:number )?(?:of |for the )?(?:{_COUNTED}|day))?"
    rf"[ :=]*(?:(?<=[:=] )[0-9]+|(?<=[:=])[0-9]+|[0-9]+ {_COUNTED})?|[0-9]+ {_COUNTED}(?: in (?:all|total))?"
)
_COUNT = re.compile(rf"(?i)[-0-9.,]*(?: ?(?:m|ft|t|kn|{_COUNTED}))?")
_A_TIME = re.compile(r"[0-9]{4,5}|[0-9]+[-.][0-9]+[-.][0-9]+")
_NOTE = re.compile(
    r"(?i)[*†]|(?:notes?|n\.?b|source|page|printed|generated|issued|updated|end of|all)\b.*[ :]|.*\bdra(?:ugh|f)ts\b"
    r"|(?:arrivals|departures|sailings)$|(?:\S+ ){4}"
)
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")
_STARTS_WITH_A_FIGURE = re.compile(r"[-+]?[0-9]")


class Lines:
    def __init__(self, port: Port) -> None:
        self._ships = {name.casefold() for name in port.ships}
        self._routes = {name.casefold() for name in port.routes}

    def _names_a_ship_or_route(self, row: Row) -> bool:
        return any(cell.casefold() in self._ships or cell.casefold() in self._routes for cell in row.cells)

    def is_a_whole_transit(self, row: Row) -> bool:
        """For a row above the header, where a title may well name a route."""
        has_figures = sum(bool(_STARTS_WITH_A_FIGURE.match(cell)) for cell in row.cells) > 1
        return has_figures and self._names_a_ship_or_route(row) and any(map(is_a_movement, row.cells))

    def is_totals(self, row: Row) -> bool:
        """Its label and bare figures, and nothing else: there are ships called Total."""
        labels = [cell for cell in row.cells if _TOTALS.fullmatch(cell)]
        others = [cell for cell in row.cells if cell not in labels]
        are_counts = all(_COUNT.fullmatch(cell) and not _A_TIME.fullmatch(cell) for cell in others)
        return bool(labels) and are_counts and not self._names_a_ship_or_route(row)

    def is_note(self, row: Row) -> bool:
        """A few words by themselves could be the name of a ship whose row was never filled in."""
        if any(map(_SPREADSHEET_ERROR.fullmatch, row.cells)):
            return False
        if row.is_comment:
            return True
        first, *others = filter(None, row.cells)
        has_particulars = any(is_a_movement(cell) or _STARTS_WITH_A_FIGURE.match(cell) for cell in others)
        if has_particulars or len(others) > 3 or self._names_a_ship_or_route(row):
            return False
        text = row.text[:500]
        return bool(
            _NOTE.match(first[:500]) or _NOTE.match(text) or (re.search("(?i)time", text) and zones_named_in(text))
        )
