"""Opens a report of either kind."""

from ukc.extras import need_extra
from ukc.record.envelopes import SignedPage
from ukc.record.keyring import Trust
from ukc.record.records import Record
from ukc.record.signing import sha256


def open_report(content: bytes, trust: Trust) -> tuple[Record, str]:
    """The record and its SHA-256. Raises NotGenuineError unless a trusted key vouches for all of the file."""
    if content.startswith(b"%PDF"):
        need_extra("pdf", "Checking a PDF")
        from ukc.record.pdf_checking import open_pdf

        record, envelope = open_pdf(content, trust)
        return record, sha256(envelope.payload)
    signed = SignedPage.from_html(content)
    return signed.opened(trust), sha256(signed.envelope.payload)
