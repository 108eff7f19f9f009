"""Leaves out the rows in which an almanac gives sunrise and the like among its tides."""

import re

from ukc.tides.said import Said, in_quotes
from ukc.tides.table.cells import is_blank, kind_of, turn_of
from ukc.tides.table.grid import Table

_EVENT = re.compile(r"(?i)(?:sun|moon) ?(?:rise|set)|(?:new|full) moon|(?:first|last|third) quarter|dawn|dusk")


def without_sun_and_moon(table: Table, said: Said) -> Table:
    """Such a row has a time and no height, and would otherwise be a gap."""
    columns = [each for each in table.columns if each.kind in ("words", "number")]
    events = {cell for each in columns for cell in each.counts if _EVENT.fullmatch(cell)}
    if not events:
        return table
    is_kept = [
        events.isdisjoint(cells) or any(cell not in events and not _could_be_a_name(cell) for cell in cells)
        for cells in zip(*(each.cells for each in columns), strict=True)
    ]
    if not all(is_kept):
        said.passed_over.append(f"The rows that give only {in_quotes(', '.join(sorted(events)))}")
    return table.keeping(is_kept)


def _could_be_a_name(cell: str) -> bool:
    return is_blank(cell) or (kind_of(cell) == "words" and not turn_of(cell))
