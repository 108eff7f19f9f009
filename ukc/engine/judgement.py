"""The one evaluator: everything that stands against a leg at a set of moments. No finding means approved."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial, reduce

import numpy as np

from ukc.engine.assumptions import assumptions_in_words, cautious_room_overhead, remedies_in_words
from ukc.engine.depth_words import dangers_in_words
from ukc.engine.gauge_words import no_fresh_reading
from ukc.engine.locks import lock_doubts
from ukc.engine.plain_words import when_it_began
from ukc.engine.results import AFLOAT, LAPSED_POLICY, NO_RULE_OVERHEAD, ONE_DEPARTURE, REFERRED, REFUSED
from ukc.engine.rulebook import OF_THE_BUDGET, Rulebook
from ukc.engine.situation import LEAST_SQUAT, Outlook, Situation, WorkedLevels
from ukc.engine.squat_doubts import guard_doubts, squat_doubts
from ukc.engine.trials import BY_A_RULE, NO_BOUND, Finding, always, rule_findings, try_rules, without_unknown_squat
from ukc.engine.water import VOUCHED_FOR, age_of_the_reading, has_passing_level
from ukc.model.depths import NO_DEPTH_YET
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import compared, figure
from ukc.quantities.quantity import Array, Mask, anywhere, value_at
from ukc.quantities.units import TOLERANCE

OVERHEAD = "overhead"
OVERHEAD_IN_DOUBT = "overhead-in-doubt"
NO_TIDE = "no-tide"
FRESH_READING = "fresh-reading"
ASSUMPTION = "assumption"
MORE_WATER = "more-water"


class Judgement:
    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self.rulebook = situation.rulebook
        self.values = situation.values
        self.trials = try_rules(self.rulebook.rules, self.values)
        found = (
            *self._contacts(),
            *self._lapses(),
            *self._missing_water(),
            *(lock_doubts(situation, self.trials) if situation.leg.is_lock else squat_doubts(situation)),
            *self._allowance_doubts(),
            *rule_findings(self.trials),
            *self._overhead_doubts(),
            *guard_doubts(situation, self.trials),
        )
        self.findings = sorted((each for each in found if anywhere(each.where)), key=lambda f: f.verdict != REFUSED)
        """Refusals first."""
        if situation.assumed:
            self.findings = self._without_refusals()
        elif situation.outlook is Outlook.AT_BEST:
            self.findings = [self._with_least_squat(each) for each in self.findings]

    @property
    def passes(self) -> Mask:
        """The moments at which nothing stands against her."""
        no_moment = np.zeros(self.situation.times.size, dtype=bool)
        return ~reduce(np.logical_or, [each.where for each in self.findings], no_moment)

    def _contacts(self) -> Iterator[Finding]:
        at_best = without_unknown_squat(self.values)
        net = at_best[q.NET_UKC]

        def no_clearance(at: int) -> str:
            if value_at(at_best[q.CHARTED_DEPTH], at) == NO_DEPTH_YET:
                return "no depth has been given yet"
            dynamic = value_at(at_best[q.DYNAMIC_UKC], at)
            dynamic_in_words, net_in_words = figure(dynamic, "m", "down"), figure(value_at(net, at), "m", "down")
            if self.situation.assumed:
                return f"her net clearance is {net_in_words}"
            if dynamic <= TOLERANCE:
                return f"she would touch bottom, with a dynamic clearance of {dynamic_in_words}"
            return f"the allowances use up her dynamic clearance of {dynamic_in_words}, and leave {net_in_words} net"

        yield Finding(REFUSED, AFLOAT, net <= TOLERANCE, no_clearance, lambda: net, is_contact=True)
        if overhead := self.situation.leg.overhead:
            room = self.values[q.OVERHEAD_CLEARANCE]

            def no_room(at: int) -> str:
                metres = figure(value_at(room, at), "m", "down")
                if self.situation.assumed:
                    return f"the room under {overhead.name} is {metres}"
                return f"she would strike {overhead.name}: the room is {metres}"

            yield Finding(REFUSED, OVERHEAD, room <= TOLERANCE, no_room, lambda: room, is_contact=True)
            if self.situation.transit.ship.air_draught is None:
                lack = f"she must pass under {overhead.name}, and her air draught is not given"
                yield Finding(REFERRED, OVERHEAD, np.True_, always(lack))

    def _overhead_doubts(self) -> Iterator[Finding]:
        leg = self.situation.leg
        if spans := leg.dangers_overhead:
            lack = f"the room overhead is in doubt: {dangers_in_words(spans)}; give the leg that overhead"
            yield Finding(REFERRED, OVERHEAD_IN_DOUBT, np.True_, always(lack))
        if not (overhead := leg.overhead):
            return
        limits = [each for each in self.trials if each.ready.is_overhead_minimum and not each.ready.rule.advisory]
        has_no_rule = reduce(np.logical_and, [each.may_not_cover_her for each in limits], np.True_)
        room, needed = self.values[q.OVERHEAD_CLEARANCE], cautious_room_overhead(self.values[q.AIR_DRAUGHT])

        def explain(at: int) -> str:
            required, had, _ = compared(value_at(needed, at), value_at(room, at), "m", minimum=True)
            return (
                f"the room under {overhead.name} is {had}, and she needs {required} where no rule in force sets a "
                "least overhead clearance"
            )

        where = has_no_rule & (room > TOLERANCE) & (room < needed - TOLERANCE)
        yield Finding(REFERRED, OVERHEAD, where, explain, lambda: room, cause=NO_RULE_OVERHEAD)

    def _lapses(self) -> Iterator[Finding]:
        for policy, where in self.rulebook.lapses(self.situation.times):
            assert policy.in_force and policy.in_force.before
            reason = (
                f"the policy {policy.title} lapsed {when_it_began(policy.in_force.before)}, and none of that "
                "name is in force; add its successor, or mark it 'temporary: true' if it needs none"
            )
            yield Finding(REFERRED, LAPSED_POLICY, where, always(reason), cause=LAPSED_POLICY)

    def _missing_water(self) -> Iterator[Finding]:
        if tide := self.situation.tide:
            lack = f"the tide at {tide.name} is not known"
            yield Finding(REFERRED, NO_TIDE, np.isnan(self.situation.level), always(lack))
            if (oldest := self.rulebook.oldest_reading(self.situation.times)) is not None:
                yield Finding(
                    REFERRED,
                    FRESH_READING,
                    age_of_the_reading(tide) > oldest,
                    lambda at: no_fresh_reading(tide, value_at(oldest, at)),
                )
        if has_passing_level(self.situation.leg) and (self.situation.leg.duration or 0) > VOUCHED_FOR:
            lack = (
                "a typed water level does not hold for a stay of over 12 hours; give a tide, or mark it 'steady: true'"
            )
            yield Finding(REFERRED, "typed-level", np.True_, always(lack), cause=ONE_DEPARTURE)
        if self.situation.leg.current_series:
            yield Finding(REFERRED, "no-current", np.isnan(self.values[q.CURRENT]), always("the current is not known"))

    def _allowance_doubts(self) -> Iterator[Finding]:
        for each in self.situation.allowances:
            name = each.name.replace("_", " ")
            check = f"allowance-{each.name.replace('_', '-')}"
            if anywhere(each.needed):
                reason = f"the allowance for {name} cannot be assessed: {each.method}"
                yield Finding(REFERRED, check, each.needed, always(reason))
            if each.value is None and not each.assumed:
                where = self.rulebook.requires(each.name, self.situation.times) & np.logical_not(each.needed)
                reason = f"the allowance for {name} is required by the policy, but {each.method}"
                yield Finding(REFERRED, check, where, always(reason))

    def _without_refusals(self) -> list[Finding]:
        """What fails on a cautious value is only referred. A rule comes before staying afloat, as it says more."""
        assumed = self.situation.assumed

        def explain(outcome: Callable[[int], str], moment: int) -> str:
            assumptions = assumptions_in_words(assumed, self.situation.transit.ship)
            return f"assuming {assumptions}, {outcome(moment)}; give {remedies_in_words(assumed)}"

        def is_a_failure(finding: Finding) -> bool:
            return finding.verdict == REFUSED or (finding.cause == BY_A_RULE and finding.rule in on_the_budget)

        on_the_budget = {
            each.rule.id
            for each in self.rulebook.binding
            if any(not read.rests_on.isdisjoint(OF_THE_BUDGET) for read in each.reads)
        }
        refusals = sorted(filter(is_a_failure, self.findings), key=lambda f: f.is_contact)
        return [
            *(replace(e, verdict=REFERRED, explain=partial(explain, e.explain), cause=ASSUMPTION) for e in refusals),
            *(each for each in self.findings if not is_a_failure(each)),
        ]

    def _with_least_squat(self, finding: Finding) -> Finding:
        def explain(moment: int) -> str:
            least = value_at(self.values[LEAST_SQUAT], moment)
            if not least > 0:
                return finding.explain(moment)
            return (
                f"she is too fast for every squat formula, and even with the {figure(least, 'm', 'up')} of squat "
                f"at the fastest speed that one covers, {finding.explain(moment)}"
            )

        on_squat = {AFLOAT, *(each.rule.id for each in self.rulebook.rules if each.depends_on_squat)}
        return replace(finding, explain=explain) if finding.verdict == REFUSED and finding.rule in on_squat else finding


def judge(
    transit: Transit, leg: Leg, rulebook: Rulebook, times: Array, worked: WorkedLevels | None = None
) -> Judgement:
    """At each moment she is approved exactly if this has no finding there."""
    situation = Situation(transit, leg, rulebook, times, worked)
    judgement = Judgement(situation)
    if not rulebook.has_bands:
        return judgement
    outlooks = [Outlook.AT_BEST] if situation.assumed else []
    if anywhere(situation.water.overhead > situation.water.under_keel):
        outlooks.append(Outlook.MOST_WATER)
    passes = judgement.passes
    for outlook in outlooks:
        other = Judgement(Situation(transit, leg, rulebook, times, worked, outlook))
        for finding in other.findings:
            # Beyond the formulas' reach in deeper water, she squats no more than was found.
            if (finding.verdict == REFUSED or finding.cause in (ASSUMPTION, BY_A_RULE, NO_BOUND)) and anywhere(
                finding.where & passes
            ):
                judgement.findings.append(_with_more_water(finding, finding.where & passes))
    return judgement


def _with_more_water(finding: Finding, where: Array) -> Finding:
    def explain(moment: int) -> str:
        return f"she may have more water than is counted under her keel, and then {finding.explain(moment)}"

    return Finding(REFERRED, finding.rule, where, explain, finding.margin, cause=MORE_WATER)


def judge_for_a_verdict(
    transit: Transit, leg: Leg, rulebook: Rulebook, times: Array, worked: WorkedLevels | None = None
) -> Judgement:
    """As `judge`, but where she is not approved it also tells a refusal from a referral."""
    judgement = judge(transit, leg, rulebook, times, worked)
    if judgement.findings and (judgement.situation.assumed or anywhere(np.isnan(judgement.values[q.SQUAT]))):
        at_best = Judgement(Situation(transit, leg, rulebook, times, worked, Outlook.AT_BEST))
        # A rule that she fails only at her best may not apply to her as she really is.
        in_doubt = {each.rule for each in judgement.findings if each.cause == ASSUMPTION}
        refusals = {each.rule for each in at_best.findings if each.verdict == REFUSED}
        if refusals & in_doubt or (refusals and anywhere(np.isnan(judgement.values[q.SQUAT]))):
            return at_best
    return judgement
