"""ukc's own errata. A change to a released result is not done until it is here.

A record names those that it was made with, so an id is never changed or removed. A formula's go in its own module.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from ukc.plugins.errata import RESULTS, check_erratum
from ukc.plugins.installed import OWN_PACKAGE
from ukc.quantities.vocabulary import TIME
from ukc.record.local_times import moved_local_time
from ukc.record.records import ClearanceRecord
from ukc.record.transit_data import PolicyData


@dataclass(frozen=True, kw_only=True)
class ListedErratum:
    id: str
    sentence: str
    """What was wrong, for an auditor."""
    records: str = ""
    """Which records `affects` picks out, in words."""
    affects: Callable[[ClearanceRecord], bool] = lambda record: False
    results: Sequence[str] = ()
    """It excuses a difference in these, and in nothing else."""
    source: Collection[str] | None = None
    """The formulas or quantities in which the fault lay. If given, it excuses only what can have come from them."""
    layouts: Sequence[str] = ()
    """Kinds of file that were misread. A record holds only what was read, so no replay can find those."""
    package: str = OWN_PACKAGE
    corrects: str | None = None
    """For a plugin's erratum, its formula or quantity."""

    @property
    def name(self) -> str:
        """A plugin chooses its own ids, so they are shown with its package."""
        return self.id if self.package == OWN_PACKAGE else f"{self.id} of {self.package}"

    def __post_init__(self) -> None:
        check_erratum(self.id, self.sentence, self.results, list(RESULTS))


def _has_a_date_of_effect_in_doubt(record: ClearanceRecord) -> bool:
    reach = timedelta(hours=14 + 12)  # the greatest offset of any zone, and the longest that an approval holds
    first = datetime.fromisoformat(record.assessment["departure"]) - reach
    last = datetime.fromisoformat(record.assessment["arrival"] or record.assessment["departure"]) + reach
    for policy in record.transit["policies"]:
        zone = policy.get("timezone", record.transit["timezone"])
        if "/" in zone and any(first <= day <= last for day in _dates_of_effect(policy)):
            shown = [each for each in record.local_times if each.timezone == zone]
            if not shown or moved_local_time(shown):
                return True
    return False


def _dates_of_effect(policy: PolicyData) -> list[datetime]:
    periods = [policy.get("in_force", {}), *(rule.get("in_force", {}) for rule in policy["rules"])]
    days = [day for each in periods for day in (each.get("from"), each.get("before")) if day]
    return [datetime.fromisoformat(day).replace(tzinfo=UTC) for day in days]


ERRATA: list[ListedErratum] = [
    ListedErratum(
        id="old-time-zone-rules",
        sentence=(
            "ukc 0.1.0 took the rules of a named time zone from the computer. Where those were out of date, local "
            "times were read wrongly, and a policy's dates of effect began at the wrong hour."
        ),
        records=(
            "Those with a date of effect in a named zone within 26 hours of the passage, unless the record's own times "
            "show that the zone's rules were the same as today's."
        ),
        affects=_has_a_date_of_effect_in_doubt,
        results=("rules", "margin", "holds", "verdict"),
        source=(TIME.name,),
        layouts=(
            "Tide and current files whose times were read in a named zone, such as America/Vancouver. Upload again any "
            "such tide that was accepted at the desk.",
            "Departures and gauge readings given as a local time in a named zone, in a transit, a table of traffic or "
            "the desk's form.",
        ),
    ),
]
