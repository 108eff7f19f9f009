"""ECDSA P-256 over DSSE envelopes. Each signed thing has exactly one valid spelling, so no byte can change unseen."""

import base64
import hashlib
import re
from dataclasses import dataclass
from functools import cached_property

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, utils

from ukc.errors import NotGenuineError

RECORD = "application/vnd.ukc.record+json"
CHECKPOINT = "application/vnd.ukc.checkpoint+json"
_ORDER = 0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551
_ECDSA = ec.ECDSA(hashes.SHA256())
_ENVELOPE = re.compile(
    rb'\{"payload":"([^"]*)","payloadType":"([a-z/.+]{1,80})",'
    rb'"signatures":\[\{"keyid":"([0-9a-f]{64})","sig":"([^"]{1,200})"\}\]\}'
)


class UntrustedKeyError(NotGenuineError):
    pass


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _signed_bytes(payload_type: str, payload: bytes) -> bytes:
    """DSSE's pre-authentication encoding."""
    return b"DSSEv1 %d %b %d %b" % (len(payload_type), payload_type.encode(), len(payload), payload)


@dataclass(frozen=True)
class PublicKey:
    key: ec.EllipticCurvePublicKey

    @cached_property
    def id(self) -> str:
        return sha256(
            self.key.public_bytes(serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo)
        )

    @property
    def pem(self) -> str:
        return self.key.public_bytes(
            serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo
        ).decode()

    def signed(self, payload_type: str, payload: bytes, signature: bytes) -> bool:
        try:
            self.key.verify(signature, _signed_bytes(payload_type, payload), _ECDSA)
        except InvalidSignature:
            return False
        # Anyone can turn a signature (r, s) into (r, -s), so only the lower of the two counts.
        return utils.decode_dss_signature(signature)[1] <= _ORDER // 2


@dataclass(frozen=True)
class Envelope:
    payload_type: str
    payload: bytes
    key_id: str
    signature: bytes

    def to_bytes(self) -> bytes:
        """Canonical JSON, on one line."""
        return b'{"payload":"%b","payloadType":"%b","signatures":[{"keyid":"%b","sig":"%b"}]}' % (
            base64.b64encode(self.payload),
            self.payload_type.encode(),
            self.key_id.encode(),
            base64.b64encode(self.signature),
        )

    @classmethod
    def from_bytes(cls, written: bytes) -> "Envelope":
        if parts := _ENVELOPE.fullmatch(written):
            try:
                envelope = cls(
                    parts[2].decode(), base64.b64decode(parts[1]), parts[3].decode(), base64.b64decode(parts[4])
                )
            except ValueError:
                pass
            else:
                if envelope.to_bytes() == written:
                    return envelope
        raise NotGenuineError("Its signature block is damaged.")


@dataclass(frozen=True)
class Signer:
    key: ec.EllipticCurvePrivateKey

    @cached_property
    def public(self) -> PublicKey:
        return PublicKey(self.key.public_key())

    def sign(self, payload_type: str, payload: bytes) -> Envelope:
        r, s = utils.decode_dss_signature(self.key.sign(_signed_bytes(payload_type, payload), _ECDSA))
        return Envelope(payload_type, payload, self.public.id, utils.encode_dss_signature(r, min(s, _ORDER - s)))
