"""An erratum as ukc lists it, whether it is ukc's own or a plugin's."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from ukc.plugins.errata import RESULTS, check_erratum
from ukc.plugins.installed import OWN_PACKAGE
from ukc.record.records import ClearanceRecord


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
    """The formulas, quantities or checks where the fault lay. If given, it excuses only what can come from them."""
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
