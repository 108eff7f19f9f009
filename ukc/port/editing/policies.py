"""Policies, their rules and their test cases. A change from a later date makes a successor that is in force then."""

import math
import posixpath
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from ukc.engine.place import Place
from ukc.engine.plain_words import listed, period
from ukc.engine.vetting.names import KINDS, ZONE, mentions
from ukc.errors import InputError, Problem, quoted
from ukc.model.fields import plain_label
from ukc.model.policy import Policy, Rule
from ukc.model.validation import attempt, validated
from ukc.plugins.catalogue import Catalogue
from ukc.port.editing.drafts import Draft, gone, path_of
from ukc.port.editing.long_form import Data, in_long_form
from ukc.port.editing.merging import ChangedSinceError, merged
from ukc.port.policies import PolicyFile, read_policy, shipped_policies
from ukc.port.policy_tests import Case, tests_of
from ukc.quantities.times import moment_at, read_moment, written_day
from ukc.reading.text import decode, read_file
from ukc.reading.yaml_files import LARGEST_DOCUMENT, parse_yaml, read_yaml
from ukc.reading.yaml_writing import unshared

_FOLDER = "policies"
TYPED_TEXT = "The text"
_MINUTE = timedelta(minutes=1)


def policy_at(draft: Draft, path: str) -> PolicyFile:
    if found := [each for each in draft.port.policies if str(each.path) == path]:
        return found[0]
    raise gone("policy", path)


def _period(draft: Draft, policy: Policy) -> tuple[float, float]:
    return Place(draft.port.time_zone).period_in_force([policy.in_force], policy)


def _in_force(draft: Draft, starts: float, ends: float) -> Data:
    edges = {"from": starts, "before": ends}
    return {
        key: moment_at(each, draft.port.time_zone).isoformat() for key, each in edges.items() if math.isfinite(each)
    }


def _date_the_cases(cases: Data, moment: datetime, also_from: float = math.nan) -> None:
    """Once a policy has dates of effect, a case must say when it is. `also_from` is what an earlier change gave."""
    for case in cases.get("cases", ()):
        if "at" not in case or read_moment(case["at"]).timestamp() == also_from:
            case["at"] = moment.isoformat()


@contextmanager
def changing(draft: Draft, path: str) -> Iterator[Data]:
    """The policy's data, to be changed in place. Its later versions get the same change."""
    own = policy_at(draft, path)
    (starts, ends), before = _period(draft, own.policy), draft.as_read(path)
    after = unshared(before)
    yield after
    validated(Policy, after)
    if after == before:
        return
    if draft.starts and draft.starts.timestamp() >= ends:
        cause = f"This policy is in force only {period(own.policy.in_force)}."
        raise InputError(Problem(cause, "Change the one that follows it.", field="takes_effect"))
    versions = [each for each in draft.port.policies if each.policy.name == own.policy.name]
    if after["name"] != before["name"]:
        draft.cannot_wait("A policy's name")  # a version follows the one of its name
    if draft.starts and draft.starts.timestamp() > starts:
        _add_a_successor(draft, own, after)
    else:
        _replace(draft.document(path), after)
    if ends <= draft.now:
        draft.advice.append("This policy has ended, so the change touches no coming transit.")
    for other in versions:
        if _period(draft, other.policy)[0] >= ends:
            _carry_forward(draft, before, after, other)
        draft.document(str(other.path))["name"] = after["name"]


def _leave_out_rules_of_other_dates(draft: Draft, document: Data) -> None:
    policy, place = validated(Policy, document), Place(draft.port.time_zone)
    periods = (place.period_in_force([policy.in_force, each.in_force], policy) for each in policy.rules)
    document["rules"] = [data for data, (starts, ends) in zip(document["rules"], periods, strict=True) if starts < ends]


def _replace(document: Data, data: Data) -> None:
    document.clear()
    document.update(data)


def _carry_forward(draft: Draft, before: Data, after: Data, later: PolicyFile) -> None:
    """Otherwise a stricter rule would lapse on the day that the later version begins."""
    document = draft.document(str(later.path))
    old, new = (
        {key: value for key, value in each.items() if key not in ("in_force", "version")} for each in (before, after)
    )
    try:
        _replace(document, {"rules": []} | merged(old, new, document))
        _leave_out_rules_of_other_dates(draft, document)
    except ChangedSinceError:
        dates = period(later.policy.in_force)
        draft.advice.append(f"The version that is in force {dates} differs here, and is not changed. Look at it too.")


def _add_a_successor(draft: Draft, own: PolicyFile, data: Data) -> None:
    assert draft.starts
    path, (starts, ends), change = str(own.path), _period(draft, own.policy), draft.starts.timestamp()
    draft.document(path)["in_force"] = _in_force(draft, starts, change)
    if data.get("version") == draft.as_read(path).get("version"):
        data["version"] = f"{data.get('version', '').partition(' of ')[0]} of {written_day(draft.starts)}".removeprefix(
            " of "
        )
    name = draft.free_name(posixpath.dirname(path) or ".", f"{own.policy.name[:40]} {draft.starts:%Y-%m-%d}", ".yaml")
    draft.document(name).update(data, in_force=_in_force(draft, change, ends))
    listed_policies = draft.port_file["policies"]
    listed_policies.insert([*map(path_of, listed_policies)].index(path) + 1, name)
    typed_now = [each for each in data["rules"] if each not in draft.as_read(path)["rules"]]
    for version in (path, name):
        _leave_out_rules_of_other_dates(draft, draft.document(version))
    if any(each not in draft.document(name)["rules"] for each in typed_now):
        raise InputError(Problem("The rule's own dates are not after this.", "Check both.", field="takes_effect"))
    if (cases := tests_of(own.path)).is_file():
        following = draft.document(str(tests_of(draft.folder / name)))
        following.update(unshared(draft.document(str(cases))))
        _date_the_cases(following, draft.starts, also_from=starts)
        _date_the_cases(draft.document(str(cases)), draft.starts - _MINUTE, also_from=ends - _MINUTE.seconds)


def _place_of_rule(draft: Draft, path: str, rule_id: str) -> int:
    ids = [each.id for each in policy_at(draft, path).policy.rules]
    if rule_id not in ids:
        raise gone("rule", rule_id)
    return ids.index(rule_id)


def rule(draft: Draft, path: str, rule_id: str) -> Data:
    place = _place_of_rule(draft, path, rule_id)
    found: Data = unshared(draft.as_read(path)["rules"][place])
    return found


def set_rule(draft: Draft, path: str, was: str | None, given: Data) -> None:
    new = validated(Rule, given)
    if new.id != was and new.id in (each.id for each in policy_at(draft, path).policy.rules):
        raise InputError(Problem(f"Another rule is called {quoted(new.id)}.", "Choose another name.", field="id"))
    with changing(draft, path) as policy:
        if was:
            policy["rules"][_place_of_rule(draft, path, was)] = given
        else:
            policy["rules"].append(given)


def remove_rule(draft: Draft, path: str, rule_id: str) -> None:
    with changing(draft, path) as policy:
        del policy["rules"][_place_of_rule(draft, path, rule_id)]


def set_policy(draft: Draft, path: str, given: Data) -> None:
    with changing(draft, path) as policy:
        _replace(policy, given)


def text_of(draft: Draft, path: str) -> str:
    return decode(read_file(policy_at(draft, path).path, LARGEST_DOCUMENT), path)


def set_policy_text(draft: Draft, path: str, text: str) -> None:
    document = parse_yaml(decode(text.encode(errors="replace"), TYPED_TEXT), TYPED_TEXT)
    if problems := [*document.problems, *document.located(attempt(Policy, document.data)[1])]:
        raise InputError(*problems)
    given = in_long_form(document.data)
    set_policy(draft, path, given)
    if draft.document(path) == given:  # it is kept as typed, with its comments
        draft.put(path, text.encode(errors="replace"))


def remove_policy(draft: Draft, path: str) -> None:
    own = policy_at(draft, path)
    starts, ends = _period(draft, own.policy)
    if draft.starts and starts < draft.starts.timestamp() < ends:
        draft.document(path).update(in_force=_in_force(draft, starts, draft.starts.timestamp()), temporary="true")
        return
    if len(draft.port.policies) == 1:
        raise InputError(Problem("A port needs a policy, and this is its only one.", "Add another first."))
    draft.port_file["policies"] = [each for each in draft.port_file["policies"] if path_of(each) != path]
    for earlier in (each for each in draft.port.policies if each.policy.name == own.policy.name):
        began, ended = _period(draft, earlier.policy)
        if ended == starts:  # otherwise it would lapse, and every ship would be referred
            document = draft.document(str(earlier.path))
            document["in_force"] = _in_force(draft, began, ends)
            if not document["in_force"]:
                del document["in_force"]


def adopt(draft: Draft, shipped: str, name: str, catalogue: Catalogue) -> None:
    """A copy of a shipped policy, with its tables and cases. It takes the place of a policy that has nothing in it."""
    if shipped not in shipped_policies():
        raise InputError(Problem("No policy is chosen.", "Choose one.", field="shipped"))
    own = read_policy(shipped_policies()[shipped], catalogue)
    folder = draft.free_name(_FOLDER, shipped)
    for file in (own.path, tests_of(own.path), *own.table_files):
        draft.put(f"{folder}/{file.name}", read_file(file, LARGEST_DOCUMENT))
    path = f"{folder}/{own.path.name}"
    document = draft.document(path)
    document.update(in_long_form(own.document.data), name=name or own.policy.name)
    validated(Policy, document)
    if plain_label(document["name"]) in (plain_label(e.policy.name) for e in draft.port.policies if e.policy.rules):
        raise InputError(Problem("The port has a policy of this name.", "Give this one another.", field="name"))
    if draft.starts:
        document["in_force"] = _in_force(draft, draft.starts.timestamp(), _period(draft, own.policy)[1])
        cases = draft.document(str(tests_of(draft.folder / path)))
        cases.update(in_long_form(read_yaml(tests_of(own.path)).data))
        _date_the_cases(cases, draft.starts)
    empty = {str(e.path) for e in draft.port.policies if not (e.policy.rules or e.policy.allowances.as_written())}
    draft.port_file["policies"] = [*(e for e in draft.port_file["policies"] if path_of(e) not in empty), path]
    _make_room_for_its_names(draft, own.policy, document)


def _make_room_for_its_names(draft: Draft, policy: Policy, document: Data) -> None:
    """It was written for another port, so it may name zones, legs and routes that this one lacks."""
    for kind in KINDS:
        named = list(dict.fromkeys(each.name for each in mentions(policy, kind)))
        if lacking := [each for each in named if plain_label(each) not in map(plain_label, draft.port.names[kind])]:
            if kind == ZONE:
                draft.port_file["zones"] = [*draft.port_file.get("zones", []), *lacking]
            else:
                document.setdefault(f"{kind}s", named)
            draft.advice.append(
                f"It has rules for the {kind}{'s' if lacking[1:] else ''} {listed(lacking)}, which no route here has. "
                "They apply to no ship until you change the rules or the legs."
            )


def _cases_file(draft: Draft, path: str) -> Data:
    return draft.document(str(tests_of(policy_at(draft, path).path)))


def _place_of_case(draft: Draft, path: str, title: str) -> int:
    titles = [" ".join(str(each.get("title")).split()) for each in _cases_file(draft, path).get("cases", ())]
    if title not in titles:
        raise gone("test case", title)
    return titles.index(title)


def given_to_every_case(draft: Draft, path: str) -> Data:
    found: Data = _cases_file(draft, path).get("given", {})
    return found


def case(draft: Draft, path: str, title: str) -> Data:
    place = _place_of_case(draft, path, title)
    found: Data = unshared(_cases_file(draft, path)["cases"][place])
    return found


def set_case(draft: Draft, path: str, was: str | None, given: Data) -> None:
    validated(Case, given)
    cases = _cases_file(draft, path).setdefault("cases", [])
    if was:
        cases[_place_of_case(draft, path, was)] = given
    else:
        cases.append(given)


def remove_case(draft: Draft, path: str, title: str) -> None:
    place, document = _place_of_case(draft, path, title), _cases_file(draft, path)
    del document["cases"][place]
    if not document["cases"]:
        draft.put(str(tests_of(draft.folder / path)), None)
