"""Looks through a policy for rules that say something else than was meant."""

from collections.abc import Iterator

from ukc.engine.place import Place
from ukc.engine.plain_words import listed
from ukc.engine.rulebook import Rulebook
from ukc.engine.rules import ReadyRule
from ukc.engine.vetting.cover import beyond_in_words, left_out
from ukc.engine.vetting.findings import PolicyFinding, ScopedRule
from ukc.engine.vetting.names import KINDS
from ukc.engine.vetting.pooling import undone_by_pooling
from ukc.engine.vetting.review import findings_in
from ukc.engine.vetting.scopes import Scope
from ukc.errors import InputError
from ukc.model.fields import plain_label
from ukc.model.policy import POINTLESS
from ukc.plugins.catalogue import Catalogue
from ukc.port.policies import PolicyFile, default_formulas, read_policy
from ukc.port.policy_fit import misfits_in_a_port, misnamed_in, names_in_use
from ukc.port.policy_tests import tests_of, tried_cases
from ukc.port.port_legs import for_which_ships, passings
from ukc.port.ports import Port
from ukc.port.thresholds import untouched
from ukc.reading.stored_files import AnyPath, is_same_file


def check_policy(path: AnyPath, port: Port | None, catalogue: Catalogue, now: float) -> list[PolicyFinding]:
    """With a port, it is stacked on the port's policies, in the place of any earlier version of itself."""
    own = read_policy(path, catalogue)
    others = [each for each in port.policies if not _is_replaced(each, own)] if port else []
    problems = misnamed_in(own, names_in_use([own, *others], port.names if port else None))
    if problems := problems or (misfits_in_a_port(own, port.time_zone, port.routes, catalogue) if port else []):
        raise InputError(*problems)
    place = Place(port.time_zone, port.form.position) if port else Place()
    rulebook = Rulebook([each.policy for each in (own, *others)], place, catalogue)
    found = [*findings_in(own.policy, rulebook, now), *(_in_the_port(port, rulebook, now) if port else ())]
    found += undone_by_pooling(own.policy, rulebook, default_formulas())
    return list(dict.fromkeys([*found, *_in_its_cases(own, catalogue)]))


def _is_replaced(ports: PolicyFile, own: PolicyFile) -> bool:
    """A successor with other dates of effect stands beside the policy that it follows."""
    is_a_draft = (ports.policy.name, ports.policy.in_force) == (own.policy.name, own.policy.in_force)
    return is_a_draft or is_same_file(ports.path, own.path)


def _in_its_cases(own: PolicyFile, catalogue: Catalogue) -> Iterator[PolicyFinding]:
    if not tests_of(own.path).exists():
        if own.policy.rules:
            fix = f"Write cases on both sides of each in {tests_of(own.path).name}, beside the policy."
            yield PolicyFinding(None, "No test case touches any threshold, since the policy has no test cases.", fix)
        return
    cases = tried_cases(own, catalogue)
    for case in (each.result for each in cases if not each.result.passed):
        yield PolicyFinding(None, f"A test case fails: {case.title} {case.why}", "Correct the rule, or the case.")
    for index in range(len(own.policy.rules)):
        yield from untouched([case.trials[index] for case in cases])


def _in_the_port(port: Port, rulebook: Rulebook, now: float) -> Iterator[PolicyFinding]:
    own = rulebook.policies[0]
    sailed = {plain_label(name) for e in passings(port.routes) for name in (e.route, e.leg.name, e.leg.zone or "")}
    for ready in (each for each in rulebook.rules if each.policy is own):
        if port.form.position is None and any(each in rulebook.daylights for each in ready.reads):
            cause = f"Rule {ready.rule.id} needs to know when it is day, and the port has no position."
            yield PolicyFinding(ready.rule.id, cause, "Add 'position:' to the port file, such as 50.10 -5.05.")
        is_for_here = _names_only_what_is_sailed(ready, sailed) and POINTLESS not in ready.rule.as_meant
        if is_for_here and not any(each.meets_the_conditions_of(ready) for each in passings(port.routes)):
            cause = f"Rule {ready.rule.id} never applies in this port, since no leg meets all its conditions."
            yield ScopedRule(ready).finding(cause, "For either one of two conditions, write two rules.", POINTLESS)
    tides = {leg.tide: port.stations.tides.get(leg.tide) for legs in port.routes.values() for leg in legs if leg.tide}
    if own.fresh_reading and (ungauged := [each.name for each in tides.values() if each and not each.gauges]):
        cause = f"It requires a fresh reading, so every ship is referred where there is no gauge: {listed(ungauged)}."
        yield PolicyFinding(None, cause, "Give each such station a 'gauge', or let it follow one that has one.")
    locks = dict.fromkeys(each.leg.name for each in passings(port.routes) if each.leg.is_lock)
    if locks and not rulebook.lock_squats:
        cause = f"No policy gives a lock_squat, so every ship is referred in {listed(locks)}."
        yield PolicyFinding(None, cause, "Add the port's own figure, as 'lock_squat' under 'allowances'.")
    # A policy that is yet to begin is checked as it will stand then.
    yield from _uncovered_legs(port, rulebook, max(now, rulebook.place.period_in_force([own.in_force], own)[0]))


def _names_only_what_is_sailed(ready: ReadyRule, sailed: set[str]) -> bool:
    """A name that the port or the policy merely lists is known to be for elsewhere."""
    named = [label for each in ready.conditions if each.quantity.name in KINDS for label in each.labels]
    return bool(named) and all(plain_label(each) in sailed for each in named)


def _uncovered_legs(port: Port, rulebook: Rulebook, when: float) -> Iterator[PolicyFinding]:
    minimums = [each for each in rulebook.binding if each.is_clearance_minimum and each.starts <= when < each.ends]
    ways: dict[tuple[str, str | None, str], dict[str, list[str]]] = {}
    for each in passings(port.routes):
        if left := left_out(Scope(), [for_which_ships(e) for e in minimums if each.meets_the_conditions_of(e)]):
            routes = ways.setdefault((each.leg.name, each.leg.zone, beyond_in_words(left[0], Scope())), {})
            routes.setdefault(each.route, []).append(each.direction)
    for (name, zone, which), routes in ways.items():
        passages = listed(route if each[1:] else f"{route}, {each[0]}" for route, each in routes.items())
        referred = f"for {which}, so such a ship" if which else "so every ship"
        cause = f"No rule sets a least clearance for the leg {name}, on {passages}, {referred} is referred."
        fix = f"Add a clearance rule for the zone {zone}, or for this leg."
        yield PolicyFinding(None, cause, fix if zone else "Give it a zone, or add a rule for it.")
