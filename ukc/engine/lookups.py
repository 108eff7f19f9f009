"""A bound that is looked up in a table by one or two quantities. Outside the table it is not known."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ukc.engine.amounts import find_quantity, read_amount, read_value
from ukc.errors import BadValueError, quoted
from ukc.model.fields import plain_label
from ukc.model.tables import Table
from ukc.quantities import vocabulary as q
from ukc.quantities.measures import read_number, with_unit
from ukc.quantities.quantity import UNKNOWN, Array, Quantity, Value
from ukc.quantities.ship_types import is_one_of
from ukc.quantities.units import TOLERANCE

NO_BOUND = ("-", "–", "—", "none", "n/a")
_Places: TypeAlias = NDArray[np.intp] | int
_OUTSIDE = -1


class WrittenTable(NamedTuple):
    """A policy's table in a form that can be a key."""

    by: tuple[str, ...]
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    unit: str
    interpolates: bool

    @classmethod
    def of(cls, table: Table) -> "WrittenTable":
        return cls(
            tuple(table.by), tuple(table.columns), tuple(map(tuple, table.rows)), table.unit or "", table.interpolate
        )


@dataclass(frozen=True, eq=False)
class Axis:
    quantity: Quantity
    texts: tuple[str, ...]
    """The heads of its rows or columns, as they were written."""
    heads: tuple[Any, ...]
    """The same as labels, or as numbers in rising order."""
    order: tuple[int, ...]
    """Where each of them stands in the table as it was written."""

    @property
    def is_numeric(self) -> bool:
        return self.quantity.kind != "label"

    def neighbours(self, value: Value) -> tuple[_Places, _Places]:
        """The heads on either side, which are the same for a value that is at one."""
        if self.is_numeric:
            heads = np.array(self.heads)
            return heads.searchsorted(value + TOLERANCE, "right") - 1, heads.searchsorted(value - TOLERANCE)
        if not isinstance(value, str):
            places = np.select([value == each for each in self.heads], range(len(self.heads)), _OUTSIDE)
            return places, places
        found = [place for place, head in enumerate(self.heads) if plain_label(head) == plain_label(value)]
        if self.quantity is q.SHIP_TYPE:
            matches = [is_one_of(value, [each]) for each in self.heads]
            found = [] if None in matches else found or [place for place, match in enumerate(matches) if match]
            if found[2:]:  # only two can stand as neighbours
                found = []
        return (found[0], found[-1]) if found else (_OUTSIDE, _OUTSIDE)

    def share_of_the_way(self, value: Value, before: _Places, after: _Places) -> Value:
        start, end = (np.take(self.heads, each, mode="clip") for each in (before, after))
        return np.where(end > start, (value - start) / np.where(end > start, end - start, 1.0), 0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class NamedTable(Quantity):
    """Stands for a table among a policy's quantities. What its cells mean depends on the rule that uses it."""

    written: WrittenTable
    vocabulary: Mapping[str, Quantity]


@dataclass(frozen=True, eq=False)
class Grid:
    axes: tuple[Axis, ...]
    cells: Array
    """With a row and a column of NaN at the end, which stand for all that is outside."""
    takes_the_greater: bool
    interpolates: bool

    def at(self, *values: Value) -> Value:
        (top, bottom), *others = (axis.neighbours(value) for axis, value in zip(self.axes, values, strict=True))

        def in_column(column: _Places | int) -> Value:
            return self._between(0, values[0], top, bottom, self.cells[top, column], self.cells[bottom, column])

        if not others:
            return in_column(0)
        left, right = others[0]
        return self._between(1, values[1], left, right, in_column(left), in_column(right))

    def _between(self, axis: int, value: Value, before: _Places, after: _Places, one: Value, other: Value) -> Value:
        if self.interpolates and self.axes[axis].is_numeric:
            return one + (other - one) * self.axes[axis].share_of_the_way(value, before, after)
        return (np.maximum if self.takes_the_greater else np.minimum)(one, other)

    def strictest_within(self, ranges: Sequence[tuple[Value, Value]]) -> Value:
        """The strictest bound anywhere from a least to a greatest value on each axis, for each point."""
        tried: list[Value] = []
        for place, (axis, (least, greatest)) in enumerate(zip(self.axes, ranges, strict=True)):
            if isinstance(least, str):
                tried.append(least)
                continue
            values = np.expand_dims(least, -1)
            if axis.is_numeric and not np.array_equal(least, greatest):
                values = np.clip([-np.inf, *axis.heads, np.inf], values, np.expand_dims(greatest, -1))
            tried.append(np.expand_dims(values, -1 - place))
        found = np.atleast_2d(self.at(*tried))
        return (np.max if self.takes_the_greater else np.min)(found, axis=(-2, -1))


@dataclass(frozen=True, eq=False, kw_only=True)
class Lookup(Quantity):
    grid: Grid


class ShareFromATable(Quantity):
    """Where the cells are such as "10% of draught". It needs a Lookup of the share, and then the whole."""


@lru_cache(maxsize=256)
def lookup_in(table: NamedTable, subject: Quantity, takes_the_greater: bool) -> Lookup | ShareFromATable:
    written, axes = table.written, read_axes(table)
    cells = np.full((len(written.rows) + 1, (len(written.columns) or 1) + 1), UNKNOWN)
    wholes = set()
    for row, (head, *texts) in enumerate(written.rows[each] for each in axes[0].order):
        for column, text in enumerate(texts[each] for each in (axes[1].order if axes[1:] else (0,))):
            with _naming(table, f"the row for {quoted(head)}"):
                if text.lower() not in NO_BOUND:
                    cells[row, column], whole = _cell(with_unit(text, written.unit), subject, table)
                    wholes.add(whole)
                if len(wholes) > 1:
                    raise BadValueError("It mixes amounts and shares, or shares of two things.", "Make it two tables.")
    grid = Grid(axes, cells, takes_the_greater, written.interpolates)
    whole, needs = next(iter(wholes), None), tuple(axis.quantity for axis in axes)
    lookup = Lookup(
        table.name, "" if whole else subject.unit, "", for_formulas=False, needs=needs, derive=grid.at, grid=grid
    )
    if whole is None:
        return lookup
    return ShareFromATable(table.name, subject.unit, "", for_formulas=False, needs=(lookup, whole), derive=np.multiply)


def _cell(text: str, subject: Quantity, table: NamedTable) -> tuple[float, Quantity | None]:
    """An amount, or else a share and what it is of."""
    if "%" not in text:
        return read_amount(text, subject), None
    number, _, of = (each.strip() for each in text.partition("%"))
    if not of.startswith("of "):
        raise BadValueError(f"{quoted(text)} does not say of what.", f"Write, say, '{number}% of draught'.")
    whole = find_quantity(of.removeprefix("of "), table.vocabulary)
    if (whole.kind, whole.unit) != ("number", subject.unit):
        raise BadValueError(f"{subject.name} cannot be compared with {whole.name}.", "Check both names.")
    return read_number(number) / 100, whole


def read_axes(table: NamedTable) -> tuple[Axis, ...]:
    written = table.written
    with _naming(table, "'by'"):
        by = [find_quantity(each, table.vocabulary) for each in written.by]
        if unfit := [each for each in by if each.kind == "period"]:
            raise BadValueError(f"A table cannot go by {unfit[0].name}.", "Write a rule for each period.")
        if by[1:] == by[:1] or not written.rows:
            raise BadValueError("It has no rows, or goes by one quantity twice.", "Check the table.")
    heads = (tuple(row[0] for row in written.rows), written.columns)
    return tuple(map(partial(_axis, table), by, heads))


def _axis(table: NamedTable, quantity: Quantity, texts: tuple[str, ...]) -> Axis:
    with _naming(table, f"the values of {quantity.name}"):
        heads: list[Any] = [_head(text, quantity) for text in texts]
        seen = [plain_label(each) if isinstance(each, str) else round(each, 8) for each in heads]
        if twice := [text for place, text in enumerate(texts) if seen[place] in seen[:place]]:
            raise BadValueError(f"{quoted(twice[0])} comes twice.", "Keep one.")
        order = list(range(len(heads)))
        if quantity.kind != "label":
            # A row out of its place is most likely mistyped.
            rises = [later > earlier for earlier, later in pairwise(heads)]
            if len(set(rises)) > 1:
                turn = texts[rises.index(not rises[0]) :][:2]
                raise BadValueError(f"{quoted(turn[0])} and {quoted(turn[1])} are out of order.", "Check both.")
            order.sort(key=heads.__getitem__)
    return Axis(quantity, tuple(texts[each] for each in order), tuple(heads[each] for each in order), tuple(order))


def _head(text: str, quantity: Quantity) -> float | str:
    try:
        return read_value(text, quantity)
    except BadValueError as error:
        if quantity.kind != "number":
            raise
        fix = f"{error.fix} Give one value, and not a band: between two rows the stricter counts."
        raise BadValueError(error.cause, fix) from None


@contextmanager
def _naming(table: NamedTable, place: str) -> Iterator[None]:
    try:
        yield
    except BadValueError as error:
        file = f" ({table.description})" if table.description else ""
        fix = f"{error.fix} To leave out a line or a column, start it with #." if file else error.fix
        raise BadValueError(f"In the table {table.name}{file}, in {place}: {error.cause}", fix) from None
