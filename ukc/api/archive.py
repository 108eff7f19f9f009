"""Finds, shows and copies what has been issued."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import asdict, dataclass, replace
from datetime import UTC, tzinfo
from functools import cached_property
from pathlib import Path
from typing import Any

from ukc.api.corrections import Hindsight, hindsight_on
from ukc.archive import bundles
from ukc.archive.bundle_search import search_bundle
from ukc.archive.entries import Listing as Listing
from ukc.archive.store import DISPENSED as DISPENSED, STANDING, WITHDRAWN as WITHDRAWN, Search
from ukc.engine.results import APPROVED
from ukc.engine.windows import Progress
from ukc.errors import BadValueError, InputError, NotGenuineError
from ukc.model.fields import read_text
from ukc.model.transit import Transit
from ukc.office.issuing import Office, Stored
from ukc.office.rechecks import Rechecker
from ukc.quantities.times import read_period
from ukc.reading.storage import check_absent, write_file
from ukc.record.checkpoints import sign_checkpoint
from ukc.record.envelopes import compromise
from ukc.record.records import CLEARANCE as CLEARANCE, REVOCATION as REVOCATION
from ukc.record.replayable import recorded_transit


@dataclass(frozen=True, kw_only=True)
class Query:
    """A search as it was typed. A day alone is taken in `zone`."""

    ship: str | None = None
    imo: str | None = None
    verdict: str | None = None
    policy: str | None = None
    reference: str | None = None
    status: str | None = None
    kind: str | None = None
    start: str | None = None
    end: str | None = None
    zone: tzinfo = UTC
    before_number: int | None = None

    def as_search(self) -> Search:
        first, last = read_period(self.start or None, self.end or None, self.zone)
        return Search(
            ship=_search_words(self.ship, "ship"),
            imo=_search_words(self.imo, "imo"),
            verdict=_search_words(self.verdict, "verdict"),
            policy=_search_words(self.policy, "policy"),
            reference=_search_words(self.reference, "reference"),
            status=_search_words(self.status, "status"),
            kind=_search_words(self.kind, "kind"),
            departs_from=first,
            departs_before=last,
            below_number=self.before_number,
        )


def _search_words(text: str | None, field: str) -> str | None:
    try:
        return read_text(text) if text and text.strip() else None
    except BadValueError as error:
        raise InputError(error.at(field=field)) from None


@dataclass(frozen=True)
class SearchPage:
    entries: list[Listing]
    """Newest first."""
    continues_before: int | None
    """The `before_number` of the next page, if there is one."""


def search(office: Office, query: Query, limit: int | None) -> SearchPage:
    return _page(list(office.archive.search(query.as_search(), limit + 1 if limit else None)), limit)


def search_in_bundle(
    office: Office, file: Path, query: Query, limit: int | None, trust: Sequence[Path], progress: Progress | None
) -> SearchPage:
    wanted, keys = query.as_search(), office.keyring.trust(trust)
    with closing(bundles.Bundle(file)) as bundle:
        try:
            return _page(search_bundle(bundle, wanted, limit + 1 if limit else None, keys, progress), limit)
        except NotGenuineError as error:
            raise bundles.unusable(bundle, error, "Nothing was searched.") from None


def _page(found: list[Listing], limit: int | None) -> SearchPage:
    if limit and len(found) > limit:
        return SearchPage(found[:limit], found[limit - 1].number)
    return SearchPage(found, None)


@dataclass(frozen=True)
class OpenedEntry:
    """An entry whose signature has been checked."""

    listing: Listing
    stored: Stored
    followed_by: list[Listing]
    _office: Office

    @cached_property
    def hindsight(self) -> Hindsight:
        """It may need a replay, which a download does without."""
        record = self.stored.record
        found = hindsight_on(record, self._office)
        _, lost_key = compromise(record.key_id, record.issued_at, self._office.keyring.trust())
        return replace(found, warnings=[lost_key, *found.warnings]) if lost_key else found

    @property
    def may_be_revoked(self) -> bool:
        return self.listing.status not in WITHDRAWN and self.listing.kind != REVOCATION

    @property
    def needs_dispensation(self) -> bool:
        return self.listing.kind == CLEARANCE and self.listing.verdict != APPROVED and self.listing.status == STANDING

    def transit(self) -> Transit | None:
        """None for a dispensation or a revocation."""
        return recorded_transit(self.stored.record) if self.stored.record.kind == CLEARANCE else None

    def to_json(self, rechecker: Rechecker) -> dict[str, Any]:
        later = [each.id for each in self.followed_by]
        signed = self.stored.entry.as_signed
        return (
            listing_as_json(self.listing, rechecker) | asdict(self.hindsight) | {"followed_by": later, "record": signed}
        )


def listing_as_json(listing: Listing, rechecker: Rechecker) -> dict[str, Any]:
    return asdict(listing) | rechecker.recheck(listing).to_json()


def listing_of(office: Office, reference: str) -> Listing | None:
    """Nothing is checked."""
    return next(iter(office.archive.listings_of([reference])), None) if reference and reference.isprintable() else None


def open_entry(office: Office, reference: str) -> OpenedEntry:
    listing, stored = office.fetch(reference)
    later = list(reversed(office.archive.search(Search(subject=listing.id))))
    return OpenedEntry(listing, stored, later, office)


@dataclass(frozen=True)
class WrittenCheckpoint:
    number: int
    record_sha256: str | None
    file: Path
    revision: int
    """The register's last, or 0."""


def write_checkpoint(office: Office, out: Path | None) -> WrittenCheckpoint:
    number, digest = office.archive.head()
    if number:
        office.fetch(number)  # so that it never vouches for a damaged entry
    if (revision := office.register.store.head())[0]:
        office.register.revision(revision[0])
    signed = sign_checkpoint(number, digest, office.signer(), revision)
    return WrittenCheckpoint(number, digest, write_file(out or Path(f"checkpoint-{number}.json"), signed), revision[0])


@dataclass(frozen=True)
class Backup:
    entries: int
    revisions: int
    keys_folder: Path
    """Where the keys are, which a bundle does not hold."""
    warnings: list[str]


def back_up(office: Office, file: Path, progress: Progress | None) -> Backup:
    check_absent([file])
    signer, warnings = None, []
    try:
        signer = office.signer() if office.keyring.signing_key else None
    except InputError as error:
        warnings.append(f"the bundle will have no checkpoint. {error}")
    bundles.write_bundle(office.archive, file, signer, progress)
    with closing(bundles.Bundle(file)) as written:
        return Backup(written.last_number, written.register.last_number, office.keyring.folder, warnings)


@dataclass(frozen=True)
class Restoration:
    entries: int
    revisions: int
    archive: str
    warnings: list[str]


def restore(office: Office, file: Path, trust: Sequence[Path], progress: Progress | None) -> Restoration:
    warnings = []
    with closing(bundles.Bundle(file)) as bundle:
        count = bundles.restore(bundle, office.archive, office.keyring.trust(trust), progress)
        if bundle.read(bundles.CHECKPOINT) is None:
            warnings.append("the bundle has no checkpoint, so it may have been cut short. Audit it against one.")
    return Restoration(count, office.register.store.head()[0], office.archive.database.name, warnings)
