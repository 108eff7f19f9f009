"""Checks a signed PDF without parsing it: anyone can send the desk one, and the signature covers all of it anyway."""

import re
import zlib
from contextlib import suppress
from itertools import islice
from typing import Any

from asn1crypto import cms
from pyhanko.sign.validation.generic_cms import validate_sig_integrity

from ukc.errors import NotGenuineError
from ukc.record.envelopes import LARGEST_REPORT, open_record
from ukc.record.keyring import Trust
from ukc.record.records import Record
from ukc.record.signing import Envelope, sha256

_BYTE_RANGE = re.compile(rb"/ByteRange ?\[ ?0 ([0-9]{1,10}) ([0-9]{1,10}) ([0-9]{1,10})")
_STREAM = re.compile(rb"(?<!end)stream\r?\n")
_MOST_STREAMS_ADDED = 10
_LONGEST_SIGNATURE = 200_000
_NOT_OURS = "It is not a PDF as ukc signs them: it is damaged, unsigned, or was saved again."


def open_pdf(content: bytes, trust: Trust) -> tuple[Record, Envelope]:
    ranges = _BYTE_RANGE.match(content, content.rfind(b"/ByteRange"))
    if ranges is None:
        raise NotGenuineError(_NOT_OURS)
    before, after, rest = map(int, ranges.groups())
    if after + rest != len(content) or not 0 < after - before <= _LONGEST_SIGNATURE:
        raise NotGenuineError("Something has been added to it or cut from it since it was signed.")
    signed = content[:before] + content[after:]
    certificate = _signing_certificate(content[before:after], signed)
    envelope = _attached_envelope(signed)
    record = open_record(envelope, trust)
    if record.pdf_certificate_sha256 != sha256(certificate):
        raise NotGenuineError("Its pages are signed by another certificate than its record names.")
    return record, envelope


def _signing_certificate(written: bytes, signed: bytes) -> bytes:
    try:
        container = cms.ContentInfo.load(bytes.fromhex(written[1:-1].decode()))["content"]
        (signer,) = container["signer_infos"]
        offered = [each.chosen for each in container["certificates"]]
        (certificate,) = (
            each for each in offered if each.serial_number == signer["sid"].chosen["serial_number"].native
        )
        # All that the signature cannot cover is its own place, which holds it and zeros.
        rebuilt = _container(signer, certificate, offered).hex().upper().encode()
        is_whole = written == b"<" + rebuilt.ljust(len(written) - 2, b"0") + b">"
        matches = all(validate_sig_integrity(signer, certificate, "data", bytes.fromhex(sha256(signed))))
    except Exception:  # these libraries raise many kinds for a damaged signature
        is_whole = matches = False
    if not (is_whole and matches):
        raise NotGenuineError("It has been changed since it was signed." if is_whole else "Its signature is damaged.")
    return bytes(certificate.dump())


def _container(given: Any, certificate: Any, certificates: list[Any]) -> bytes:
    """Built again round its signed parts, since its other fields could be anything."""
    hashing = {"algorithm": "sha256"}
    signer = {
        "version": "v1",
        "sid": {"issuer_and_serial_number": {"issuer": certificate.issuer, "serial_number": certificate.serial_number}},
        "digest_algorithm": hashing,
        "signature_algorithm": {"algorithm": given["signature_algorithm"]["algorithm"].native},
        "signed_attrs": given["signed_attrs"],
        "signature": given["signature"].native,
    }
    signed = {
        "version": "v1",
        "digest_algorithms": [hashing],
        "encap_content_info": {"content_type": "data"},
        "certificates": certificates,
        "signer_infos": [signer],
    }
    return bytes(cms.ContentInfo({"content_type": "signed_data", "content": signed}).dump())


def _attached_envelope(signed: bytes) -> Envelope:
    """It is among the few streams added after the pages, between the last two end-of-file marks."""
    pages_end = max(signed.rfind(b"%%EOF", 0, signed.rfind(b"%%EOF")), 0)
    for start in islice(_STREAM.finditer(signed, pages_end), _MOST_STREAMS_ADDED):
        with suppress(zlib.error):
            packed = memoryview(signed)[start.end() :]
            if zlib.decompressobj().decompress(packed, 10) == b'{"payload"':
                return Envelope.from_bytes(zlib.decompressobj().decompress(packed, LARGEST_REPORT))
    raise NotGenuineError(_NOT_OURS)
