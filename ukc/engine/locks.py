"""In a lock no formula holds, so her squat is what the policy allows for it, and only at a low speed."""

from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np

from ukc.engine.comparisons import Test
from ukc.engine.lookups import Lookup
from ukc.engine.plain_words import listed, name_of
from ukc.engine.results import REFERRED
from ukc.engine.rules import ReadyRule
from ukc.engine.situation import Situation
from ukc.engine.trials import Finding, Trial, is_known, shown
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import exactly
from ukc.quantities.quantity import value_at
from ukc.quantities.units import TOLERANCE, factor

NO_LOCK_SQUAT, LOCK_SPEED = "no-lock-squat", "lock-speed"
FASTEST_IN_A_LOCK = 2 * factor("knot", "m/s")
_NAME_A_LOCK = (q.CHANNEL, q.LEG)


def lock_doubts(situation: Situation, trials: Sequence[Trial]) -> Iterator[Finding]:
    is_unknown = np.isnan(situation.values[q.SQUAT]) & situation.squat_matters
    yield Finding(REFERRED, NO_LOCK_SQUAT, is_unknown, lambda at: _why_it_is_not_known(situation, at))
    limits = (each.applies.yes for each in trials if _sets_a_speed_for_the_lock(each.ready))
    has_no_limit = ~reduce(np.logical_or, limits, np.False_)

    def too_fast(moment: int) -> str:
        return (
            f"her speed in the lock is {exactly(value_at(situation.speed, moment), 'm/s')}, and a lock's squat is "
            "trusted only up to 2 kn; slow down, or add a rule on her speed with 'when: {channel: lock}'"
        )

    yield Finding(REFERRED, LOCK_SPEED, has_no_limit & (situation.speed > FASTEST_IN_A_LOCK + TOLERANCE), too_fast)


def _sets_a_speed_for_the_lock(ready: ReadyRule) -> bool:
    """Where it applies. A limit for the whole port, or for a zone, was not written with a lock in mind."""
    if ready.policy.is_a_notice:  # a notice only ever restricts
        return False
    test = ready.test
    is_a_maximum = test.quantity in (q.SPEED, q.SPEED_OVER_GROUND) and not (test.is_minimum or test.is_match)
    looks_it_up = any(need in _NAME_A_LOCK for table in test.lookups for need in table.needs)
    return is_a_maximum and not ready.rule.advisory and (looks_it_up or any(map(_names_the_lock, ready.conditions)))


def _names_the_lock(condition: Test) -> bool:
    is_for_locks_alone = condition.quantity is q.CHANNEL and set(condition.labels) == {q.LOCK}
    return condition.comparison == "is" and (condition.quantity is q.LEG or is_for_locks_alone)


def _why_it_is_not_known(situation: Situation, moment: int) -> str:
    values, read = situation.values, [e for _, test in situation.rulebook.lock_squats for e in test.reads[1:]]
    if situation.leg.is_berth and any(q.SPEED in each.rests_on for each in read):
        return "the policy's lock_squat depends on her speed; give the lock a distance and a speed, and not a duration"
    unknown = [each for each in dict.fromkeys(read) if not is_known(value_at(values[each], moment))]
    if missing := [each for each in unknown if not isinstance(each, Lookup)]:
        return f"the policy's lock_squat needs the {listed(map(name_of, missing))}, which is not known"
    for table in unknown:
        hers = [f"the {name_of(each)} is {shown(value_at(values[each], moment), each)}" for each in table.needs]
        return f"{listed(hers)}, for which the table {table.name} of the policy's lock_squat has no figure"
    if any(value_at(test.required(values), moment) < 0 for _, test in situation.rulebook.lock_squats):
        return "the policy's lock_squat comes to less than nothing for her; correct it"
    return (
        "no squat formula covers a lock, and no policy in force allows for one; "
        "add the port's own figure to its policy, as 'lock_squat' under 'allowances'"
    )
