"""What a named quantity is, and how its value is worked out from others."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ukc.errors import BadValueError
from ukc.quantities.figures import unit_to_show
from ukc.quantities.measures import read_in_unit

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Value: TypeAlias = Any
"""A number or label, or an array with one for each point. NaN, or "" for a label, means that it is not known."""
Side: TypeAlias = Literal["above", "below"]

UNKNOWN = np.float64("nan")


@dataclass(frozen=True, eq=False)
class Quantity:
    name: str
    unit: str
    description: str
    symbol: str = ""
    severe: Side | None = None
    """The side of a limit on which squat gets worse: shallower, deeper-laden, faster or narrower."""
    kind: Literal["number", "yes/no", "label", "period"] = "number"
    choices: tuple[str, ...] = ()
    """The values a label can take, where the list is closed."""
    for_formulas: bool = True
    """False for what comes after squat, or changes with time other than through water level and speed."""
    supplied: bool = False
    """True for a plugin's own input, which a transit gives under `inputs`."""
    needs: tuple["Quantity", ...] = field(default=(), repr=False)
    derive: Callable[..., Value] | None = field(default=None, repr=False)

    @property
    def label(self) -> str:
        return self.symbol or self.name.replace("_", " ")

    @property
    def shown_in(self) -> str:
        return unit_to_show(self.name, self.unit)

    @cached_property
    def rests_on(self) -> frozenset["Quantity"]:
        """Itself and everything it is worked out from."""
        return frozenset({self}).union(*(need.rests_on for need in self.needs))


class OwnFact(Quantity):
    """One that a policy declares, and that a transit or a ship gives under `facts`."""


class Values:
    """The quantities at a set of points, each worked out when first asked for."""

    def __init__(self, given: Mapping[Quantity, Value | Callable[[], Value]], inputs: Mapping[str, Value] = {}) -> None:
        self._given = given
        self._inputs = inputs
        self._known: dict[Quantity, Value] = {}
        self._extremes: dict[Quantity, tuple[float, float]] = {}

    def __getitem__(self, quantity: Quantity) -> Value:
        if (value := self._known.get(quantity)) is None:
            value = self._known[quantity] = self._work_out(quantity)
        return value

    def extremes(self, quantity: Quantity) -> tuple[float, float]:
        """Its least and greatest, both NaN if it is unknown anywhere. They settle most limits at once."""
        if (found := self._extremes.get(quantity)) is None:
            value = self[quantity]
            ends = (
                (np.minimum.reduce(value, None), np.maximum.reduce(value, None))
                if isinstance(value, np.ndarray)
                else (value, value)
            )
            found = self._extremes[quantity] = (float(ends[0]), float(ends[1]))
        return found

    def _work_out(self, quantity: Quantity) -> Value:
        value = self._given.get(quantity)
        if callable(value):
            value = value()
        elif value is None and quantity.derive:
            value = quantity.derive(*[self[need] for need in quantity.needs])
        elif value is None and quantity.supplied and quantity.name in self._inputs:
            given = self._inputs[quantity.name]
            with suppress(BadValueError):  # it was written for another plugin's unit, so is not known to this one
                value = read_in_unit(given, quantity.unit) if isinstance(given, str) else given
        if value is None:
            return "" if quantity.kind == "label" else UNKNOWN
        # NumPy's numbers give inf or NaN where Python's would raise.
        return np.float64(value) if type(value) in (float, int, bool) else value

    def replacing(self, changes: Mapping[Quantity, Value]) -> "Values":
        """The same points with some quantities changed, keeping whatever does not depend on them."""
        other = Values({**self._given, **changes}, self._inputs)
        other._known = {q: value for q, value in self._known.items() if q.rests_on.isdisjoint(changes)}
        other._extremes = {q: ends for q, ends in self._extremes.items() if q in other._known}
        return other


def value_at(value: Value, point: int) -> Any:
    """One point's value, as a plain Python number or text."""
    if type(value) is np.bool_:
        return bool(value)
    if isinstance(value, np.ndarray):
        return value.item(point if value.size > 1 else 0)
    if isinstance(value, float):  # NumPy's own floats too, whose `item` is slow
        return float(value)
    return value.item() if isinstance(value, np.generic) else value


def number_at(value: Value, point: int) -> float | None:
    """One point's number, or None where it is unknown or infinite."""
    number: float = value_at(value, point)
    return number if number - number == 0 else None


def anywhere(mask: Value) -> bool:
    # Called thousands of times in an audit, where `np.any` on single values would take most of the time.
    return bool(np.count_nonzero(mask)) if isinstance(mask, np.ndarray) else bool(mask)
