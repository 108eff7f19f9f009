"""PAdES signatures. The attached record names the signing certificate, which is how a trusted key vouches for it."""

import io
import os
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from asn1crypto import keys as asn1_keys, x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID
from pyhanko.pdf_utils import embed, generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko_certvalidator.registry import SimpleCertificateStore

from ukc.errors import bad_input
from ukc.reading.text import MEGABYTE, read_file
from ukc.record.keyring import SHORT_ID
from ukc.record.signing import Envelope, Signer, sha256

ATTACHMENT = "record.dsse.json"
_DER = serialization.Encoding.DER


class PdfSigner:
    """Signs with the PKCS#12 file that UKC_PDF_CERTIFICATE names, or else with the record's own key."""

    def __init__(self, signer: Signer) -> None:
        path = os.environ.get("UKC_PDF_CERTIFICATE")
        key, certificate, chain = _ports_own(Path(path)) if path else (signer.key, _self_signed(signer), [])
        self.certificate_sha256 = sha256(certificate.public_bytes(_DER))
        others = [asn1_x509.Certificate.load(each.public_bytes(_DER)) for each in chain]
        secret = key.private_bytes(_DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        self._signer = signers.SimpleSigner(
            asn1_x509.Certificate.load(certificate.public_bytes(_DER)),
            asn1_keys.PrivateKeyInfo.load(secret),
            SimpleCertificateStore.from_certs(others),  # type: ignore[no-untyped-call]
        )
        self._room = 2 * (2500 + sum(len(each.public_bytes(_DER)) for each in (certificate, *chain)))

    def sign(self, body: bytes, envelope: Envelope) -> bytes:
        writer = IncrementalPdfFileWriter(io.BytesIO(body))
        attached = embed.EmbeddedFileObject.from_file_data(writer, envelope.to_bytes(), mime_type="application/json")
        named = embed.FileSpec(ATTACHMENT, ATTACHMENT, attached, "The signed record", generic.pdf_name("/Source"))
        embed.embed_file(writer, named)
        about = signers.PdfSignatureMetadata(
            "Signature", md_algorithm="sha256", subfilter=fields.SigSeedSubFilter.PADES
        )
        signed: bytes = signers.sign_pdf(writer, about, self._signer, bytes_reserved=self._room).getvalue()
        return signed


def _self_signed(signer: Signer) -> x509.Certificate:
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, f"ukc key {signer.public.id[:SHORT_ID]}")])
    uses = x509.KeyUsage(True, True, False, False, False, False, False, False, False)
    return (
        x509.CertificateBuilder(name, name, signer.public.key, int(signer.public.id[:30], 16) + 1)
        .not_valid_before(datetime(2020, 1, 1, tzinfo=UTC))
        .not_valid_after(datetime(2120, 1, 1, tzinfo=UTC))
        .add_extension(uses, critical=True)
        # The same certificate every time, so that a PDF reader can be told once to trust it.
        .sign(signer.key, hashes.SHA256(), ecdsa_deterministic=True)
    )


def _ports_own(path: Path) -> tuple[Any, x509.Certificate, list[x509.Certificate]]:
    secret = os.environ.get("UKC_PDF_PASSPHRASE", "").encode() or None
    try:
        key, certificate, chain = pkcs12.load_key_and_certificates(read_file(path, MEGABYTE), secret)
    except ValueError:
        key, certificate, chain = None, None, []
    if key is None or certificate is None:
        cause = "This does not open as a PKCS#12 file with a key and its certificate."
        raise bad_input(cause, "Check UKC_PDF_CERTIFICATE and UKC_PDF_PASSPHRASE.", path)
    if not certificate.not_valid_before_utc <= datetime.now(UTC) <= certificate.not_valid_after_utc:
        raise bad_input("This certificate is not valid today.", "Renew it, or unset UKC_PDF_CERTIFICATE.", path)
    return key, certificate, chain
