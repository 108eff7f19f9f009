"""Signs and stores a clearance, a dispensation or a revocation."""

import json
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ukc.api.offices import open_office
from ukc.api.plans import PathLike, TransitPlan, TransitSource, assess, loaded
from ukc.engine.results import APPROVED, Assessment
from ukc.errors import InputError, bad_input
from ukc.office.issuing import Office, Stored as Stored
from ukc.office.origins import remember_origin
from ukc.port.ports import Port
from ukc.reading.storage import check_writable as check_writable
from ukc.record.composing import calculation
from ukc.record.signing import sha256
from ukc.report.html import Letterhead


@dataclass(frozen=True)
class Clearance:
    """A signed report that is in the archive."""

    id: str
    number: int
    assessment: Assessment
    files: list[Path]

    def to_json(self) -> dict[str, Any]:
        return self.assessment.to_json() | {"id": self.id, "number": self.number, "files": [*map(str, self.files)]}


def clear(
    transit: TransitSource,
    out: PathLike,
    *,
    by: str | None = None,
    pdf: bool | None = None,
    supersedes: str | None = None,
    reason: str | None = None,
    home: PathLike | None = None,
) -> Clearance:
    """Assesses, signs and archives a transit, whatever its verdict, then writes its report into the folder `out`.

    `pdf` None writes one wherever that extra is installed. `supersedes` is an earlier clearance's id, and needs a
    `reason`. `home` stands in for UKC_HOME.
    """
    with closing(open_office(home, pdf=pdf)) as office:
        return clear_at(office, loaded(transit), Path(out), by=by, supersedes=supersedes, reason=reason)


def clear_at(
    office: Office, plan: TransitPlan, out: Path, *, by: str | None, supersedes: str | None, reason: str | None
) -> Clearance:
    if reason and not supersedes:
        raise bad_input(
            "A reason is for superseding a clearance, and none is named.", "Name it with the option 'supersedes'."
        )
    check_writable(out)
    stored = issue(office, plan, by=by, supersedes=supersedes, reason=reason)
    return Clearance(stored.record.id, stored.record.number, assess(plan), written_out(stored, out))


def issue(
    office: Office,
    plan: TransitPlan,
    *,
    by: str | None,
    request_key: str | None = None,
    request_sha256: str | None = None,
    supersedes: str | None = None,
    reason: str | None = None,
) -> Stored:
    prepared = loaded(plan)
    stored = office.clear(
        prepared.assessed,
        letterhead_of(prepared.port),
        by=by,
        request_key=request_key,
        request_sha256=request_sha256,
        supersedes=supersedes,
        reason=reason,
    )
    if prepared.port and stored.is_new and stored.record.facts.verdict != APPROVED:
        others = [*prepared.own_files, *prepared.port.files_of_ship(prepared.transit.ship.name)]
        remember_origin(office.home, stored.record.id, prepared.port.path, others)
    return stored


def issued_before(office: Office, request_key: str) -> Stored | None:
    return office.already_issued(request_key)


def revoke(office: Office, reference: str, port: Port | None, *, by: str, reason: str) -> Stored:
    return office.revoke(reference, letterhead_of(port), by=by, reason=reason)


def written_out(stored: Stored, out: Path) -> list[Path]:
    try:
        return stored.write(out)
    except InputError as error:
        reference = stored.record.id
        cause = f"{reference} is issued and in the archive, but its file was not written. {error.problems[0].cause}"
        raise bad_input(cause, f"Fetch it with 'ukc archive get {reference}'.", out) from None


def letterhead_of(port: Port | None) -> Letterhead:
    return Letterhead(port.logo, port.templates) if port else Letterhead()


def fingerprint(plan: TransitPlan) -> str:
    """The same for two plans exactly when their records would hold the same inputs, code and results."""
    return fingerprinted(plan)[1]


def fingerprinted(plan: TransitPlan) -> tuple[dict[str, Any], str]:
    """The assessment as plain data, which the fingerprint needs anyway, and the fingerprint."""
    calculated = calculation(loaded(plan).assessed)
    return calculated["assessment"], sha256(json.dumps(calculated, sort_keys=True, check_circular=False).encode())
