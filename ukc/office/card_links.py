"""The link that opens one card with no account. Its secret is in the signed record, so it outlives a restore."""

import os
import re
from dataclasses import replace

from ukc.errors import bad_input
from ukc.record.records import Record
from ukc.report.layout import Document

DESK_URL = "UKC_DESK_URL"


def desk_url() -> str:
    """Where pilots reach the desk. It is empty if that is not set."""
    given = os.environ.get(DESK_URL, "").strip().rstrip("/")
    if given and not re.fullmatch(r"https?://([A-Za-z0-9.-]{1,200}|\[[0-9A-Fa-f:]+\])(:[0-9]{1,5})?", given):
        raise bad_input(f"{DESK_URL} cannot be read.", "Write it like https://desk.example.org, with no path.")
    return given


def card_link(record: Record, desk: str) -> str:
    """Empty for a revocation, and for a record of format 1."""
    return f"{desk}/card/{record.id}/{record.card_key}" if desk and record.card_key else ""


def with_its_link(document: Document, record: Record) -> Document:
    if not (record.card_key and (link := card_link(record, desk_url()))):
        return document
    from ukc.report.qr_codes import qr_code

    return replace(document, link=link, qr_code=qr_code(link))
