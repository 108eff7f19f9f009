"""Whether a rule or an allowance is made much laxer. Where that cannot be told, it is taken to be."""

import math

from ukc.engine.comparisons import Test
from ukc.engine.rules import ReadyRule
from ukc.model.fields import plain_label
from ukc.model.policy import Allowances, Policy
from ukc.quantities.quantity import Values

_MUCH = 0.2
"""A share of the old bound."""
_SIZES_TRIED = (2.0, 10.0, 20.0)
"""For whatever a bound is a share of, which is usually her draught in metres."""


def is_much_laxer(old: ReadyRule, new: ReadyRule, now: float) -> bool:
    if old.rule.advisory or old.ends <= now:
        return False
    if new.rule.advisory or (new.refers and not old.refers):
        return True
    if (new.rule.in_force != old.rule.in_force) and (new.starts > max(old.starts, now) or new.ends < old.ends):
        return True
    applies_as_widely = all(any(_are_alike(each, was) for was in old.conditions) for each in new.conditions)
    return not applies_as_widely or _bound_is_much_laxer(old.test, new.test)


def _are_alike(one: Test, other: Test) -> bool:
    def meaning(test: Test) -> object:
        bounds = [(each.constant, [(share, of.name) for share, of in each.shares]) for each in test.bounds]
        return test.quantity.name, test.comparison, sorted(map(plain_label, test.labels)), bounds

    return meaning(one) == meaning(other)


def _bound_is_much_laxer(old: Test, new: Test) -> bool:
    if _are_alike(old, new):
        return False
    is_comparable = old.quantity.name == new.quantity.name and old.is_minimum == new.is_minimum
    if not is_comparable or old.is_match or new.is_match or old.lookups or new.lookups:
        return True
    if not {each.name for each in old.reads} <= {each.name for each in new.reads} and new.reads[1:]:
        return True  # a share of something else, which no one size can stand for
    for size in _SIZES_TRIED:
        values = Values(dict.fromkeys((*old.reads, *new.reads), size))
        was, now = float(old.required(values)), float(new.required(values))
        if not math.isfinite(now) or (was - now if old.is_minimum else now - was) > _MUCH * abs(was) + 1e-9:
            return True
    return False


def allowance_is_much_laxer(name: str, old: Allowances, new: Allowances) -> bool:
    was, now = getattr(old, name), getattr(new, name)
    if name == "require":
        return not set(was) <= set(now)
    if name == "lock_squat":
        return was is not None and now is not None
    return was is not None and (now or 0) < was * (1 - _MUCH) - 1e-9


def drops_a_formula(old: Policy, new: Policy) -> bool:
    """The greatest prediction governs, so only one more formula is sure to be no laxer."""
    return any(each not in (new.formulas or ()) for each in old.formulas or ()) or old.fallback != new.fallback
