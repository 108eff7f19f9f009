"""Turns the ranges that each leg allows into conditions, merged across legs where they agree, and in plain words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ukc.engine.allowances import NO_WAVE_FACTOR
from ukc.engine.amounts import value_if_readable
from ukc.engine.assumptions import CAUTIOUS_WAVE_FACTOR
from ukc.engine.gate_words import gate_sentence
from ukc.engine.plain_words import capitalised, listed, name_of, range_in_words
from ukc.engine.ranges import HIGH, LOW, OF_THE_SHIP, WHOLE_RANGES, Range, Ranges
from ukc.engine.results import Assessment, Condition
from ukc.engine.rulebook import Rulebook
from ukc.engine.stated import as_stated
from ukc.engine.trials import shown
from ukc.engine.windows import runs
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import exactly, figure, limit_figure
from ukc.quantities.quantity import Quantity, Values, number_at
from ukc.quantities.units import TOLERANCE

_MOST_NAMED = 4
_PARTICULARS = {q.GM: "GM", q.KG: "KG", q.WINDAGE_AREA: "side area"}
_SUBJECTS = {
    q.WATER_DENSITY: "density of the water",
    q.WIND_SPEED: "wind speed",
    q.WAVE_HEIGHT: "wave height",
    q.SWELL_HEIGHT: "swell",
    q.CURRENT: "current",
    q.CROSS_CURRENT: "cross-current",
    q.VISIBILITY: "visibility",
    q.TUGS: "number of tugs",
}
_NOTHING_ALLOWED = {q.LIST: "list", q.WIND_SPEED: "wind", q.WAVE_HEIGHT: "waves", q.SWELL_HEIGHT: "swell"}


@dataclass(frozen=True)
class _Limit:
    """A condition that has no words yet. `leg` is an index, or None for the whole passage."""

    quantity: Quantity
    leg: int | None
    at_least: float | None
    at_most: float | None
    stated: float | None

    @property
    def in_words(self) -> str:
        return range_in_words(self.at_least, self.at_most, self.quantity.shown_in, self.stated)


def worded_conditions(
    assessment: Assessment,
    transit: Transit,
    rulebook: Rulebook,
    allowed: Sequence[Ranges],
    only_as_predicted: Sequence[bool],
) -> list[Condition]:
    writer = _Writer(assessment, transit, allowed)
    return [
        *writer.gates(only_as_predicted),
        *writer.offsets(),
        *writer.corridors(),
        *writer.draught(),
        *writer.midships(),
        *writer.particulars(),
        *writer.water_and_weather(),
        *writer.own_inputs(rulebook),
        *writer.facts(rulebook),
        *writer.nothing_allowed(),
    ]


class _Writer:
    def __init__(self, assessment: Assessment, transit: Transit, allowed: Sequence[Ranges]) -> None:
        self._assessment, self._transit, self._allowed = assessment, transit, allowed
        self._stated = [as_stated(transit.ship, leg) for leg in transit.legs]
        self._ship: Ranges = {}
        for quantity in OF_THE_SHIP:
            if spans := [each[quantity] for each in allowed if quantity in each]:
                self._ship[quantity] = (max(low for low, _ in spans), min(high for _, high in spans))

    def _limit(self, quantity: Quantity, span: Range, leg: int | None = None) -> _Limit:
        lowest, highest = WHOLE_RANGES[quantity]
        at_least, at_most = span[LOW] if span[LOW] > lowest else None, span[HIGH] if span[HIGH] < highest else None
        return _Limit(quantity, leg, at_least, at_most, self._stated[leg or 0].get(quantity))

    def _said(self, text: str, *limits: _Limit) -> Iterator[Condition]:
        for each in limits:
            name, number = (None, None) if each.leg is None else (self._transit.legs[each.leg].name, each.leg + 1)
            yield Condition(each.quantity.name, name, number, each.quantity.unit, each.at_least, each.at_most, text)

    def _name(self, index: int) -> str:
        name = self._transit.legs[index].name
        is_shared = sum(leg.name == name for leg in self._transit.legs) > 1
        return f"{name} (leg {index + 1})" if is_shared else name

    def _names(self, legs: Sequence[int | None]) -> str:
        """Many names would bury the figure, so those are given by their numbers."""
        indexes = [each for each in legs if each is not None]
        if len(indexes) <= _MOST_NAMED:
            return listed(map(self._name, indexes))
        stretches = runs(np.isin(np.arange(len(self._transit.legs)), indexes))
        return "legs " + listed(
            f"{first + 1}" if first == last else f"{first + 1} to {last + 1}" for first, last in stretches
        )

    def gates(self, only_as_predicted: Sequence[bool]) -> Iterator[Condition]:
        for index, leg in enumerate(self._transit.legs):
            quantity = q.STAY if leg.is_berth else q.SPEED
            pace = self._limit(quantity, self._allowed[index][quantity], index)
            sentence = gate_sentence(self._transit, self._assessment, index, pace.in_words, only_as_predicted[index])
            yield from self._said(f"{self._name(index)}: {sentence}", pace)

    def offsets(self) -> Iterator[Condition]:
        limits = [self._limit(q.OFFSET, e[q.OFFSET], index) for index, e in enumerate(self._allowed) if q.OFFSET in e]
        if central := [each for each in limits if each.at_most == 0]:
            legs = self._names([each.leg for each in central])
            yield from self._said(f"She keeps to mid-channel on {legs}. Nearer a bank she squats more.", *central)
        if others := [each for each in limits if each not in central]:
            yield from self._said(f"Her distance from the centre line is {self._by_place(others)}.", *others)

    def corridors(self) -> Iterator[Condition]:
        by_half_width: dict[float, list[_Limit]] = {}
        for index, leg in enumerate(self._transit.legs):
            if half_width := leg.surveyed_half_width:
                room = max(half_width - self._transit.ship.beam / 2, 0.0)
                room = min(room, self._allowed[index].get(q.OFFSET, (0, room))[HIGH])
                by_half_width.setdefault(half_width, []).append(_Limit(q.OFFSET, index, None, room, None))
        for half_width, limits in by_half_width.items():
            legs, reach = self._names([each.leg for each in limits]), figure(half_width, "m", "down", 0)
            text = f"Her whole hull keeps within {reach} of the port's track on {legs}. The depths hold only there."
            yield from self._said(text, *limits)

    def draught(self) -> Iterator[Condition]:
        ship = self._transit.ship
        forward, aft = (self._limit(end, self._ship[end]) for end in (q.FORWARD_DRAUGHT, q.AFT_DRAUGHT))
        least = max((each.at_least for each in (forward, aft) if each.at_least is not None), default=None)
        deepest = _Limit(q.DRAUGHT, None, least, ship.draught.deepest, ship.draught.deepest)
        ends = f"{forward.in_words} forward and {aft.in_words} aft"
        if forward.in_words == aft.in_words:
            ends = f"{forward.in_words}, forward and aft"
        text = f"Her draught is {ends}, in water of {exactly(ship.reference_density, q.WATER_DENSITY.unit)}."
        yield from self._said(text, deepest, forward, aft)

        # A bound on her trim that her draughts already imply is left out.
        (least_trim, most_trim), forwards, afts = self._ship[q.TRIM], *(self._ship[e.quantity] for e in (forward, aft))
        by_the_head = least_trim if least_trim > afts[LOW] - forwards[HIGH] + TOLERANCE else None
        by_the_stern = most_trim if most_trim < afts[HIGH] - forwards[LOW] - TOLERANCE else None
        trim = _Limit(q.TRIM, None, by_the_head, by_the_stern, ship.draught.aft - ship.draught.forward)
        if by_the_head is not None or by_the_stern is not None:
            yield from self._said(f"Her trim is {_signed_range(trim, 'by the head', 'by the stern')}.", trim)

    def midships(self) -> Iterator[Condition]:
        """Stated even if no midships draught was given, since a sagged ship can keep every limit on her ends."""
        mean = self._transit.ship.draught.mean
        midships = _Limit(q.MIDSHIPS_DRAUGHT, None, None, mean, mean)
        least, most = self._ship[q.SAG]
        lightest = (self._ship[q.FORWARD_DRAUGHT][LOW] + self._ship[q.AFT_DRAUGHT][LOW]) / 2
        is_implied = most >= mean - lightest - TOLERANCE
        sag = _Limit(q.SAG, None, least or None, None if is_implied else most, self._transit.ship.draught.sag)
        text = f"Midships she draws {midships.in_words}"
        if sag.at_least is None and sag.at_most is None:
            yield from self._said(f"{text}.", midships)
        elif sag.at_most == 0:
            yield from self._said(f"{text}, and no more than the mean of forward and aft.", midships, sag)
        else:
            text += f", and {sag.in_words} more than the mean of forward and aft."
            yield from self._said(text, midships, sag)

    def particulars(self) -> Iterator[Condition]:
        if q.AIR_DRAUGHT in self._ship:
            height = self._limit(q.AIR_DRAUGHT, self._ship[q.AIR_DRAUGHT])
            yield from self._said(f"Her air draught is {height.in_words}.", height)
        if (heel := self._limit(q.LIST, self._ship[q.LIST])).stated is not None:
            yield from self._said(f"Her list is {heel.in_words}." if heel.stated else "She has no list.", heel)
        limits = [self._limit(each, self._ship[each]) for each in _PARTICULARS if each in self._ship]
        for is_assumed in (False, True):
            if alike := [each for each in limits if (each.stated is None) == is_assumed]:
                clauses = listed(f"her {_PARTICULARS[each.quantity]} is {each.in_words}" for each in alike)
                text = (
                    f"It is assumed, as it was not given, that {clauses}." if is_assumed else f"{capitalised(clauses)}."
                )
                yield from self._said(text, *alike)

    def _on_legs(self, quantity: Quantity) -> list[_Limit]:
        """Where it is bounded: as one limit for the whole passage, if every leg agrees."""
        limits = [
            self._limit(quantity, ranges.get(quantity, WHOLE_RANGES[quantity]), index)
            for index, ranges in enumerate(self._allowed)
        ]
        if len({(each.at_least, each.at_most) for each in limits}) == 1:
            is_given = all(each.stated is not None for each in limits)
            limits = [replace(limits[0], leg=None, stated=limits[0].stated if is_given else None)]
        return [each for each in limits if each.at_least is not None or each.at_most is not None]

    def _by_place(self, limits: Sequence[_Limit]) -> str:
        """Such as "at most 2.00 m on Offing; at most 0.30 m on Bar and Canal"."""
        places: dict[str, list[int | None]] = {}
        for each in limits:
            words = _current_in_words(each) if each.quantity is q.CURRENT else each.in_words
            is_calm = each.leg is not None and self._transit.legs[each.leg].sheltered and each.at_most == 0
            if is_calm and each.quantity in (q.WAVE_HEIGHT, q.SWELL_HEIGHT):
                words = "nil in the shelter"
            places.setdefault(words, []).append(each.leg)
        names = {words: self._names(legs) for words, legs in places.items()}
        return "; ".join(f"{words} on {on}" if on else words for words, on in names.items())

    def _is_nothing(self, limits: Sequence[_Limit]) -> bool:
        return all(each.quantity in _NOTHING_ALLOWED and each.stated is None and each.at_most == 0 for each in limits)

    def water_and_weather(self) -> Iterator[Condition]:
        found = {each: limits for each in _SUBJECTS if not self._is_nothing(limits := self._on_legs(each))}
        subjects = {each: f"{_SUBJECTS[each]} is" for each in found}
        if self._by_place(found.get(q.SWELL_HEIGHT, [])) == self._by_place(found.get(q.WAVE_HEIGHT, [])) != "":
            subjects[q.WAVE_HEIGHT] = subjects[q.SWELL_HEIGHT] = "wave height and the swell are each"
        waves = [each for leg in self._assessment.legs for each in leg.allowances if each.name == "waves"]
        for quantity, limits in found.items():
            text = f"The {subjects[quantity]} {self._by_place(limits)}."
            if quantity in (q.WAVE_HEIGHT, q.SWELL_HEIGHT) and any(NO_WAVE_FACTOR in each.method for each in waves):
                text += f" With no wave_factor, her keel is assumed to dip at most {CAUTIOUS_WAVE_FACTOR:g} times that."
            if quantity is q.CURRENT and any(self._has_no_current(each) for each in limits):
                text += " Where none was given and it may be more, she must be assessed again."
            yield from self._said(text, *limits)

    def _has_no_current(self, limit: _Limit) -> bool:
        return limit.stated is None and not self._transit.legs[limit.leg or 0].current_series

    def nothing_allowed(self) -> Iterator[Condition]:
        found = {each: self._on_legs(each) for each in _NOTHING_ALLOWED if each is not q.LIST}
        found = {q.LIST: [self._limit(q.LIST, self._ship[q.LIST])]} | found
        if absent := {each: limits for each, limits in found.items() if limits and self._is_nothing(limits)}:
            names = listed((_NOTHING_ALLOWED[each] for each in absent), "or")
            text = f"No {names} was given, so none is allowed for. If there is any, she must be assessed again."
            yield from self._said(text, *(limit for limits in absent.values() for limit in limits))

    def own_inputs(self, rulebook: Rulebook) -> Iterator[Condition]:
        """How a plugin's result depends on its own input is not known, so that must be as it was given."""
        for quantity in rulebook.own_inputs:
            given = [Values({}, self._transit.ship.inputs | leg.inputs)[quantity] for leg in self._transit.legs]
            values = [number_at(each, 0) for each in given]
            legs = [None] if len(set(values)) == 1 else range(len(values))
            limits = [_Limit(quantity, i, v, v, v) for i, v in zip(legs, values, strict=False) if v is not None]
            if limits:
                yield from self._said(f"The input {quantity.name} is {self._by_place(limits)}.", *limits)
            else:
                text = f"The input {quantity.name} was not given. If it becomes known, she must be assessed again."
                yield from self._said(text, _Limit(quantity, None, None, None, None))

    def facts(self, rulebook: Rulebook) -> Iterator[Condition]:
        """One that was not given needs no condition, since no rule that reads it applies to her."""
        transit = self._transit
        if transit.ship.loading and q.LOADING in rulebook.read_by_rules:
            text = f"She is {'in ballast' if transit.ship.loading == 'ballast' else 'laden'}."
            yield from self._said(text, _Limit(q.LOADING, None, None, None, None))
        for fact in {each.name: each for each in rulebook.facts if each in rulebook.read_by_rules}.values():
            if (value := value_if_readable(transit.all_facts.get(fact.name), fact)) is not None:
                number = None if isinstance(value, str) else value
                answer = transit.all_facts[fact.name] if fact.kind == "number" else shown(value, fact)
                yield from self._said(f"The {name_of(fact)} is {answer}.", _Limit(fact, None, number, number, number))


def _signed_range(limit: _Limit, negative: str, positive: str) -> str:
    """For a quantity whose sign has a name, such as trim by the head."""
    low, high, unit = limit.at_least, limit.at_most, limit.quantity.unit
    if high is not None and (high < 0 or (high == 0 and low is not None and low < 0)):
        stated = limit.stated and -limit.stated
        return f"{range_in_words(0.0 - high, None if low is None else -low, unit, stated)} {negative}"
    if low is not None and low > 0:
        return f"{range_in_words(low, high, unit, limit.stated)} {positive}"
    if low == high:
        return "nil"
    sides = []
    if low is not None:
        shown = limit_figure(0.0 - low, unit, "down", limit.stated and -limit.stated)
        sides.append(f"at most {shown} {negative}" if low else f"never {negative}")
    if high is not None:
        sides.append(
            f"at most {limit_figure(high, unit, 'down', limit.stated)} {positive}" if high else f"never {positive}"
        )
    return listed(sides, "or" if low and high else "and")


def _current_in_words(limit: _Limit) -> str:
    if limit.at_least is not None and limit.at_most and abs(limit.at_least + limit.at_most) < TOLERANCE:
        return f"at most {limit_figure(limit.at_most, limit.quantity.unit, 'down', abs(limit.stated or 0))} either way"
    return _signed_range(limit, "from ahead", "from astern")
