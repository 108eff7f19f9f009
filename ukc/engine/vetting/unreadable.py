"""Every quantity, bound, fact or table of a policy that cannot be read, with its place."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ukc.engine.calibration import read_range
from ukc.engine.comparisons import find_subject, read_test
from ukc.engine.lock_squat import read_lock_squat
from ukc.engine.lookups import NamedTable, read_axes
from ukc.engine.place import Place
from ukc.engine.terms import Terms
from ukc.engine.vetting.likely_meanings import likely_meaning
from ukc.errors import BadValueError, Conflict, KeyPath
from ukc.model.base import Conflicts
from ukc.model.policy import Comparisons, Policy, Rule
from ukc.model.validation import as_far_as_read
from ukc.plugins.catalogue import Catalogue
from ukc.quantities.vocabulary import OTHER_NAMES, VOCABULARY

_BY_A_TABLE = "To make it depend on speed, put a table by speed under the policy's 'tables:', and give its name here."


class Part(NamedTuple):
    """A rule's own comparison, or one of its conditions."""

    name: str
    compared: Comparisons
    path: KeyPath

    @property
    def is_a_condition(self) -> bool:
        return not isinstance(self.compared, Rule)


def parts_of(rule: Rule, index: int) -> Iterator[Part]:
    for name, condition in getattr(rule, "when", {}).items():
        yield Part(name, condition, ("rules", index, "when", name))
    if hasattr(rule, "quantity"):
        yield Part(rule.quantity, rule, ("rules", index))


def unreadable_parts(policy: Policy, catalogue: Catalogue) -> list[Conflict]:
    """The policy itself may have been read only in part."""
    return [*as_far_as_read(partial(_in_a_policy, policy, catalogue))]


def _in_a_policy(policy: Policy, catalogue: Catalogue) -> Conflicts:
    terms = Terms.of(policy, Place(), catalogue)
    if faults := [*_in_its_own_terms(policy, terms)]:
        yield from faults
        return
    for index, rule in enumerate(policy.rules):
        for part in parts_of(rule, index):
            yield from as_far_as_read(partial(_in_a_part, part, terms))
    yield from as_far_as_read(partial(_in_its_lock_squat, policy, terms))
    for key in ("formulas", "fallback"):
        yield from as_far_as_read(partial(_in_its_calibrations, policy, key, catalogue))


def _in_its_lock_squat(policy: Policy, terms: Terms) -> Conflicts:
    texts = policy.allowances.lock_squat or []
    for index, text in enumerate(texts):
        try:
            read_lock_squat([text], terms)
        except BadValueError as error:
            fix = _BY_A_TABLE if "different things" in error.cause else error.fix
            yield Conflict(("allowances", "lock_squat", *[index][: len(texts) - 1]), error.cause, fix)


def _in_its_calibrations(policy: Policy, key: str, catalogue: Catalogue) -> Conflicts:
    for index, choice in enumerate(getattr(policy, key) or ()):
        # A formula that is not installed refers every transit, and its own inputs cannot be known.
        if choice.calibration and (installed := catalogue.formulas.get(choice.id)):
            for name, span in choice.calibration.ranges.items():
                try:
                    read_range(name, span, installed.item)
                except BadValueError as error:
                    yield Conflict((key, index, "calibration", "ranges", name), error.cause, error.fix)


def _in_its_own_terms(policy: Policy, terms: Terms) -> Conflicts:
    for key, names in (("facts", policy.facts), ("tables", policy.tables)):
        for name in names:
            if name in VOCABULARY or name in OTHER_NAMES:
                fix = "Use that without declaring it, or choose another name."
                yield Conflict((key, name), f"ukc has a quantity named {name} already.", fix)
            elif key == "tables" and name in policy.facts:
                yield Conflict((key, name), "A fact has this name too.", "Give each its own.")
            elif isinstance(table := terms.vocabulary[name], NamedTable):
                try:
                    read_axes(table)
                except BadValueError as error:
                    yield Conflict((key, name), error.cause, error.fix)


def _in_a_part(part: Part, terms: Terms) -> Conflicts:
    try:
        is_a_number = find_subject(part.name, terms).kind == "number"
    except BadValueError as error:
        yield Conflict(part.path if part.is_a_condition else (*part.path, "quantity"), error.cause, error.fix)
        return
    for comparison, texts in part.compared.comparisons:
        for index, text in enumerate(texts):
            try:
                read_test(part.name, comparison, (text,), terms, part.is_a_condition)
            except BadValueError as error:
                fix = likely_meaning(part.name, text, part.is_a_condition) if is_a_number else None
                if "is one moment" in error.cause and len(texts) == 2:
                    yield Conflict(part.path, "A list is not a range.", f"Did you mean '{texts[0]} to {texts[1]}'?")
                    break
                yield Conflict((*part.path, comparison, *[index][: len(texts) - 1]), error.cause, fix or error.fix)
