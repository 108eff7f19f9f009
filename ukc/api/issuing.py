"""Signs and stores a clearance, a dispensation or a revocation."""

import json
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ukc.api.offices import open_office
from ukc.api.plans import PathLike, TransitPlan, TransitSource, assess, loaded
from ukc.api.weather import counting_the_days_weather
from ukc.engine.results import APPROVED, Assessment
from ukc.errors import ArchiveError, InputError, NotGenuineError, UkcError, bad_input
from ukc.office.issuing import NO_REQUEST, Office, SigningRequest as SigningRequest, Stored as Stored
from ukc.office.origins import remember_origin
from ukc.office.port_basis import basis_of, is_the_registers
from ukc.office.ships_today import particulars_from_her_file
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
    revision: int | None = None
    """The revision of the port's register that it rests on."""

    def to_json(self) -> dict[str, Any]:
        issued = {"id": self.id, "number": self.number, "files": [*map(str, self.files)], "revision": self.revision}
        return self.assessment.to_json() | issued


def clear(
    transit: TransitSource,
    out: PathLike,
    *,
    by: str | None = None,
    pdf: bool | None = None,
    supersedes: str | None = None,
    reason: str | None = None,
    home: PathLike | None = None,
    despite_register: bool = False,
) -> Clearance:
    """Assesses, signs and archives a transit, whatever its verdict, then writes its report into the folder `out`.

    `pdf` None writes one wherever that extra is installed. `supersedes` is an earlier clearance's id, and needs a
    `reason`. `home` stands in for UKC_HOME. A port file that differs from the register needs `despite_register`.
    """
    with closing(open_office(home, pdf=pdf)) as office:
        plan = loaded(transit, home=home)
        return clear_at(
            office, plan, Path(out), by=by, supersedes=supersedes, reason=reason, despite_register=despite_register
        )


def clear_at(
    office: Office,
    plan: TransitPlan,
    out: Path,
    *,
    by: str | None,
    supersedes: str | None,
    reason: str | None,
    despite_register: bool = False,
) -> Clearance:
    if reason and not supersedes:
        raise bad_input(
            "A reason is for superseding a clearance, and none is named.", "Name it with the option 'supersedes'."
        )
    check_writable(out)
    plan = in_todays_weather(office, plan)
    stored = issue(office, plan, by=by, supersedes=supersedes, reason=reason, despite_register=despite_register)
    record = stored.record
    revision = record.revision.number if record.revision else None
    return Clearance(record.id, record.number, assess(plan), written_out(stored, out), revision)


def in_todays_weather(office: Office, plan: TransitPlan) -> TransitPlan:
    try:
        return counting_the_days_weather(office, plan)
    except ArchiveError as error:
        raise ArchiveError(f"Nothing was issued. {error}") from None


def issue(
    office: Office,
    plan: TransitPlan,
    *,
    by: str | None,
    request: SigningRequest = NO_REQUEST,
    supersedes: str | None = None,
    reason: str | None = None,
    despite_register: bool = False,
) -> Stored:
    prepared = loaded(plan)
    port, ship = prepared.port, prepared.transit.ship
    stored = office.clear(
        prepared.assessed,
        letterhead_of(prepared.port),
        by=by,
        basis=basis_of(office.register, prepared.port, despite_register=despite_register),
        from_ship_file=particulars_from_her_file(ship, port) if port and not port.revision else None,
        request=request,
        supersedes=supersedes,
        reason=reason,
    )
    if port and stored.is_new and (port.revision is None or stored.record.facts.verdict != APPROVED):
        files = [*prepared.own_files, port.ships.files.get(ship.name)]
        port_file = port.path if isinstance(port.path, Path) else None
        remember_origin(office.home, stored.record.id, port_file, [each for each in files if isinstance(each, Path)])
    return stored


def issued_before(office: Office, request_key: str) -> Stored | None:
    return office.already_issued(request_key)


def revoke(
    office: Office, reference: str, port: Port | None, *, by: str, reason: str, request: SigningRequest = NO_REQUEST
) -> Stored:
    """A letterhead that cannot be used is left off, since a revocation must not wait for it."""
    if port is None:
        with suppress(UkcError):
            if is_the_registers(office.register, office.fetch(reference)[1].record.facts.port):
                port = office.register.current()
    letterhead = letterhead_of(port)
    if letterhead != Letterhead():
        with suppress(InputError, NotGenuineError):
            return office.revoke(reference, letterhead, by=by, reason=reason, request=request)
    return office.revoke(reference, Letterhead(), by=by, reason=reason, request=request)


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
    """The same for two plans exactly when their records would hold the same inputs, code and results.

    A gauge changes while a person reads, so with one, only the verdict of the results need be the same.
    """
    return fingerprinted(plan)[1]


def fingerprinted(plan: TransitPlan) -> tuple[dict[str, Any], str]:
    """The assessment as plain data, which the fingerprint needs anyway, and the fingerprint."""
    calculated = calculation(loaded(plan).assessed)
    steady = apart_from_the_gauges(calculated) if loaded(plan).has_gauges else calculated
    return calculated["assessment"], sha256(json.dumps(steady, sort_keys=True, check_circular=False).encode())


def apart_from_the_gauges(calculated: dict[str, Any]) -> dict[str, Any]:
    tides = {key: tide | {"gauges": None} for key, tide in calculated["transit"]["tides"].items()}
    transit, verdict = calculated["transit"] | {"tides": tides}, calculated["assessment"]["verdict"]
    return calculated | {"transit": transit, "assessment": verdict, "local_times": None}
