"""What some rules, taken together, leave out."""

from collections.abc import Sequence
from itertools import islice

from ukc.engine.plain_words import listed, name_of
from ukc.engine.vetting.scopes import Choice, Scope

_MOST_PARTS = 500
_MOST_NAMED = 4


def left_out(whole: Scope, covering: Sequence[Scope]) -> list[Scope]:
    parts = [whole]
    for scope in covering:
        parts = [*islice((each for part in parts for each in part.outside(scope)), _MOST_PARTS)]
    return parts


def beyond_in_words(part: Scope, whole: Scope) -> str:
    """What sets a part apart, such as "the zone sea"."""
    return listed(_in_words(part, name) for name, each in part.extents.items() if each != whole.extents.get(name))


def _in_words(scope: Scope, name: str) -> str:
    extent, quantity = scope.extents[name], scope.quantities[name]
    names = extent.members if isinstance(extent, Choice) and not extent.is_all_others else frozenset()
    if quantity.kind == "label" and 0 < len(names) <= _MOST_NAMED:
        return f"the {name_of(quantity)} {listed(sorted(map(str, names)))}"
    return f"some values of the {name_of(quantity)}"
