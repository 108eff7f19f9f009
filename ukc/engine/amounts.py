"""Reads a quantity's name, or one value of a quantity, as a policy or its test cases write them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache

from ukc.errors import BadValueError, quoted, suggest
from ukc.model.fields import DENSITIES, read_choice
from ukc.quantities import vocabulary as q
from ukc.quantities.measures import (
    DENSITY,
    check_is_not_thousands,
    read_deadweight,
    read_in_unit,
    read_measure,
    read_visibility,
    read_yes_no,
)
from ukc.quantities.periods import CYCLES
from ukc.quantities.quantity import OwnFact, Quantity
from ukc.quantities.spelling import plain_key

_AT_A_DENSITY = re.compile(r"draught_(?:at|in)_(?:a_density_of_|density_)?([0-9].*)")


def find_quantity(words: str, vocabulary: Mapping[str, Quantity]) -> Quantity:
    name = plain_key(re.sub(r"(?i)^the ", "", words))
    for spelling in (name, q.OTHER_NAMES.get(name), name.removeprefix("table_")):
        if found := vocabulary.get(spelling or ""):
            return found
    if stated := _AT_A_DENSITY.fullmatch(name):
        return _draught_at(stated[1].replace("_", " "))
    hint = suggest(name, vocabulary)
    raise BadValueError(
        f"{quoted(words)} is not a known quantity.",
        hint
        if hint.startswith("Did")
        else "'ukc quantities' lists those that rules can use. A fact of your own goes under the policy's 'facts:'.",
    )


def _draught_at(written: str) -> Quantity:
    density = round(read_measure(written, DENSITY), 6)
    if not DENSITIES[0] <= density <= DENSITIES[1]:
        raise BadValueError(f"No water has a density of {quoted(written)}.", "Write it like 'draught at 0.9954 t/m3'.")
    return _draught_at_density(density)


@lru_cache(maxsize=256)
def _draught_at_density(density: float) -> Quantity:
    return q.draught_at(density, f"draught_at_{density / 1000:g}_t/m3")


def read_amount(text: str, quantity: Quantity) -> float:
    if isinstance(quantity, OwnFact) and quantity.unit in ("", "kg"):
        check_is_not_thousands(text)
    if quantity is q.VISIBILITY:
        return read_visibility(text)
    return read_deadweight(text) if quantity is q.DEADWEIGHT else read_in_unit(text, quantity.unit)


def read_value(text: str, quantity: Quantity) -> float | str:
    if quantity.kind == "label":
        return read_choice(text, quantity.choices) if quantity.choices else text
    if quantity.kind == "period":
        return float(CYCLES[quantity.name].read_place(text))
    if quantity.name == q.DAYLIGHT.name and text.lower() in ("day", "night"):
        return float(text.lower() == "day")
    return float(read_yes_no(text)) if quantity.kind == "yes/no" else read_amount(text, quantity)


def value_if_readable(text: str | None, quantity: Quantity) -> float | str | None:
    """An answer that was given for an earlier policy may not fit today's question, and is then not known."""
    with suppress(BadValueError):
        return None if text is None else read_value(text, quantity)
    return None
