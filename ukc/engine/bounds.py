"""Reads a rule's bound, such as "10% of draught + 0.2 m". It is a sum of terms and nothing more: never code."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ukc.engine.amounts import find_quantity, read_amount
from ukc.engine.lookups import Lookup, NamedTable, ShareFromATable, lookup_in
from ukc.errors import BadValueError, quoted
from ukc.quantities.measures import read_number
from ukc.quantities.quantity import Quantity, Value, Values
from ukc.quantities.units import factor

_JOINT = re.compile(r"(?<![0-9][eE])\s*(\+)\s*|\s+([-−–])\s+|\s+(plus|minus)\s+")
_SHARE = re.compile(r"(?P<number>[0-9.,]+) ?(?:(?P<percent>%|per ?cent)(?: of)?|(?:x|×|\*|times)(?![a-z])) ?(?P<of>.*)")


@dataclass(frozen=True)
class Bound:
    text: str
    constant: float
    shares: tuple[tuple[float, Quantity], ...]

    @property
    def is_fixed(self) -> bool:
        return not self.shares

    @property
    def lookups(self) -> list[Lookup]:
        terms = (each.needs[0] if isinstance(each, ShareFromATable) else each for _, each in self.shares)
        return [each for each in terms if isinstance(each, Lookup)]

    def value(self, values: Values) -> Value:
        total = self.constant
        for share, quantity in self.shares:
            total = total + share * values[quantity]
        return total


def read_bound(
    text: str, subject: Quantity, vocabulary: Mapping[str, Quantity], is_minimum: bool | None = None
) -> Bound:
    """It can name a table only if `is_minimum` tells which neighbour is the stricter."""
    constant, sign = 0.0, 1.0
    shares = []
    for position, part in enumerate(filter(lambda part: part is not None, _JOINT.split(text.removeprefix("+")))):
        if position % 2:
            sign = 1.0 if part in ("+", "plus") else -1.0
        elif not part:
            raise BadValueError(f"{quoted(text)} is not a whole sum.", "Write it like '10% of draught + 0.2 m'.")
        elif (share := _SHARE.fullmatch(part.lower())) or part[0].isalpha():
            times, quantity = _share(part, share, subject, vocabulary)
            if isinstance(quantity, NamedTable):
                if is_minimum is None:
                    cause = f"The table {quantity.name} cannot be used here, where neither neighbour is the stricter."
                    raise BadValueError(cause, "Use it for a rule's own at_least, at_most, above or below.")
                quantity = lookup_in(quantity, subject, is_minimum == (sign > 0))
            shares.append((sign * times, quantity))
        else:
            constant += sign * read_amount(part, subject)
    return Bound(text, constant, tuple(shares))


def _share(
    term: str, parts: re.Match[str] | None, subject: Quantity, vocabulary: Mapping[str, Quantity]
) -> tuple[float, Quantity]:
    if parts and not parts["of"]:
        raise BadValueError(f"{quoted(term)} does not say of what.", f"Write, say, '{parts['number']}% of draught'.")
    quantity = find_quantity(parts["of"] if parts else term, vocabulary)
    times = read_number(parts["number"]) / (100 if parts["percent"] else 1) if parts else 1.0
    if isinstance(quantity, NamedTable):
        return times, quantity
    try:
        if quantity.kind != "number":
            raise ValueError
        return times * factor(quantity.unit, subject.unit), quantity
    except ValueError:
        raise BadValueError(
            f"{subject.name} cannot be compared with {quantity.name}: they measure different things.",
            "Check both names.",
        ) from None
