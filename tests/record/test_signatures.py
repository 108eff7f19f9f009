import base64
import json
import os
import stat
from pathlib import Path

import pytest
import rfc8785
from cryptography.hazmat.primitives.asymmetric import utils

import ukc
from support import APPROVED, REFUSED, write
from ukc.record.envelopes import SignedPage
from ukc.record.keyring import Keyring
from ukc.record.reports import open_report
from ukc.record.signing import CHECKPOINT, RECORD, Envelope


@pytest.fixture
def report():
    return ukc.clear(APPROVED, "out", pdf=False).files[0]


def test_the_first_clearance_makes_a_private_key_and_says_so(run, home):
    first, second = (run("clear", REFUSED, "--no-pdf", "--json") for _ in range(2))
    assert (first.code, "new signing key" in first.err, second.err) == (3, True, "")
    (key,) = home.glob("keys/*.private.key")
    assert os.name != "posix" or stat.S_IMODE(key.stat().st_mode) == 0o600
    assert run("verify", first.json["files"][0], "--json").json["valid"] is True


def test_a_change_to_any_byte_is_rejected(report, home):
    content, trust = report.read_bytes(), Keyring(home).trust()
    seal = content.rindex(b"<!--ukc")
    accepted = []
    for place in {*range(0, len(content), 11), *range(seal - 50, seal + 100), *range(len(content) - 400, len(content))}:
        before, byte, after = content[:place], content[place], content[place + 1 :]
        for changed in (before + bytes([byte ^ 1]) + after, before + after, before + bytes([byte, 32]) + after):
            try:
                accepted.append((place, open_report(changed, trust)[1]))
            except ukc.UkcError:
                continue
    assert accepted == []


@pytest.mark.parametrize(
    "change",
    [
        lambda content: content + b"<p>Approved</p>",
        lambda content: b"<p>Approved</p>" + content,
        lambda content: content + content[content.rindex(b"<!--ukc") :],
        lambda content: content[: content.rindex(b"<!--ukc")],
        lambda content: content.replace(b"\n", b"\r\n"),
        lambda content: b"",
    ],
)
def test_nothing_can_be_added_or_taken_away(run, report, change):
    result = run("verify", write("changed.html", change(report.read_bytes())), "--json")
    assert (result.code, result.json["valid"], result.json["verdict"]) == (1, False, None)


def resealed(report, envelope):
    return SignedPage(SignedPage.from_html(report.read_bytes()).page, envelope).to_html()


def test_the_mirror_image_of_a_signature_is_rejected(report):
    sealed = SignedPage.from_html(report.read_bytes()).envelope
    r, s = utils.decode_dss_signature(sealed.signature)
    order = 0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551
    mirrored = Envelope(RECORD, sealed.payload, sealed.key_id, utils.encode_dss_signature(r, order - s))
    assert not ukc.verify(resealed(report, mirrored)).valid


@pytest.mark.parametrize(
    ("payload_type", "changes", "words"),
    [
        (RECORD, {}, "Genuine"),
        (CHECKPOINT, {}, "does not match"),
        (RECORD, {"format": 3}, "newer ukc"),
        (RECORD, {"key_id": "0" * 64}, "not a ukc record"),
        (RECORD, {"page_sha256": "0" * 64}, "page has been changed"),
        (RECORD, {"transit": {}}, "not a whole record"),
    ],
)
def test_not_everything_that_a_trusted_key_signs_is_a_report(report, home, payload_type, changes, words):
    record = json.loads(SignedPage.from_html(report.read_bytes()).envelope.payload) | changes
    found = ukc.verify(
        resealed(report, Keyring(home).signer(lambda: None).sign(payload_type, json.dumps(record).encode()))
    )
    assert words in found.summary and found.valid == (words == "Genuine")


def test_only_trusted_keys_count(run, report, monkeypatch):
    run("keys", "export", "--out", "port.pem")
    monkeypatch.setenv("UKC_HOME", "elsewhere")
    stranger = ukc.clear(APPROVED, "theirs", pdf=False).files[0]
    assert run("verify", report).code == 1 and "not trusted" in run("verify", report).out
    trusted = run("verify", report, "--trust", "port.pem")
    assert trusted.code == 0 and "not known whether it has been revoked" in trusted.out
    run("keys", "trust", "port.pem")
    assert ukc.verify(report).valid
    assert not ukc.verify(stranger, trust=["port.pem"], home="nowhere").valid
    assert not Path("nowhere").exists()


def test_the_record_is_canonical_json_with_all_that_it_rests_on(report):
    envelope = json.loads(report.read_bytes().rpartition(b"<!--ukc-signed-record ")[2].removesuffix(b" -->\n"))
    payload = base64.b64decode(envelope["payload"])
    record = json.loads(payload)
    assert rfc8785.dumps(record) == payload and record["format"] == 2
    assert len(record["formulas"]) == 16 and all(each["digest"].startswith("sha256:") for each in record["formulas"])
    assert record["transit"]["policies"][1]["rules"][0]["at_least"] == ["1.0 m"]


def test_rotation_and_compromise(run, report):
    (old,) = run("keys", "list", "--json").json["keys"]
    assert (run("keys", "create").code, run("keys", "rotate").code) == (2, 0)
    newer = ukc.clear(APPROVED, "out", pdf=False).files[0]
    assert ukc.verify(report).valid and ukc.verify(newer).key_id != old["id"]
    run("keys", "compromised", old["id"][:8], "--from", "2150-01-01")
    assert ukc.verify(report).valid and "signer's own claim" in ukc.verify(report).warnings[0]
    assert ukc.audit().ok and "compromised" in ukc.audit().entries[0].detail
    run("keys", "compromised", old["id"][:8], "--from", ukc.verify(report).issued_at)
    run("keys", "compromised", old["id"][:8], "--from", "2190-01-01")
    assert not ukc.verify(report).valid and ukc.audit().counts == {"compromised": 1, "reproduced": 1}
    run("keys", "export", "--out", "port.pem")
    assert [ukc.verify(each, trust=["port.pem"], home="auditor").valid for each in (report, newer)] == [False, True]


def test_a_compromised_key_signs_no_more(run, report):
    run("keys", "compromised", ukc.verify(report).key_id, "--from", "2150-01-01")
    assert "ukc keys rotate" in run("clear", APPROVED).err


def test_a_passphrase(run, home, monkeypatch):
    monkeypatch.setenv("UKC_KEY_PASSPHRASE", "slack water")
    run("keys", "create")
    assert b"ENCRYPTED" in next(home.glob("keys/*.key")).read_bytes()
    (file,) = run("clear", APPROVED, "--no-pdf", "--json").json["files"]
    for secret in ("wrong", ""):
        monkeypatch.setenv("UKC_KEY_PASSPHRASE", secret)
        assert "passphrase" in run("clear", APPROVED).err
    assert ukc.verify(file).valid and ukc.audit().records == 1


def test_a_private_key_is_not_taken_for_a_public_one(run, report, home):
    assert "private key" in run("verify", report, "--trust", next(home.glob("keys/*.key"))).err
