"""A formula that a policy selects, perhaps pinned, and perhaps calibrated on the port's own ships."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model, with_plain_keys
from ukc.model.fields import Name, OneOrMany, count, number, one_of
from ukc.plugins.formula import DEFAULT_SET
from ukc.quantities.vocabulary import CHANNELS

ENOUGH_TRANSITS = 59
"""The fewest of which the worst covers 95% of all transits with 95% confidence: 0.95^59 is just under 0.05."""
LEAST_FACTOR, GREATEST_FACTOR = 0.1, 20.0
_AS_PRINTED = "Use the entry as 'ukc calibrate' prints it."


class Span(Model):
    at_least: Name | None = Field(None, description="the least that was measured, with its unit")
    at_most: Name | None = Field(None, description="the greatest that was measured")

    def check_ends(self) -> Conflicts:
        if self.at_least is None and self.at_most is None:
            yield Conflict((), "This range has no end.", "Give at_least and at_most.")


class Calibration(Model):
    factor: Annotated[float, number(LEAST_FACTOR, GREATEST_FACTOR)] = Field(
        description="what the formula's squat is multiplied by"
    )
    transits: Annotated[int, count(1, 10_000_000)] | None = Field(None, description="how many transits were measured")
    data: Name | None = Field(None, description="the digest of the file of measurements")
    channels: Annotated[list[Annotated[str, one_of(CHANNELS)]], OneOrMany] = Field(
        [], description="the types of channel that they cover; all, if left out"
    )
    ranges: Annotated[dict[str, Span], BeforeValidator(with_plain_keys), Field(max_length=50)] = Field(
        {}, description="the range of each quantity that they cover, outside which a factor below 1 lapses"
    )

    @property
    def title(self) -> str:
        measured = f" from {self.transits} transit{'' if self.transits == 1 else 's'}" if self.transits else ""
        data = f" (data {self.data.removeprefix('sha256:')[:12]})" if self.data else ""
        return f"the calibration factor of {self.factor:g}{measured}{data}"

    def check_data(self) -> Conflicts:
        if self.data and not re.fullmatch("sha256:[0-9a-f]{64}", self.data):
            yield Conflict(("data",), "This is not a whole SHA-256 digest.", _AS_PRINTED)

    def check_evidence(self) -> Conflicts:
        if self.factor < 1 and not (self.data and self.ranges and (self.transits or 0) >= ENOUGH_TRANSITS):
            cause = f"A factor below 1 needs at least {ENOUGH_TRANSITS} transits, their data's digest and their ranges."
            yield Conflict(("factor",), cause, _AS_PRINTED)


class FormulaChoice(Model):
    id: Name = Field(description="a formula's id, or 'default' for the default set")
    version: Name | None = Field(None, description="use it only at this version")
    digest: Name | None = Field(None, description="use it only with this code digest, from 'ukc formulas ID'")
    calibration: Calibration | None = Field(None, description="a factor on its squat, from 'ukc calibrate'")

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        return {"id": value} if isinstance(value, str) else value

    def check_one_formula_is_calibrated(self) -> Conflicts:
        if self.calibration and self.id == DEFAULT_SET:
            yield Conflict(("calibration",), "A calibration is for one formula, and not for a set.", _AS_PRINTED)
