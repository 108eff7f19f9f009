"""Stacked policies as one: every rule, every selected formula, and the greatest of each allowance."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial, reduce
from typing import Any, Self

import numpy as np

from ukc.engine.almanac import Daylight, OnTheClock
from ukc.engine.calibration import read_factor
from ukc.engine.comparisons import Test
from ukc.engine.lock_squat import read_lock_squat
from ukc.engine.place import Place
from ukc.engine.rules import ReadyRule, ready_rules
from ukc.engine.selection import Choice, Selection
from ukc.engine.terms import Terms
from ukc.errors import BadValueError, suggest
from ukc.model.fields import plain_label
from ukc.model.formula_choice import FormulaChoice
from ukc.model.policy import Policy
from ukc.model.transit import Transit
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.formula import Formula
from ukc.plugins.installed import Installed
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import UNKNOWN, Array, OwnFact, Quantity, Value, Values

OF_THE_BUDGET = (q.WATER_LEVEL, q.SQUAT, q.HEEL_ALLOWANCE, q.OTHER_ALLOWANCES)


def pinned_digest(choice: FormulaChoice) -> str | None:
    """As ukc writes digests, however it was typed."""
    return choice.digest and f"sha256:{choice.digest.lower().removeprefix('sha256:')}"


def _have_one_name(one: Policy, other: Policy) -> bool:
    return plain_label(one.name) == plain_label(other.name)


class Rulebook:
    def __init__(self, policies: Sequence[Policy], place: Place, catalogue: Catalogue) -> None:
        self.policies = policies
        self.place = place
        self.catalogue = catalogue
        self.doubts: list[str] = []
        """What is wrong with the plugins that it needs. Any of these refers every transit."""
        self.rules: list[ReadyRule] = []
        self.formulas: dict[str, Installed[Formula]] = {}
        self.selections: list[Selection] = []
        self.lock_squats: list[tuple[Policy, Test]] = []
        for policy in policies:
            for each in ready_rules(policy, place, catalogue):
                if isinstance(each, ReadyRule):
                    self.rules.append(each)
                else:
                    self.doubts.append(f"rule {each[0].id} cannot be applied. {each[1].removesuffix('.')}")
            self.selections.append(
                Selection(self._chosen(policy, policy.formulas), self._chosen(policy, policy.fallback))
            )
            self._read_lock_squat(policy)
        self.read_for_locks = [each for _, test in self.lock_squats for each in test.reads[1:]]
        self.formula_list = [each.item for each in self.formulas.values()]
        self._periods = [(each, *place.period_in_force([each.in_force], each)) for each in policies]
        self.limited = list(dict.fromkeys(r.quantity for each in self.formulas.values() for r in each.item.envelope))
        """The quantities that the formulas' envelopes limit."""
        self.binding = [each for each in self.rules if not each.rule.advisory]
        self.on_swell = [each for each in self.binding if each.is_on_swell]
        self.read_by_rules = frozenset[Quantity]().union(
            *(each.reads_either_way for each in self.binding), *(each.rests_on for each in self.read_for_locks)
        )
        self.has_bands = not self.read_by_rules.isdisjoint(OF_THE_BUDGET)
        """More water, or less lost from it, might break a rule."""
        self.reads_the_tide_clock = not self.read_by_rules.isdisjoint(q.OF_THE_TIDE_CLOCK)
        edges = {time for each in self.rules for time in (each.starts, each.ends)}
        edges |= {time for _, starts, ends in self._periods for time in (starts, ends)}
        self._date_edges = np.array(sorted(filter(math.isfinite, edges.union(place.depth_changes))))
        self.read = list(dict.fromkeys([*(each for rule in self.rules for each in rule.reads), *self.read_for_locks]))
        """All that its rules name, the advisory ones too, and all that a lock's squat goes by."""
        self.facts = [each for each in self.read if isinstance(each, OwnFact)]
        self.draughts = {each for read in self.read for each in read.rests_on if isinstance(each, q.DraughtAtDensity)}
        self.daylights = [each for each in self.read if isinstance(each, Daylight)]
        self.on_the_clock: list[Test] = [test for rule in self.rules for test in rule.tests if test.periods]
        self.reads_the_almanac = bool(self.daylights or self.on_the_clock)
        self.changes_with_time = self.reads_the_almanac or bool(self._date_edges.size)
        """Whatever the tide may do."""

    @classmethod
    def of(cls, transit: Transit, catalogue: Catalogue) -> Self:
        return cls(transit.policies, Place.of(transit), catalogue)

    def with_policies(self, policies: Sequence[Policy]) -> Self:
        return type(self)(policies, self.place, self.catalogue)

    def changes_between(self, start: float, end: float) -> Array:
        """In order, the moments at which a rule may come to apply or hold otherwise, whatever the tide."""
        found = self._date_edges
        if self.reads_the_almanac and start <= end:
            by_the_clock = [
                test.quantity.changes(test.places, start, end)
                for test in self.on_the_clock
                if isinstance(test.quantity, OnTheClock)
            ]
            by_the_sun = [each.changes(start, end) for each in self.daylights]
            found = np.unique(np.concatenate([found, *by_the_clock, *by_the_sun]))
        return found[(start <= found) & (found <= end)] if found.size else found

    def states(self, values: Values) -> list[Value]:
        """All that the rules make of the time, whatever the tide. Times that agree in these are alike to them."""
        return [
            self._date_edges.searchsorted(values[q.TIME], "right"),
            *(values[each] == 1 for each in self.daylights),
            *(test.truth(values).yes for test in self.on_the_clock),
        ]

    def in_force(self, is_meant: Callable[[Policy], bool], times: Array) -> Value:
        """When any of some policies is in force."""
        found: Value = np.False_
        for policy, starts, ends in self._periods:
            if is_meant(policy):
                if policy.in_force is None:
                    return np.True_
                found = found | ((times >= starts) & (times < ends))
        return found

    def allowance(self, name: str, times: Array) -> Value | None:
        """The greatest that a policy then in force sets: NaN while none is, and None if none sets it at all.

        One that has lapsed with no successor still counts, so that its referral does not show better figures.
        """
        return self._greatest_in_force(((each, getattr(each.allowances, name)) for each in self.policies), times)

    def oldest_reading(self, times: Array) -> Value | None:
        """How old a gauge reading may be: NaN while no policy in force says, and None if none says at all."""
        ages = ((each, -each.fresh_reading) for each in self.policies if each.fresh_reading)
        return None if (negated := self._greatest_in_force(ages, times)) is None else -negated

    def lock_squat(self, values: Values, *, is_a_stay: bool) -> Value:
        """As any allowance, but NaN where it is not known. A stay does not say how fast she enters and leaves."""

        def squat(test: Test) -> Value:
            if is_a_stay and any(q.SPEED in each.rests_on for each in test.reads):
                return np.inf
            required = test.required(values)
            # Infinity stands for what is not known, so that another policy's figure cannot hide it.
            return np.where(required >= 0, required, np.inf)

        found = self._greatest_in_force(((policy, squat(test)) for policy, test in self.lock_squats), values[q.TIME])
        return UNKNOWN if found is None else np.where(np.isinf(found), UNKNOWN, found)

    def _greatest_in_force(self, amounts: Iterable[tuple[Policy, Value | None]], times: Array) -> Value | None:
        lapses = list(self.lapses(times))
        found: Value | None = None
        for policy, given in amounts:
            if given is not None:
                counts = self.in_force(partial(operator.is_, policy), times)
                counts = reduce(np.logical_or, (where for each, where in lapses if each is policy), counts)
                value = np.float64(given) if counts.all() else np.where(counts, given, UNKNOWN)
                found = value if found is None else np.fmax(found, value)
        return found

    def requires(self, allowance: str, times: Array) -> Value:
        return self.in_force(lambda policy: allowance in policy.allowances.require, times)

    def lapses(self, times: Array) -> Iterator[tuple[Policy, Value]]:
        """Each policy that ends, and when it has lapsed with none of its name in force."""
        for policy, _, ends in self._periods:
            if math.isfinite(ends) and not policy.temporary:
                yield policy, (times >= ends) & ~self.in_force(partial(_have_one_name, policy), times)

    def _read_lock_squat(self, policy: Policy) -> None:
        if texts := policy.allowances.lock_squat:
            try:
                self.lock_squats.append((policy, read_lock_squat(texts, Terms.of(policy, self.place, self.catalogue))))
            except BadValueError as error:
                self.doubts.append(
                    f"the lock_squat of {policy.name} cannot be applied. {error.cause.removesuffix('.')}"
                )

    def _chosen(self, policy: Policy, choices: Sequence[FormulaChoice] | None) -> list[Choice]:
        chosen = []
        for choice in choices or ():
            if doubt := self._select(choice):
                self.doubts.append(f"{policy.name} selects the formula {choice.id}, {doubt}")
                continue
            formula, factor = self.formulas[choice.id].item, None
            try:
                factor = read_factor(choice.calibration, formula) if choice.calibration else None
            except BadValueError as error:
                self.doubts.append(f"the calibration of {choice.id} cannot be applied. {error.cause.removesuffix('.')}")
            chosen.append(Choice(formula, factor))
        return chosen

    def _select(self, choice: FormulaChoice) -> str | None:
        installed = self.catalogue.formulas.get(choice.id)
        if installed is None:
            if why := self.catalogue.broken.get(choice.id):
                return f"which cannot be used. {why.removesuffix('.')}"
            hint = suggest(choice.id, self.catalogue.formulas)
            others = "".join(f". {why.removesuffix('.')}" for why in self.catalogue.broken.values())
            return f"which is not installed{f' ({hint.lower()})' if hint.startswith('Did') else others}"
        if choice.version not in (None, installed.version):
            return f"pinned to version {choice.version}, but version {installed.version} is installed"
        if (pinned := pinned_digest(choice)) and not installed.is_known_as(pinned):
            return f"pinned to another code digest than the installed one, {installed.digest}"
        self.formulas[choice.id] = installed
        return None

    @property
    def own_inputs(self) -> list[Quantity]:
        """The inputs of their own that its formulas and binding rules ask for."""
        used = self.read_by_rules.union(*(each.quantities for each in self.formula_list))
        return sorted((each for each in used if each.supplied), key=lambda each: (each.name, each.unit))

    @property
    def plugins(self) -> list[Installed[Any]]:
        return [*self.formulas.values(), *self.plugin_quantities.values()]

    @property
    def plugin_quantities(self) -> dict[str, Installed[Quantity]]:
        """The third-party quantities that its rules use."""
        used = {each.name for read in self.read for each in read.rests_on}
        return {name: each for name, each in self.catalogue.quantities.items() if name in used}
