"""Checks the zones, legs and routes that rules name. A rule for a name that nothing has would never apply."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from ukc.engine.amounts import find_quantity
from ukc.engine.plain_words import listed
from ukc.engine.vetting.near_misses import is_near_miss, known_words_in
from ukc.engine.vetting.several_names import is_surely_several, readings_as_several
from ukc.engine.vetting.unreadable import parts_of
from ukc.errors import BadValueError, Conflict, KeyPath, quoted, suggest
from ukc.model.base import Conflicts
from ukc.model.fields import plain_label
from ukc.model.policy import MOST_NAMES, Policy
from ukc.quantities import vocabulary as q

KINDS = ZONE, LEG, ROUTE = q.ZONE.name, q.LEG.name, q.ROUTE.name
_EVERYWHERE = ("all", "any", "every", "everywhere", "anywhere", "*", *(f"all {each}s" for each in KINDS))
_ALL_BUT = re.compile(r"(?i)(?:not|except|all except|all but|other than) (.+)")


class Mention(NamedTuple):
    name: str
    path: KeyPath


def mentions(policy: Policy, kind: str) -> list[Mention]:
    def is_of_the_kind(quantity: str) -> bool:
        with suppress(BadValueError):
            return find_quantity(quantity, q.VOCABULARY).name == kind
        return False

    found = [
        Mention(label, part.path)
        for index, rule in enumerate(policy.rules)
        for part in parts_of(rule, index)
        if is_of_the_kind(part.name)
        for _, labels in part.compared.comparisons
        for label in labels
    ]
    for name, table in policy.tables.items():
        for quantity, heads in zip(table.by, ([row[0] for row in table.rows], table.columns), strict=False):
            found += [Mention(each, ("tables", name)) for each in heads if is_of_the_kind(quantity)]
    return found


def _listed_by(policy: Policy, kind: str) -> list[str]:
    return {ZONE: policy.zones, LEG: policy.legs, ROUTE: policy.routes}[kind]


def _by_plain_label(names: Collection[str]) -> dict[str, str]:
    return {plain_label(each): each for each in names}


@dataclass
class Names:
    """The names of one kind that some stacked policies use, with those of the port and of her own legs."""

    kind: str
    policies: Sequence[Policy]
    of_the_port: Collection[str] | None = None
    of_her_legs: Collection[str] = ()

    def __post_init__(self) -> None:
        named = [each.name for policy in self.policies for each in mentions(policy, self.kind)]
        self._uses, self._in_rules = Counter(map(plain_label, named)), _by_plain_label(named)
        self._ports, self._hers = _by_plain_label(self.of_the_port or ()), _by_plain_label(self.of_her_legs)
        self._lists = [_by_plain_label(_listed_by(each, self.kind)) for each in self.policies]

    def slips_in(self, policy: Policy) -> Conflicts:
        if len(self._uses) > MOST_NAMES:
            yield Conflict(
                ("rules",), f"The rules name more than the limit of {MOST_NAMES:,} {self.kind}s.", "Group them."
            )
            return
        faults: dict[str, tuple[str, str] | None] = {}
        for name, path in mentions(policy, self.kind):
            if name not in faults:
                faults[name] = next(self._faults_of(name, _listed_by(policy, self.kind)), None)
            if fault := faults[name]:
                yield Conflict(path, *fault)

    def _faults_of(self, name: str, its_list: Sequence[str]) -> Iterator[tuple[str, str]]:
        kind, plain = self.kind, plain_label(name)
        is_listed = plain in _by_plain_label(its_list)
        in_use = {key: each for key, each in (self._in_rules | self._hers | self._ports).items() if key != plain}
        is_real = is_listed or plain in self._ports or plain in self._hers
        if not is_real and (several := self._as_several(name, _by_plain_label(its_list) | in_use)):
            fix = f"Did you mean '[{', '.join(several)}]'? If it is one {kind}, list it under the policy's '{kind}s:'."
            yield f"{quoted(name)} is read as the name of one {kind}.", fix
        if not is_real and plain in _EVERYWHERE:
            yield f"{quoted(name)} is read as the name of a {kind}.", f"For every {kind}, leave the condition out."
        if not is_real and (excepted := _ALL_BUT.fullmatch(name)):
            yield (
                f"{quoted(name)} is read as the name of a {kind}.",
                f"Did you mean '{kind}: {{is_not: {excepted[1]}}}'?",
            )
        if its_list and not is_listed:
            yield f"The policy's list of {kind}s does not have {quoted(name)}.", suggest(name, its_list)
        if plain in self._ports:
            return
        if self.of_the_port is not None and (kind == ZONE or not (is_listed or plain in self._hers)):
            elsewhere = "A zone that no route passes through goes under 'zones' in the port file."
            if kind != ZONE:
                elsewhere = f"If it is another port's, list all the policy's {kind}s under '{kind}s:'."
            near = [each for each in self._ports.values() if is_near_miss(name, each)]
            hint = f"Did you mean '{near[0]}'?" if near else suggest(name, self._ports.values()) if self._ports else ""
            yield (
                f"The port has no {kind} {quoted(name)}, so this rule would never apply as meant.",
                f"{hint} {elsewhere}".lstrip(),
            )
        for key, other in in_use.items():
            if is_near_miss(name, other) and self._is_likelier(key, plain) and not self._are_both_listed(key, plain):
                cause = f"The {kind} {quoted(name)} is nearly {quoted(other)}, so this rule may never apply as meant."
                yield cause, f"Did you mean '{other}'? {self._to_settle_it}"

    def _is_likelier(self, other: str, name: str) -> bool:
        """Of two names that are nearly the same, the slip is put down to the one that is less used."""
        if other not in self._uses:  # a leg's own name is checked against the rules, and the fault shown there
            return other in self._ports
        order = list(self._uses)

        def likelihood(key: str) -> tuple[bool, bool, int, int, int]:
            return key in self._ports, key in self._hers, known_words_in(key), self._uses[key], -order.index(key)

        is_one_passage = self.kind == LEG and {other, name} <= self._hers.keys()
        return not is_one_passage and likelihood(other) > likelihood(name)

    def _are_both_listed(self, one: str, other: str) -> bool:
        return any({one, other} <= each.keys() for each in self._lists)

    @property
    def _to_settle_it(self) -> str:
        return f"If they are two {self.kind}s, list both under the policy's '{self.kind}s:'."

    def _as_several(self, name: str, known: Mapping[str, str]) -> list[str] | None:
        def as_known(piece: str) -> str | None:
            return known.get(plain_label(piece)) or next((e for e in known.values() if is_near_miss(piece, e)), None)

        readings = [(pieces, [*map(as_known, pieces)]) for pieces in readings_as_several(name)]
        for pieces, found in sorted(readings, key=lambda each: each[1].count(None)):
            if any(found):
                return [each or piece for each, piece in zip(found, pieces, strict=True)]
        words = plain_label(name).replace(" to ", " ").split()
        for halves in ([" ".join(words[:cut]), " ".join(words[cut:])] for cut in range(1, len(words))):
            if all(plain_label(each) in known for each in halves):
                return [known[each] for each in halves]
        return readings[0][0] if readings and is_surely_several(name) else None

    def check_on_a_leg(self, name: str, beside: Collection[str] = ()) -> None:
        """A leg's zone or name that nearly is one in the rules would switch them off. `beside` it, they are meant."""
        plain = plain_label(name)
        if plain in self._uses:
            return
        meant = _by_plain_label(beside)
        others = {key: each for key, each in self._in_rules.items() if key not in meant}
        for key, other in others.items():
            if is_near_miss(name, other) and not self._are_both_listed(key, plain):
                cause = f"No rule names the {self.kind} {quoted(name)}, but one names {quoted(other)}, which is close."
                fix = f"Did you mean '{other}'? If it is the rule that is misspelt, correct that."
                if known_words_in(name) > known_words_in(other):
                    fix = f"Did you mean '{name}' in the policy?"
                raise BadValueError(cause, f"{fix} {self._to_settle_it}")
        if self.kind == ZONE and not any(plain in each for each in self._lists):
            for pieces in readings_as_several(name):
                if named := [each for each in pieces if plain_label(each) in others]:
                    cause = f"{quoted(name)} is read as one zone, so the rules for {listed(named)} do not apply here."
                    raise BadValueError(
                        cause, "Give a leg one zone. If that is its name, list it under the policy's 'zones:'."
                    )


def mixed_up(policy: Policy, zones: Collection[str], legs: Collection[str]) -> Iterator[str]:
    """Each name that a rule takes for a zone but is one of her legs, or the other way round."""
    hers = {ZONE: _by_plain_label(zones), LEG: _by_plain_label(legs)}
    for kind, other in ((ZONE, LEG), (LEG, ZONE)):
        doubtful = hers[other].keys() - hers[kind].keys() - _by_plain_label(_listed_by(policy, kind)).keys()
        for name in dict.fromkeys(each.name for each in mentions(policy, kind) if plain_label(each.name) in doubtful):
            yield (
                f"It names the {kind} {quoted(name)}, which on this passage is a {other} and no {kind}. "
                f"Did you mean '{other}: {name}'? If not, list it under the policy's '{kind}s:'."
            )
