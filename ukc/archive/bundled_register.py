"""The port's register within a bundle: each revision as it was signed, and each document once."""

import json
import re
import zipfile
from collections.abc import Callable, Iterator

import sqlalchemy as sa

from ukc.archive.contents import documents_not_yet_seen
from ukc.archive.register_store import RegisterStore, StoredRevision, add_documents, add_revision, checked_document
from ukc.errors import ArchiveError, NotGenuineError
from ukc.record.keyring import Trust
from ukc.record.signing import Envelope, sha256

_REVISION = re.compile(r"register/revisions/([0-9]{1,9})\.json")
_DOCUMENT = re.compile(r"register/documents/[0-9a-f]{64}")


def write_register(store: RegisterStore, bundle: zipfile.ZipFile) -> tuple[int, str | None]:
    """Gives the number and digest of the last revision."""
    number, digest, seen = 0, None, set[str]()
    for number, stored in enumerate(store, 1):
        try:
            if stored.number != number:
                raise NotGenuineError("It is missing.")
            payload = Envelope.from_bytes(stored.envelope).payload
            for name, content in documents_not_yet_seen(json.loads(payload)["contents_sha256"], store.document, seen):
                bundle.writestr(f"register/documents/{name}", content)
        except (NotGenuineError, ValueError, KeyError, TypeError) as error:
            why = error if isinstance(error, NotGenuineError) else "It is damaged."
            raise ArchiveError(
                f"Revision {number} cannot be copied. {why} Run 'ukc audit', and keep a copy of the database itself."
            ) from None
        bundle.writestr(f"register/revisions/{number:07}.json", stored.envelope)
        digest = sha256(payload)
    return number, digest


class BundledRegister:
    def __init__(self, names: list[str], read: Callable[[str], bytes | None], last_number: int) -> None:
        self._read, self.last_number = read, last_number
        self._revisions = sorted(
            (int(found[1]), found[0]) for each in set(names) if (found := _REVISION.fullmatch(each))
        )
        self.members = [*(name for _, name in self._revisions), *filter(_DOCUMENT.fullmatch, names)]

    def head(self) -> tuple[int, None]:
        """The number that it says that it ends at."""
        return self.last_number, None

    def __iter__(self) -> Iterator[StoredRevision]:
        for number, name in self._revisions:
            try:
                yield StoredRevision(number, self._read(name) or b"")
            except NotGenuineError:
                yield StoredRevision(number, b"")

    def document(self, digest: str) -> bytes:
        return checked_document(digest, self._read(f"register/documents/{digest}"))

    def restore_into(self, connection: sa.Connection, trust: Trust) -> dict[int, str]:
        """Gives each revision's digest. It raises NotGenuineError at the first bad signature, link or document."""
        digests, seen = dict[int, str](), set[str]()
        for number, stored in enumerate(self, 1):
            try:
                revision, digests[number] = stored.opened(trust)
                if (revision.number, revision.previous_sha256) != (number, digests.get(number - 1)):
                    raise NotGenuineError("It does not follow the revision before it.")
                contents = dict(documents_not_yet_seen(revision.contents_sha256, self.document, seen))
            except NotGenuineError as error:
                raise type(error)(f"Revision {number} of the register cannot be relied on. {error}") from None
            add_documents(connection, contents)
            add_revision(connection, number, Envelope.from_bytes(stored.envelope))
        if len(digests) != self.last_number:
            raise NotGenuineError(f"Its register ends at revision {len(digests)}, and should have {self.last_number}.")
        return digests
