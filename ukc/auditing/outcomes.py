"""What an audit can find of an entry."""

from dataclasses import dataclass, field

from ukc.errors import NotGenuineError
from ukc.record.checkpoints import CompromisedKeyError
from ukc.record.envelopes import NewerFormatError
from ukc.record.signing import UntrustedKeyError

REPRODUCED, CORRECTED, VERIFIED = SOUND = ("reproduced", "corrected", "verified")
ALTERED, MISSING, DIFFERS, OUTDATED = "altered", "missing", "differs", "outdated"
UNREPLAYABLE, UNTRUSTED, COMPROMISED = "unreplayable", "untrusted", "compromised"
MEANINGS = {
    REPRODUCED: "genuine, and recomputed with the same result",
    CORRECTED: "genuine, and recomputed with another result, which errata explain",
    VERIFIED: "genuine; nothing was recomputed",
    ALTERED: "changed since it was signed, or out of its place",
    MISSING: "removed, or left out",
    DIFFERS: "genuine, but recomputed with another result, which errata do not explain",
    OUTDATED: "genuine, but made without an erratum that its key had already used",
    UNREPLAYABLE: "cannot be recomputed with what is installed here",
    UNTRUSTED: "names a key that is not trusted here",
    COMPROMISED: "signed after its key was compromised",
}
_OF_ERRORS = {UntrustedKeyError: UNTRUSTED, CompromisedKeyError: COMPROMISED, NewerFormatError: UNREPLAYABLE}


def outcome_of(error: NotGenuineError) -> str:
    return _OF_ERRORS.get(type(error), ALTERED)


@dataclass(slots=True)
class AuditEntry:
    """What an audit found of one entry. What a failed signature would have vouched for is None."""

    number: int | None
    outcome: str
    detail: str = ""
    place: str = ""
    id: str | None = None
    kind: str | None = None
    issued_at: str | None = None
    issued_by: str | None = None
    ship: str | None = None
    departure: str | None = None
    verdict: str | None = None
    status: str | None = None
    """Standing, dispensed, revoked or superseded, as far as the entries examined show."""
    margin_m: float | None = None
    subject: str | None = None
    reason: str | None = None
    proposed_verdict: str | None = None
    """Under the proposed policy, where that differs."""
    proposed_summary: str | None = None
    draught_m: float | None = None
    """Her deepest, as given."""
    route: str | None = None
    """The port's route, or else the names of the legs."""
    policy: str | None = None
    corrections: list[str] = field(default_factory=list)
    """The ids of the errata that explain a corrected entry."""
    verdict_now: str | None = None
    not_given_today: str | None = None
    """Set if she was let sail, and an erratum means that she would not be today. It says why."""
    remarks: list[str] = field(default_factory=list)
    """What an auditor should know, though it is no finding. `detail` repeats them."""


def add_remark(entry: AuditEntry, sentence: str | None) -> None:
    if sentence:
        entry.remarks.append(sentence)
        entry.detail = f"{entry.detail} {sentence}".strip()


def add_finding(entry: AuditEntry, outcome: str, sentence: str) -> None:
    entry.outcome, entry.detail = outcome, f"{sentence} {entry.detail}".strip()
