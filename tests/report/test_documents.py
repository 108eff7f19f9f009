import html
import re
import subprocess
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12

import ukc
from support import APPROVED, EXAMPLE_PORT, NET_RULE, REFERRED, edit, problems, program, transit, write
from ukc.record.envelopes import SignedPage
from ukc.record.keyring import Keyring
from ukc.record.pdf_signing import PdfSigner
from ukc.report.html import Letterhead
from ukc.report.layout import Document
from ukc.report.pdf import render_pdf


def words_of(path):
    if path.suffix == ".pdf":
        text = subprocess.check_output([program("pdftotext"), "-raw", path, "-"], encoding="utf-8")
    else:
        text = html.unescape(re.sub(r"(?s)<style.*?</style>|<[^>]*>", " ", path.read_text(encoding="utf-8")))
    return " ".join(text.split())


def pdfsig(path):
    return subprocess.run([program("pdfsig"), path], capture_output=True, text=True).stdout


@pytest.mark.parametrize("route", ["Main Channel", "Main Channel and a tide alongside"])
def test_every_condition_is_on_the_first_page_and_in_the_terminal(run, port, route):
    edit(port / "transit.yaml", "route: Main Channel", f"route: {route}")
    clearance = ukc.clear(port / "transit.yaml", "out")
    page, pdf = clearance.files
    first_page = subprocess.check_output([program("pdftotext"), "-raw", "-l", "1", pdf, "-"], encoding="utf-8")
    texts = {"".join(each.text.split()) for each in clearance.assessment.conditions}
    gates = {"".join(e.text.split()) for e in clearance.assessment.conditions if e.quantity in ("speed", "stay")}
    # The first page has the gates as a table, which test_card.py compares with their sentences.
    for shown, wanted in (
        (first_page, texts - gates),
        (words_of(page), texts),
        (run("check", port / "transit.yaml").out, texts),
    ):
        assert len(wanted) > 7 and [each for each in wanted if each not in "".join(shown.split())] == []
    assert "Signing key" in first_page


def test_the_html_and_the_pdf_say_the_same():
    clearance = ukc.clear(EXAMPLE_PORT / "transit.yaml", "out", by="Duty harbour master")
    wanted = [clearance.id, "Example Bulker", "Duty harbour master", "Controlling leg The Bar", "does not replace"]
    wanted += ["She departs between", "not assessed", "GOVERNS", "tide at Town Quay, datum LAT", "surveyed 2 Oct 2026"]
    for file in clearance.files:
        text = words_of(file)
        assert [each for each in wanted if each not in text] == []
    page = clearance.files[0].read_text(encoding="utf-8")
    assert page.count('role="img"') == 5 and not re.search(r'<script|<link|(src|href)="(?!data:)|url\(', page)


@pytest.mark.parametrize(
    "changes",
    [
        {"leg": {"depth": "5 m"}},
        {"leg": {"speed": "0 kn"}},
        {"leg": {"speed": "40 kn"}},
        {"leg": {"current": "-9 kn"}},
        {"leg": {"depth": "-1 m"}},
        {"leg": {"depth": "0 m"}},
        {"leg": {"depth": "4000 m", "channel": "unrestricted"}},
        {"leg": {"water_level": None, "tide": str(EXAMPLE_PORT / "tide.csv")}, "departure": "2030-01-01T00:00Z"},
        {"policy": {"formulas": ["gone"]}},
        {"rules": []},
    ],
)
def test_odd_transits_get_a_report_too(changes):
    clearance = ukc.clear(transit(**changes), "out")
    assert all(clearance.assessment.verdict in words_of(each).lower() for each in clearance.files)
    assert ukc.audit().counts == {"reproduced": 1}


def test_users_text_stays_text():
    name = '<script>alert(1)</script> --> #panic("x") $a$ {{ 7*7 }}'
    files = ukc.clear(transit({"name": name}, {"name": name}, [NET_RULE | {"source": name}]), "out", by=name).files
    assert "<script" not in files[0].read_text(encoding="utf-8")
    assert all(name in words_of(each) and ukc.verify(each).ship == name for each in files)


def test_a_port_can_override_templates_and_verifying_does_not_need_them(port):
    edit(port / "port.yaml", "logo:", "templates: ours\nlogo:")
    own = write(
        port / "ours" / "report.html", '{% extends "ukc/report.html" %}{% block footer %} Call on VHF 12.{% endblock %}'
    )
    (file,) = ukc.clear(port / "transit.yaml", "out", pdf=False).files
    assert "Call on VHF 12." in words_of(file) and b"data:image/svg+xml" in file.read_bytes()
    write(own, "{% broken")
    assert ukc.verify(file).valid
    assert "template" in problems(ukc.clear, port / "transit.yaml", "out")[0].cause and ukc.audit().records == 1


def test_the_pdf_signature_satisfies_poppler_and_covers_every_byte():
    pdf = ukc.clear(APPROVED, "out").files[1]
    assert "Signature is Valid" in pdfsig(pdf) and "- Total document signed" in pdfsig(pdf)
    assert "record.dsse.json" in subprocess.check_output([program("pdfdetach"), "-list", pdf], text=True)
    content = pdf.read_bytes()
    assert ukc.verify(content).valid and not ukc.verify(content, home="elsewhere").valid
    assert not ukc.verify(content + b"\n").valid
    start, end = map(int, re.search(rb"/ByteRange \[0 (\d+) (\d+)", content).groups())
    for place in (*range(0, len(content), 1499), *range(start, start + 80, 3), *range(start, end, 97), end - 1):
        assert not ukc.verify(content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]).valid, place


def test_a_genuine_record_does_not_vouch_for_someone_elses_pages(tmp_path):
    envelope = SignedPage.from_html(ukc.clear(REFERRED, "out").files[0].read_bytes()).envelope
    (other := Keyring(tmp_path / "other")).create()
    pages = render_pdf(Document("Report", "1", "", "Approved", "approved", "", [], [], ""), Letterhead())
    assert "another certificate" in ukc.verify(PdfSigner(other.signer(lambda: None)).sign(pages, envelope)).summary


def test_the_ports_own_certificate(monkeypatch):
    key, now = rsa.generate_private_key(65537, 2048), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=Example Harbour")
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1))
    locked = serialization.BestAvailableEncryption(b"secret")
    write(
        "port.p12",
        pkcs12.serialize_key_and_certificates(b"port", key, builder.sign(key, hashes.SHA256()), None, locked),
    )
    monkeypatch.setenv("UKC_PDF_CERTIFICATE", "port.p12")
    assert "PKCS#12" in problems(ukc.clear, APPROVED, "out")[0].cause
    monkeypatch.setenv("UKC_PDF_PASSPHRASE", "secret")
    pdf = ukc.clear(APPROVED, "out").files[1]
    assert "Example Harbour" in pdfsig(pdf) and "Signature is Valid" in pdfsig(pdf) and ukc.verify(pdf).valid


@pytest.mark.parametrize("name", ["Ægir Łódź", "Морской Ελπίς", "海洋之星", "Ship \U000f0001"])
def test_a_name_is_printed_properly_or_nothing_is_stored(run, name):
    result = run("clear", write("t.json", transit({"name": name})), "--json")
    if result.code == 0:
        assert name in words_of(Path(result.json["files"][1])) and "\U000f0001" not in name
    else:
        assert "No font" in result.err and ukc.audit().records == 0 and name[0] in "海S"
