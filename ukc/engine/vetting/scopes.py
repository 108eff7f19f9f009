"""The ships, places and times to which a rule applies, as sets that can be compared without any transit."""

import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self, TypeAlias

from ukc.engine.almanac import OnTheClock
from ukc.engine.comparisons import Test
from ukc.engine.passage import DAY
from ukc.engine.ranges import WHOLE_RANGES
from ukc.engine.rules import ReadyRule
from ukc.model.fields import DEEPEST_DRAUGHT, plain_label
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity
from ukc.quantities.ship_types import narrowest

COUNTS = (q.TUGS, q.PROPELLERS)
SIGNED = (q.CURRENT, q.TIME_FROM_HIGH_WATER, q.TIME_FROM_LOW_WATER, q.TRIM)
_DRAUGHTS = (q.DRAUGHT, q.MEAN_DRAUGHT, q.FORWARD_DRAUGHT, q.AFT_DRAUGHT, q.MIDSHIPS_DRAUGHT)
_NEVER_NEGATIVE = (
    *(q.CURRENT_SPEED, q.SQUAT, q.TIDAL_RANGE, q.DISPLACEMENT, q.CHANNEL_WIDTH, q.BLOCKAGE),
    *(q.TIME_TO_HIGH_WATER, q.TIME_SINCE_HIGH_WATER, q.TIME_EITHER_SIDE_OF_HIGH_WATER),
    *(q.TIME_TO_LOW_WATER, q.TIME_SINCE_LOW_WATER, q.TIME_EITHER_SIDE_OF_LOW_WATER),
)
_POSSIBLE: dict[Quantity, tuple[float, float]] = {
    **{each: (min(low, 0), high) for each, (low, high) in WHOLE_RANGES.items()},
    **dict.fromkeys(_DRAUGHTS, (0, DEEPEST_DRAUGHT)),
    **dict.fromkeys(_NEVER_NEGATIVE, (0, math.inf)),
    **dict.fromkeys((q.LPP, q.LOA), (0, 600)),
    **dict.fromkeys((q.BLOCK_COEFFICIENT, q.WATERPLANE_COEFFICIENT), (0, 1)),
    **dict.fromkeys((q.TIME_FROM_HIGH_WATER, q.TIME_FROM_LOW_WATER), (-15 * DAY, 15 * DAY)),
    q.BEAM: (0, 150),
    q.PROPELLERS: (1, 6),
    q.DEADWEIGHT: (0, 1e9),
    q.WATER_DENSITY: WHOLE_RANGES[q.WATER_DENSITY],
}


class End(NamedTuple):
    value: float
    nudge: int = 0
    """1 for just above the value, and -1 for just below it."""


_LEAST, _GREATEST = End(-math.inf), End(math.inf)


@dataclass(frozen=True)
class Span:
    low: End = _LEAST
    high: End = _GREATEST

    def __bool__(self) -> bool:
        return self.low <= self.high

    def __and__(self, other: "Span") -> "Span":
        return Span(max(self.low, other.low), min(self.high, other.high))

    def __le__(self, other: "Span") -> bool:
        return other.low <= self.low and self.high <= other.high

    @property
    def beside(self) -> list["Span"]:
        """All that is below it, and all that is above it."""
        below = Span(high=End(self.low.value, self.low.nudge - 1))
        above = Span(low=End(self.high.value, self.high.nudge + 1))
        return [each for each in (below, above) if each]

    def up_to(self, higher: "Span") -> "Span":
        """What lies between the two."""
        return Span(End(self.high.value, self.high.nudge + 1), End(higher.low.value, higher.low.nudge - 1))


@dataclass(frozen=True)
class Choice:
    members: frozenset[Hashable] = frozenset()
    is_all_others: bool = True
    """True if it is everything but its members, as it can be where there is no list of all the names."""

    def __bool__(self) -> bool:
        return self.is_all_others or bool(self.members)

    def __invert__(self) -> "Choice":
        return Choice(self.members, not self.is_all_others)

    def __and__(self, other: "Choice") -> "Choice":
        if self.is_all_others and other.is_all_others:
            return Choice(self.members | other.members)
        one, another = (other, self) if self.is_all_others else (self, other)
        return Choice(one.members - another.members if another.is_all_others else one.members & another.members, False)


Extent: TypeAlias = Span | Choice


def possible(quantity: Quantity) -> Span:
    low, high = _POSSIBLE.get(
        q.DRAUGHT if isinstance(quantity, q.DraughtAtDensity) else quantity, (-math.inf, math.inf)
    )
    return Span(End(low), End(high + 1, -1) if quantity in COUNTS else End(high))


def _everything(quantity: Quantity) -> Choice:
    if isinstance(quantity, OnTheClock):
        return Choice(frozenset(range(quantity.cycle.size)), False)
    if quantity.kind == "yes/no":
        return Choice(frozenset((True, False)), False)
    return Choice(_members(quantity, quantity.choices), False) if quantity.choices else Choice()


def _members(quantity: Quantity, labels: Iterable[str]) -> frozenset[Hashable]:
    if quantity is q.SHIP_TYPE:
        labels = narrowest(labels)
    return frozenset(map(plain_label, labels))


def extent_of(test: Test) -> Extent | None:
    """The values that pass it. None where that is no plain set, as where a bound depends on another quantity."""
    quantity = test.quantity
    if quantity.kind == "yes/no":
        return Choice(frozenset(each for each in (True, False) if test.is_met_by(each)), False)
    if quantity.kind != "number":
        named = Choice(test.places if test.periods else _members(quantity, test.labels), False)
        return _everything(quantity) & (named if test.comparison == "is" else ~named)
    if not all(each.is_fixed for each in test.bounds) or (
        test.is_match and (test.comparison == "is_not" or test.bounds[1:])
    ):
        return None
    value = round((max if test.is_minimum else min)(bound.constant for bound in test.bounds), 7)
    low, high = End(value, test.comparison == "above"), End(value, -(test.comparison == "below"))
    if quantity in COUNTS:  # each whole number stands for all up to the next, so that 1 and 2 leave no gap
        low = End(math.floor(value) + 1 if low.nudge else math.ceil(value))
        high = End(math.ceil(value) if high.nudge else math.floor(value) + 1, -1)
    return Span(low, high) if test.is_match else Span(low=low) if test.is_minimum else Span(high=high)


def common(one: Extent, other: Extent) -> Extent:
    if isinstance(one, Span) and isinstance(other, Span):
        return one & other
    # Two policies may each declare a fact of one name, and of different kinds.
    return one & other if isinstance(one, Choice) and isinstance(other, Choice) else one


def is_within(one: Extent, other: Extent) -> bool:
    return common(one, other) == one and type(one) is type(other)


@dataclass(frozen=True)
class Scope:
    extents: dict[str, Extent] = field(default_factory=dict)
    """By the quantity's name."""
    others: frozenset[Hashable] = frozenset()
    """The conditions that are no plain sets. Nothing is known of them but whether two are the same."""
    in_force: Span = Span()
    quantities: dict[str, Quantity] = field(default_factory=dict, compare=False)

    @classmethod
    def of(cls, ready: ReadyRule) -> Self:
        return cls(in_force=Span(End(ready.starts), End(ready.ends, -1))).narrowed_by(ready.conditions)

    def narrowed_by(self, tests: Iterable[Test]) -> Self:
        scope = self
        for test in tests:
            scope = scope._where(test)
        return scope

    def _where(self, test: Test) -> Self:
        if (extent := extent_of(test)) is None:
            sums = tuple((e.constant, tuple((share, each.name) for share, each in e.shares)) for e in test.bounds)
            return replace(self, others=self.others | {(test.quantity.name, test.comparison, sums)})
        name = test.quantity.name
        narrowed = self.with_extent(name, common(extent, self.extents.get(name, extent)))
        return replace(narrowed, quantities=self.quantities | {name: test.quantity})

    def with_extent(self, name: str, extent: Extent) -> Self:
        return replace(self, extents=self.extents | {name: extent})

    def outside(self, other: "Scope") -> Iterator[Self]:
        """Its parts that the other's plain conditions leave out, whatever their dates."""
        if not self.at_any_time().meets(other.at_any_time()):
            yield self
            return
        rest = replace(self, quantities=other.quantities | self.quantities)
        for name, theirs in other.extents.items():
            quantity = other.quantities[name]
            mine = rest.extents.get(name, _everything(quantity) if isinstance(theirs, Choice) else possible(quantity))
            beside: list[Extent] = [~theirs] if isinstance(theirs, Choice) else [*theirs.beside]
            yield from (rest.with_extent(name, part) for each in beside if (part := common(mine, each)))
            rest = rest.with_extent(name, common(mine, theirs))

    def without(self, name: str) -> Self:
        return replace(self, extents={key: extent for key, extent in self.extents.items() if key != name})

    def at_any_time(self) -> Self:
        return replace(self, in_force=Span())

    def span_of(self, quantity: Quantity) -> Span:
        extent = self.extents.get(quantity.name)
        return possible(quantity) & extent if isinstance(extent, Span) else possible(quantity)

    def meets(self, other: "Scope") -> bool:
        shared = self.extents.keys() & other.extents.keys()
        return bool(self.in_force & other.in_force) and all(common(self.extents[e], other.extents[e]) for e in shared)

    def __and__(self, other: "Scope") -> "Scope":
        both = {name: common(extent, other.extents.get(name, extent)) for name, extent in self.extents.items()}
        return Scope(other.extents | both, self.others | other.others, self.in_force & other.in_force)

    def __le__(self, other: "Scope") -> bool:
        return (
            self.in_force <= other.in_force
            and other.others <= self.others
            and all(name in self.extents and is_within(self.extents[name], e) for name, e in other.extents.items())
        )
