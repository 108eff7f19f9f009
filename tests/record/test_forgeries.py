"""Reports and entries that are wrong in one respect only, so that each check must stand without the others."""

import asyncio
import base64
import hashlib
import io
import re
import zlib
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from pyhanko.pdf_utils.writer import PageObject, PdfFileWriter

import ukc
from support import APPROVED, MIDNIGHT, transit
from support.records import smallest_record
from ukc.archive.entries import PDF, Entry, pdf_statement
from ukc.errors import NotGenuineError
from ukc.record import pdf_signing
from ukc.record.checkpoints import open_checkpoint, sign_checkpoint
from ukc.record.envelopes import SignedPage, canonical
from ukc.record.keyring import Keyring
from ukc.record.reports import open_report
from ukc.record.signing import CHECKPOINT, RECORD, Envelope

PAGE = b"<p>Refused</p>"


@pytest.fixture
def keyring(home):
    (keyring := Keyring(home)).create()
    return keyring


@pytest.fixture
def signer(keyring):
    return keyring.signer(lambda: None)


def signed_page(signer, **others):
    record = smallest_record(signer.public.id, PAGE, **others)
    return SignedPage(PAGE, signer.sign(RECORD, canonical(record)))


def test_a_signature_vouches_for_one_payload_of_one_type(keyring, signer):
    genuine = signed_page(signer, reason="refused")
    assert open_report(genuine.to_html(), keyring.trust())[0].reason == "refused"
    for change in (
        {"payload": genuine.envelope.payload.replace(b"refused", b"approved")},
        {"payload_type": CHECKPOINT},
        {"key_id": "0" * 64},
    ):
        with pytest.raises(NotGenuineError):
            open_report(SignedPage(PAGE, replace(genuine.envelope, **change)).to_html(), keyring.trust())


def test_an_envelope_has_only_one_spelling():
    written = Envelope(RECORD, b"a", "0" * 64, b"b").to_bytes()
    assert Envelope.from_bytes(written).payload == b"a"
    for other in (b"YR==", b"Y Q==", b"YQ==="):
        assert base64.b64decode(other) == b"a"
        with pytest.raises(NotGenuineError):
            Envelope.from_bytes(written.replace(b"YQ==", other))


def test_the_marks_round_the_signature_cannot_be_replaced(signer):
    signed = signed_page(signer)
    opening, seal, closing = b"<!--ukc-signed-record ", signed.envelope.to_bytes(), b" -->\n"
    assert SignedPage.from_html(PAGE + opening + seal + closing) == signed
    for content in (PAGE + opening + seal + b"<hr>\n", b"x" * (len(opening) - 1) + seal + closing):
        with pytest.raises(NotGenuineError):
            SignedPage.from_html(content)


def test_a_checkpoint_signed_after_its_key_was_lost_is_rejected(keyring, signer):
    checkpoint = sign_checkpoint(3, "0" * 64, signer)
    assert open_checkpoint(checkpoint, "kept.json", keyring.trust()).number == 3
    keyring.mark_compromised(signer.public.id, datetime(2020, 1, 1, tzinfo=UTC))
    with pytest.raises(NotGenuineError, match="compromised"):
        open_checkpoint(checkpoint, "kept.json", keyring.trust())


def test_an_entry_has_the_pdf_that_was_signed_with_it_or_none(keyring, signer):
    def with_pdf(signed):
        statement = pdf_statement(Entry(signed).digest, b"%PDF")
        return Entry(signed, b"%PDF", signer.sign(PDF, statement).signature)

    whole, trust = with_pdf(signed_page(signer, pdf_certificate_sha256="0" * 64)), keyring.trust()
    assert whole.opened(trust) and Entry(signed_page(signer)).opened(trust)
    for forged in (
        with_pdf(signed_page(signer)),
        replace(whole, pdf=None),
        replace(whole, pdf=b"%PDF Approved"),
        replace(whole, pdf_signature=None),
        replace(whole, signed=signed_page(signer, pdf_certificate_sha256="1" * 64)),
    ):
        with pytest.raises(NotGenuineError, match="PDF"):
            forged.opened(trust)


def test_a_stored_entry_with_bytes_cut_added_or_replaced_is_rejected():
    packed = zlib.compress(PAGE)
    row = {"key_id": "0" * 64, "signature": b"", "record": packed, "page": packed, "pdf": None, "pdf_signature": None}
    assert Entry.from_row(row).signed.page == PAGE
    for change in (
        {"page": packed[:-1]},
        {"page": packed + b"x"},
        {"page": None},
        {"signature": None},
        {"pdf_signature": "text"},
    ):
        with pytest.raises(NotGenuineError):
            Entry.from_row(row | change)


def test_a_report_signed_after_its_key_was_lost_is_not_valid(keyring, signer):
    (report,) = ukc.clear(APPROVED, "out", pdf=False).files
    keyring.mark_compromised(signer.public.id, datetime.fromisoformat(ukc.verify(report).issued_at))
    assert not ukc.verify(report).valid


def test_the_archive_does_not_speak_for_another_record_under_the_same_id(signer):
    genuine = SignedPage.from_html(ukc.clear(APPROVED, "out", pdf=False).files[0].read_bytes())
    twin = replace(genuine, envelope=signer.sign(RECORD, genuine.envelope.payload + b" "))
    found = [ukc.verify(each.to_html()) for each in (genuine, twin)]
    assert [(each.status, each.withdrawn) for each in found] == [("standing", False), ("unknown", True)]


def test_a_genuine_report_claims_no_more_than_it_holds(run):
    (approval,) = ukc.clear(transit(leg={"water_level": "0.1 m"}), "out", pdf=False).files
    found = ukc.verify(approval)
    assert (found.verdict, datetime.fromisoformat(found.holds_until)) == ("approved", MIDNIGHT.replace(hour=6))
    assert "has not been revoked" in found.summary
    (revocation,) = run("revoke", 1, "--by", "HM", "--reason", "Shoaling", "--no-pdf", "--json").json["files"]
    assert ukc.verify(revocation).verdict is None and "REVOKED" in ukc.verify(approval).summary


def test_a_record_makes_contact_if_any_one_leg_does(keyring):
    for depth, makes_contact in (("9 m", False), ("7 m", True)):
        (report,) = ukc.clear(transit(legs=[{}, {"name": "Shoal", "depth": depth}]), "out", pdf=False).files
        assert open_report(report.read_bytes(), keyring.trust())[0].makes_contact == makes_contact


def signed_pdf(signer):
    blank, body, pades = PdfFileWriter(), io.BytesIO(), pdf_signing.PdfSigner(signer)
    blank.insert_page(PageObject([], (0, 0, 100, 100)))
    blank.write(body)
    return pades.sign(body.getvalue(), signed_page(signer, pdf_certificate_sha256=pades.certificate_sha256).envelope)


def test_a_signed_pdf_with_no_record_is_rejected(keyring, signer, monkeypatch):
    monkeypatch.setattr(Envelope, "to_bytes", lambda _: b"Approved")
    with pytest.raises(NotGenuineError, match="not a PDF as ukc signs"):
        open_report(signed_pdf(signer), keyring.trust())


def byte_range(pdf):
    return [int(each) for each in re.search(rb"/ByteRange \[([\d ]+)\]", pdf)[1].split()]


def test_the_parts_of_a_pdf_that_its_signature_cannot_cover_cannot_be_changed_either(keyring, signer):
    pdf = signed_pdf(signer)
    _, _, after, _ = byte_range(pdf)
    assert open_report(pdf, keyring.trust()) and pdf[after - 3 : after] == b"00>"
    for forged in (pdf[: after - 2] + b"1" + pdf[after - 1 :], pdf + b"\n"):
        with pytest.raises(NotGenuineError):
            open_report(forged, keyring.trust())


def test_a_pdf_needs_both_the_right_digest_and_a_true_signature_over_it(keyring, signer):
    pdf = signed_pdf(signer)
    _, before, after, _ = byte_range(pdf)
    changed = pdf.replace(b"100 100", b"100 101")
    old, new = (hashlib.sha256(each[:before] + each[after:]).hexdigest().upper().encode() for each in (pdf, changed))
    assert old != new and old in pdf
    for forged in (changed, changed.replace(old, new)):
        with pytest.raises(NotGenuineError, match="changed since it was signed"):
            open_report(forged, keyring.trust())


@pytest.mark.parametrize("shifts", [(0, 0, 0, 0), (1, 0, 0, 0), (0, 0, 0, -1), (0, 0, 1, -1)])
def test_even_a_true_signature_must_claim_the_whole_pdf(keyring, signer, shifts):
    pdf = signed_pdf(signer)
    whole = byte_range(pdf)
    claimed = [number + shift for number, shift in zip(whole, shifts, strict=True)]
    old, new = (b"[%d %d %d %d]" % tuple(each) for each in (whole, claimed))
    pdf = pdf.replace(old, new.ljust(len(old)))
    digest = hashlib.sha256(pdf[: claimed[1]] + pdf[claimed[2] :]).digest()
    signature = asyncio.run(pdf_signing.PdfSigner(signer)._signer.async_sign(digest, "sha256", use_pades=True))
    start, end = whole[1] + 1, whole[2] - 1
    pdf = pdf[:start] + signature.dump().hex().upper().encode().ljust(end - start, b"0") + pdf[end:]
    if any(shifts):
        with pytest.raises(NotGenuineError):
            open_report(pdf, keyring.trust())
    else:
        assert open_report(pdf, keyring.trust())
