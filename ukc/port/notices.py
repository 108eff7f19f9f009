"""A port's notices. A shoal changes a leg's depth for a time, and a closure or a speed limit is a temporary policy."""

from collections.abc import Iterable, Sequence
from typing import Any

from pydantic import Field

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model
from ukc.model.depths import Depth, Shoal
from ukc.model.fields import LONGEST_NAME, Moment, Name, Speed, YesNo, plain_label
from ukc.model.leg import Leg
from ukc.model.policy import Policy
from ukc.model.validation import validated
from ukc.quantities.units import factor

MOST_NOTICES = 200


class Notice(Model):
    name: Name = Field(description="its number or title, which reports print")
    leg: Name = Field(description="the leg that it is about, on every route that has a leg of that name")
    from_: Moment = Field(alias="from", description="when it begins, with the zone")
    before: Moment | None = Field(None, description="when it ends; if left out, it stands until it is removed")
    depth: Depth | None = Field(None, description="for a shoal: the least depth below chart datum")
    closed: YesNo = Field(False, description="true if no ship may be on the leg")
    speed_limit: Speed | None = Field(None, description="the greatest speed through the water on the leg")

    def is_about(self, leg: Leg) -> bool:
        return plain_label(self.leg) == plain_label(leg.name)

    def has_ended(self, now: float) -> bool:
        return self.before is not None and self.before.timestamp() <= now

    def check_effect(self) -> Conflicts:
        if self.depth is None and self.speed_limit is None and not self.closed:
            yield Conflict((), "This notice changes nothing.", "Give a depth or a speed limit, or close the leg.")

    def check_order(self) -> Conflicts:
        if self.before and self.before <= self.from_:
            yield Conflict(("before",), "It ends before it begins, so it is never in force.", "Check both dates.")


def with_shoals(leg: Leg, notices: Iterable[Notice]) -> Leg:
    shoals = [
        Shoal.model_construct(notice=each.name, depth=each.depth, from_=each.from_, before=each.before)
        for each in notices
        if each.depth is not None and each.is_about(leg)
    ]
    return leg.model_copy(update={"shoals": shoals}) if shoals or leg.shoals else leg


def policies_of_notices(notices: Iterable[Notice], legs: Sequence[Leg]) -> list[Policy]:
    """Only of those that are about one of these legs."""
    return [
        _as_a_policy(each)
        for each in notices
        if (each.closed or each.speed_limit is not None) and any(map(each.is_about, legs))
    ]


def _as_a_policy(notice: Notice) -> Policy:
    title = notice.name if notice.name.lower().startswith("notice") else f"Notice {notice.name}"[:LONGEST_NAME]
    rules: list[dict[str, Any]] = []
    if notice.closed:
        rules.append({"id": f"closed by {title}"[:LONGEST_NAME], "quantity": "leg", "is_not": notice.leg})
    if notice.speed_limit is not None:
        limit = f"{notice.speed_limit / factor('knot', 'm/s'):.12g} kn"
        on_its_leg = {"id": f"speed by {title}"[:LONGEST_NAME], "when": {"leg": notice.leg}}
        rules.append(on_its_leg | {"quantity": "speed", "at_most": limit})
    in_force = {"from": notice.from_, "before": notice.before}
    return validated(Policy, {"name": title, "in_force": in_force, "temporary": True, "rules": rules})
