"""Keeps a desk whose ukc or plugin is out of date from signing with a key that has signed with newer code."""

import json
from collections.abc import Collection

from ukc.archive.store import Archive
from ukc.errors import ConflictError, NotGenuineError, Problem
from ukc.record.keyring import Keyring
from ukc.record.records import REVOCATION, ErrataByOwner


def check_no_erratum_is_lacking(archive: Archive, keyring: Keyring, key_id: str, running: ErrataByOwner) -> None:
    """Looks back to the last entry that used each plugin. That entry passed this check, so it has every earlier one."""
    unsettled = set(running)
    for number, payload in archive.payloads_signed_by(key_id):
        if not _may_have_errata_of(unsettled, payload):
            continue
        try:
            record = archive.fetch(number)[1].opened(keyring.trust())
        except NotGenuineError:
            continue  # that is for an audit to find, and must not stop the port
        for owner, errata in record.made_with.items():
            if lacking := [each for each in errata if owner in running and each not in running[owner]]:
                raise _out_of_date(owner, lacking[0], number)
        # A revocation is signed without this check, and so is a record from a ukc that has no errata.
        if record.kind != REVOCATION and record.errata:
            unsettled -= record.made_with.keys()
        if not unsettled:
            return


def _may_have_errata_of(owners: Collection[str | None], payload: bytes) -> bool:
    """Far quicker than opening the record, which matters when a formula has not been used for years."""
    return b'"errata"' in payload and any(owner is None or json.dumps(owner).encode() in payload for owner in owners)


def _out_of_date(owner: str | None, erratum: str, number: int) -> ConflictError:
    code = f"The plugin that provides {owner}" if owner else "The ukc that is running"
    return ConflictError(
        Problem(
            f"{code} lacks the erratum {erratum}, which entry {number} has, so it has a known fault.",
            "Nothing was issued. Upgrade it, and start the desk again. "
            "To go back on purpose, first run 'ukc keys rotate'.",
        )
    )
