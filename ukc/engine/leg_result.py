"""Reads one leg's result out of its judgement, at the moments that matter."""

from collections.abc import Iterator, Sequence
from datetime import datetime

import numpy as np

from ukc.engine.depth_words import not_allowed_for
from ukc.engine.judgement import ASSUMPTION, Judgement
from ukc.engine.plain_words import demand, rule_in_words
from ukc.engine.results import (
    APPROVED,
    REFUSED,
    AllowanceResult,
    LegResult,
    RuleResult,
    key_with_unit,
)
from ukc.engine.squat_result import squat_notes, squat_result
from ukc.engine.trials import Finding, Trial, is_known, shown, without_unknown_squat
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import figure
from ukc.quantities.quantity import Value, anywhere, number_at, value_at
from ukc.quantities.times import moment_at
from ukc.quantities.units import TOLERANCE


def worst_moment(where: Value, margin: Value | None) -> int:
    """Of the moments marked, the one with the least margin; the first, if that does not tell them apart."""
    if margin is None or not np.ndim(margin):
        return int(np.argmax(where))
    ranked = np.where(where, np.fmin(margin, 1e300), np.inf)  # fmin puts unknown margins last
    return int(np.argmax(ranked <= ranked.min() + TOLERANCE))


def _worth_saying(findings: Sequence[Finding]) -> Iterator[Finding]:
    """One failure on an assumption says what to supply, and a rule that fails need not also be said to be in doubt."""
    refused = {each.rule for each in findings if each.verdict == REFUSED}
    first_assumption = next((each for each in findings if each.cause == ASSUMPTION), None)
    for each in findings:
        is_repeat = each.cause == ASSUMPTION and each is not first_assumption
        is_moot = each.verdict != REFUSED and each.margin is not None and each.rule in refused
        if not (is_repeat or is_moot):
            yield each


class LegReader:
    def __init__(self, judgement: Judgement, *, worded: bool = True, shown_at: float | None = None) -> None:
        """Both options are for a replay, which compares only figures, and at the moment that its record shows.

        Unless `worded`, it is not said why formulas are excluded. `shown_at` counts if she is judged at that second.
        """
        self._worded = worded
        self._judgement = judgement
        self._situation = judgement.situation
        self._values = judgement.values
        self._zone = self._situation.transit.zone
        self._moment = worst_moment(np.True_, without_unknown_squat(self._values)[q.NET_UKC])
        if anywhere(unknown := np.isnan(self._values[q.NET_UKC])) and not self._makes_contact():
            self._moment = worst_moment(unknown, self._values[q.STATIC_UKC])
        if shown_at is not None and anywhere(near := np.abs(self._situation.times - shown_at) <= 0.5):
            self._moment = int(np.argmax(near))

    def result(self, enters: float, leaves: float) -> LegResult:
        values, leg, moment = self._values, self._situation.leg, self._moment
        findings = self._judgement.findings
        trials = self._judgement.trials
        reasons = [self._explained(each) for each in _worth_saying(findings)]
        return LegResult(
            name=leg.name,
            berth=leg.is_berth,
            verdict=findings[0].verdict if findings else APPROVED,
            reasons=list(dict.fromkeys(reasons)),
            notes=list(self._notes()),
            enters=self._time(enters),
            leaves=self._time(leaves),
            at=self._time(self._situation.times[moment]),
            speed_m_s=number_at(values[q.SPEED], moment),
            speed_over_ground_m_s=number_at(values[q.SPEED_OVER_GROUND], moment),
            charted_depth_m=value_at(values[q.CHARTED_DEPTH], moment),
            water_level_m=number_at(values[q.WATER_LEVEL], moment),
            draught_m=value_at(values[q.DRAUGHT], moment),
            static_ukc_m=number_at(values[q.STATIC_UKC], moment),
            dynamic_ukc_m=number_at(values[q.DYNAMIC_UKC], moment),
            net_ukc_m=number_at(values[q.NET_UKC], moment),
            overhead_clearance_m=number_at(np.min(values[q.OVERHEAD_CLEARANCE]), 0) if leg.overhead else None,
            makes_contact=self._makes_contact(),
            squat=squat_result(self._situation, moment, worded=self._worded),
            allowances=[
                AllowanceResult(each.name, None if each.value is None else number_at(each.value, moment), each.method)
                for each in self._situation.allowances
            ],
            rules=[self._rule(each) for each in trials if anywhere(~each.applies.no)],
            rules_not_applicable=[each.ready.rule.id for each in trials if not anywhere(~each.applies.no)],
            quantities=self._trace(),
        )

    def _makes_contact(self) -> bool:
        return any(each.verdict == REFUSED and each.is_contact for each in self._judgement.findings)

    def _time(self, seconds: float) -> datetime | None:
        return moment_at(seconds, self._zone) if seconds == seconds else None

    def _explained(self, finding: Finding) -> str:
        moment = worst_moment(finding.where, finding.margin() if finding.margin else self._values[q.STATIC_UKC])
        changes = self._situation.tide or self._situation.leg.current_keys or self._judgement.rulebook.reads_the_almanac
        varies = np.ndim(finding.where) and changes
        when = self._time(self._situation.times[moment]) if varies else None
        if when is None:
            return finding.explain(moment)
        departure = self._situation.transit.departure
        clocks_changed = departure and moment_at(departure.timestamp(), self._zone).utcoffset() != when.utcoffset()
        return f"at {when:%H:%M}{f' {when.tzinfo}' if clocks_changed else ''} {finding.explain(moment)}"

    def _notes(self) -> Iterator[str]:
        if shoal := self._situation.leg.shoal_at(self._situation.times[self._moment]):
            yield f"the depth is that of the shoal in the notice “{shoal.notice}”"
        if dangers := not_allowed_for(self._situation.leg, self._situation.times[self._moment]):
            yield dangers
        for trial in self._judgement.trials:
            if trial.ready.rule.advisory and anywhere(trial.fails):
                yield trial.shortfall(self._worst_of(trial, trial.fails))
            elif trial.ready.rule.advisory and anywhere(trial.undecided):
                yield f"advisory {trial.lack(int(np.argmax(trial.undecided)))}"
        yield from squat_notes(self._situation, self._moment)
        layer = value_at(self._values[q.BOUNDARY_LAYER], self._moment)
        if layer > (clearance := value_at(self._values[q.DYNAMIC_UKC], self._moment)) > 0:
            yield (
                f"the boundary layer at the stern, {figure(layer)} thick, reaches the bottom through the dynamic "
                f"clearance of {figure(clearance, 'm', 'down')}, so she may squat and steer otherwise than predicted"
            )

    def _worst_of(self, trial: Trial, where: Value) -> int:
        test = trial.ready.test
        return worst_moment(where, None if test.is_match else test.margin(trial.values, as_far_as_known=True))

    def _rule(self, trial: Trial) -> RuleResult:
        test, rule = trial.ready.test, trial.ready.rule
        outcomes: tuple[tuple[bool | None, Value], ...] = ((False, trial.fails), (None, trial.undecided))
        passed, where = next((each for each in outcomes if anywhere(each[1])), (True, ~trial.applies.no))
        moment = self._worst_of(trial, where)
        actual = trial.values[test.quantity]
        required: float | str | None
        if test.is_match:
            required, margin = demand(test), None
        else:
            required = number_at(test.required(trial.values, as_far_as_known=passed is False), moment)
            margin = number_at(test.margin(trial.values, as_far_as_known=passed is False), moment)
        in_words = test.quantity.kind != "number"
        return RuleResult(
            id=rule.id,
            policy=trial.ready.policy.name,
            source=rule.source,
            text=rule_in_words(trial.ready),
            advisory=rule.advisory,
            passed=passed,
            quantity=test.quantity.name,
            comparison=test.comparison,
            unit=test.quantity.unit,
            required=required,
            actual=shown(value_at(actual, moment), test.quantity) if in_words else number_at(actual, moment),
            margin=margin,
            at=self._time(self._situation.times[moment]),
        )

    def _trace(self) -> dict[str, float | str]:
        point = self._situation.field_point(self._moment)
        rulebook = self._judgement.rulebook
        for_squat = rulebook.read_for_locks if self._situation.leg.is_lock else rulebook.limited
        read = {each: value_at(self._situation.field_values[each], point) for each in for_squat}
        for trial in self._judgement.trials:
            read |= {each: value_at(self._values[each], self._moment) for each in trial.ready.reads}
        return {
            key_with_unit(each.name, each.unit): shown(value, each) if each.kind == "period" else value
            for each, value in read.items()
            if is_known(value) and value not in (np.inf, -np.inf)
        }
