"""Reads a rule's bound, such as "10% of draught + 0.2 m". It is a sum of terms and nothing more: never code."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ukc.errors import BadValueError, quoted, suggest
from ukc.quantities.measures import read_in_unit, read_number
from ukc.quantities.quantity import Quantity, Value, Values
from ukc.quantities.spelling import plain_key
from ukc.quantities.units import factor
from ukc.quantities.vocabulary import OTHER_NAMES

_JOINT = re.compile(r"(?<![0-9][eE])\s*(\+)\s*|\s+([-−–])\s+|\s+(plus|minus)\s+")
_SHARE = re.compile(r"(?P<number>[0-9.,]+) ?(?:(?P<percent>%|per ?cent)(?: of)?|(?:x|×|\*|times)(?![a-z])) ?(?P<of>.*)")


@dataclass(frozen=True)
class Bound:
    text: str
    constant: float
    shares: tuple[tuple[float, Quantity], ...]

    def value(self, values: Values) -> Value:
        total = self.constant
        for share, quantity in self.shares:
            total = total + share * values[quantity]
        return total


def find_quantity(words: str, vocabulary: Mapping[str, Quantity]) -> Quantity:
    name = plain_key(re.sub(r"(?i)^the ", "", words))
    if found := vocabulary.get(OTHER_NAMES.get(name, name)):
        return found
    hint = suggest(name, vocabulary)
    raise BadValueError(
        f"{quoted(words)} is not a known quantity.",
        hint if hint.startswith("Did") else "'ukc quantities' lists those that rules can use.",
    )


def read_bound(text: str, subject: Quantity, vocabulary: Mapping[str, Quantity]) -> Bound:
    constant, sign = 0.0, 1.0
    shares = []
    for position, part in enumerate(filter(lambda part: part is not None, _JOINT.split(text.removeprefix("+")))):
        if position % 2:
            sign = 1.0 if part in ("+", "plus") else -1.0
        elif not part:
            raise BadValueError(f"{quoted(text)} is not a whole sum.", "Write it like '10% of draught + 0.2 m'.")
        elif (share := _SHARE.fullmatch(part.lower())) or part[0].isalpha():
            times, quantity = _share(part, share, subject, vocabulary)
            shares.append((sign * times, quantity))
        else:
            constant += sign * read_in_unit(part, subject.unit)
    return Bound(text, constant, tuple(shares))


def _share(
    term: str, parts: re.Match[str] | None, subject: Quantity, vocabulary: Mapping[str, Quantity]
) -> tuple[float, Quantity]:
    if parts and not parts["of"]:
        raise BadValueError(f"{quoted(term)} does not say of what.", f"Write, say, '{parts['number']}% of draught'.")
    quantity = find_quantity(parts["of"] if parts else term, vocabulary)
    times = read_number(parts["number"]) / (100 if parts["percent"] else 1) if parts else 1.0
    try:
        if quantity.kind != "number":
            raise ValueError
        return times * factor(quantity.unit, subject.unit), quantity
    except ValueError:
        raise BadValueError(
            f"{subject.name} cannot be compared with {quantity.name}: they measure different things.",
            "Check both names.",
        ) from None
