"""Notices and rules follow a leg or a route to its new name, so that they do not stop applying."""

from typing import Any

from ukc.engine.vetting.names import LEG, mentions
from ukc.model.fields import plain_label
from ukc.port.editing.drafts import Draft
from ukc.port.editing.long_form import Data
from ukc.port.policy_tests import tests_of


def rename_in_notices(draft: Draft, old: str, new: str, *, old_name_stays: bool) -> None:
    notices = draft.port_file.get("notices", [])
    for notice in [each for each in notices if plain_label(each["leg"]) == plain_label(old)]:
        if old_name_stays:
            notices.append(notice | {"leg": new})
        else:
            notice["leg"] = new


def rename_in_rules(draft: Draft, kind: str, old: str, new: str, *, old_name_stays: bool = False) -> None:
    """A table's rows are left, so a port whose table names it is then not valid, and says so."""

    def renamed(value: Any) -> Any:
        names = value if isinstance(value, list) else [value]
        others = [each for each in names if plain_label(str(each)) != plain_label(old)]
        if len(others) == len(names):
            return value
        found = [*(names if old_name_stays else others), new]
        return found if isinstance(value, list) or old_name_stays else new

    def rename_in(comparisons: Data) -> None:
        comparisons.update({key: renamed(comparisons[key]) for key in ("is", "is_not") if key in comparisons})

    for own in draft.port.policies:
        if not any(plain_label(each.name) == plain_label(old) for each in mentions(own.policy, kind)):
            continue
        policy = draft.document(str(own.path))
        for rule in policy["rules"]:
            rename_in(rule.get("when", {}).get(kind, {}))
            rename_in(rule if plain_label(rule["quantity"]) == kind else {})
        if (listed := "legs" if kind == LEG else "routes") in policy:
            policy[listed] = renamed(policy[listed])
        if tests_of(own.path).is_file() and not old_name_stays:
            cases = draft.document(str(tests_of(own.path)))
            for given in (each["given"] for each in (cases, *cases.get("cases", ())) if kind in each.get("given", {})):
                given[kind] = renamed(given[kind])
