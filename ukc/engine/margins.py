"""The margins over the rules that set a least clearance, read from results."""

from collections.abc import Sequence

from ukc.engine.results import AFLOAT, Controlling, LegResult, RuleResult
from ukc.quantities.figures import compared, figure
from ukc.quantities.vocabulary import CLEARANCES

_CLEARANCE_NAMES = {each.name for each in CLEARANCES}


def clearance_minimums(leg: LegResult) -> list[RuleResult]:
    binding = [rule for rule in leg.rules if not rule.advisory]
    return [rule for rule in binding if rule.quantity in _CLEARANCE_NAMES and rule.comparison in ("at_least", "above")]


def least_margin(legs: Sequence[LegResult]) -> Controlling | None:
    candidates = []
    for number, leg in enumerate(legs, 1):
        for rule in clearance_minimums(leg):
            if rule.margin is not None:
                candidates.append(Controlling(leg.name, number, rule.id, rule.margin))
        if leg.net_ukc_m is not None:
            candidates.append(Controlling(leg.name, number, AFLOAT, leg.net_ukc_m))
    return min(candidates, key=lambda each: round(each.margin_m, 9), default=None)


def controlling_margin(legs: Sequence[LegResult], controlling: Controlling) -> str:
    """The margin as the rule's own row prints it."""
    for rule in legs[controlling.leg_number - 1].rules:
        same = (rule.id, rule.margin) == (controlling.rule, controlling.margin_m)
        if same and isinstance(rule.required, float) and isinstance(rule.actual, float):
            return compared(rule.required, rule.actual, "m", minimum=True)[2]
    return figure(controlling.margin_m, "m", "down")
