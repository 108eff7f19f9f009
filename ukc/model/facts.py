"""Facts that a policy declares for itself, such as a bow thruster, and the answers that a transit gives."""

import re
from typing import Annotated, Any, TypeAlias

from pydantic import BeforeValidator, Field

from ukc.errors import BadValueError, Conflict, quoted
from ukc.model.base import Conflicts, Model, with_plain_keys
from ukc.model.fields import Name, ReadBy, Word, one_of, plain_label

YES_OR_NO = "yes/no"
UNITS_OF_FACTS = {YES_OR_NO: "", "number": "", "length": "m", "speed": "m/s", "mass": "kg", "time": "s"}
"""A policy picks a kind and never types a unit, since users' text must not reach pint."""


def _read_own_name(text: Any) -> str:
    if not re.fullmatch(r"[^\W\d_]\w{0,59}", str(text)):
        fix = "Start with a letter, and use up to 60 letters, digits and underscores."
        raise BadValueError(f"{quoted(text)} cannot be used as a name in a rule.", fix)
    return str(text)


OwnName: TypeAlias = Annotated[str, ReadBy(_read_own_name, {"type": "string"})]
FactsGiven: TypeAlias = Annotated[dict[OwnName, Word], BeforeValidator(with_plain_keys), Field(max_length=200)]


class Fact(Model):
    kind: Annotated[str, one_of(tuple(UNITS_OF_FACTS))] | None = Field(
        None, description=f"one of {', '.join(UNITS_OF_FACTS)}; or give choices"
    )
    choices: list[Word] = Field([], max_length=50, description="the answers that can be given, such as ice classes")
    description: Name | None = Field(None, description="what the desk's form asks; its name if left out")

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        if isinstance(value, list):
            return {"choices": value}
        return {"kind": value} if isinstance(value, str) else value

    def check_kind(self) -> Conflicts:
        if (self.kind is None) == (not self.choices):
            yield Conflict((), "A fact has either a kind or choices.", "Write, say, 'kind: yes/no'.")
        elif self.choices and len({*map(plain_label, self.choices)}) < max(len(self.choices), 2):
            yield Conflict(("choices",), "A fact needs two or more choices, all different.", "Check the list.")
