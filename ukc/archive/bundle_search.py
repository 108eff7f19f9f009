"""Searches a bundle as it would the archive, through an index that is built in memory from the signed records."""

import sqlalchemy as sa
from sqlalchemy.exc import IntegrityError

from ukc.archive.bundles import Bundle, checked_entries
from ukc.archive.entries import Listing, searchable
from ukc.archive.schema import entries
from ukc.archive.store import Ledger, Search
from ukc.engine.windows import Progress
from ukc.errors import NotGenuineError
from ukc.record.keyring import Trust

_WITHOUT_ITS_FILES = {"key_id": "", "signature": b"", "record": b"", "page": b""}


def search_bundle(
    bundle: Bundle, search: Search, limit: int | None, trust: Trust, progress: Progress | None = None
) -> list[Listing]:
    """Every entry is checked first: one that is missing or false could be a revocation."""
    with sa.create_engine("sqlite://", poolclass=sa.NullPool).connect() as index:
        entries.create(index)
        for entry, record in checked_entries(bundle, trust, progress):
            try:
                index.execute(entries.insert(), searchable(record, entry.digest) | _WITHOUT_ITS_FILES)
            except IntegrityError:
                raise NotGenuineError(f"Entry {record.number} repeats the reference of an earlier one.") from None
        return Ledger(index).listings(*search.conditions(), limit=limit)
