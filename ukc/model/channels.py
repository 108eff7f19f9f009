"""The cross-section of the water on a leg."""

from typing import Annotated, Any

from pydantic import Field

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model
from ukc.model.fields import ChannelType, Height, measure, number
from ukc.quantities.measures import LENGTH
from ukc.quantities.vocabulary import CANAL, LOCK, RESTRICTED, UNRESTRICTED

FURTHEST_OFFSET = 25_000.0
FROM_THE_CENTRE_LINE = "Give the distance from the channel's centre line to hers, and the width at the bottom."


class Channel(Model):
    type: ChannelType = Field(description="unrestricted, restricted (a dredged trench), canal or lock")
    width: Annotated[float, measure(LENGTH, 1, 50_000)] | None = Field(None, description="the width at the bottom")
    bank_slope: Annotated[float, number(0, 200)] = Field(0.0, description="run over rise; 0, for walls, if left out")
    trench_height: Height | None = Field(None, description="in a restricted channel, the height of its banks")
    offset: Annotated[float, measure(LENGTH, -FURTHEST_OFFSET, FURTHEST_OFFSET)] | None = Field(
        None, description="from the channel's centre line to hers, on either side; mid-channel if left out"
    )

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        return {"type": value} if isinstance(value, str) else value

    def check_width(self) -> Conflicts:
        if self.type != UNRESTRICTED and self.width is None:
            kind = "lock" if self.type == LOCK else f"{self.type} channel"
            yield Conflict((), f"A {kind} needs a width.", "Add 'width:' with the width at the bottom.")
        if self.type == UNRESTRICTED and (self.width is not None or self.bank_slope):
            yield Conflict(
                ("type",),
                "Unrestricted water has no width or banks.",
                f"Remove them, or make the type {RESTRICTED} or {CANAL}.",
            )

    def check_walls(self) -> Conflicts:
        if self.type == LOCK and self.bank_slope:
            yield Conflict(("bank_slope",), "A lock has walls, and no sloping banks.", "Remove this.")

    def check_offset(self) -> Conflicts:
        if self.offset and self.type == UNRESTRICTED:
            fix = f"Remove this, or make the type {RESTRICTED} or {CANAL} and give the width."
            yield Conflict(("offset",), "Unrestricted water has no centre line.", fix)
        elif self.offset and self.width is not None and abs(self.offset) >= self.width / 2:
            cause = f"An offset of {abs(self.offset):g} m is outside a channel {self.width:g} m wide."
            yield Conflict(("offset",), cause, FROM_THE_CENTRE_LINE)

    def check_trench(self) -> Conflicts:
        if self.type == RESTRICTED and self.trench_height is None:
            yield Conflict((), "A restricted channel needs a trench height.", "Add 'trench_height:', such as 4 m.")
        if self.type != RESTRICTED and self.trench_height is not None:
            yield Conflict(("trench_height",), "Only a restricted channel has this.", "Remove it, or change the type.")
