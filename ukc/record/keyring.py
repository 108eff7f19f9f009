"""The keys under a home: its own, which sign, and others that it trusts."""

import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec

from ukc.errors import InputError, bad_input, quoted
from ukc.reading.storage import write_file
from ukc.reading.text import MEGABYTE, decode, read_file
from ukc.record.signing import PublicKey, Signer

FORMAT = 1
SHORT_ID = 16
SIGNING, RETIRED, TRUSTED = "signing", "retired", "trusted"
_PEM = re.compile(r"-----BEGIN PUBLIC KEY-----.*?-----END PUBLIC KEY-----", re.S)
_COMPROMISED = re.compile(r"Compromised from: (\S+)")


@dataclass(frozen=True)
class KnownKey:
    id: str
    pem: str
    role: str = TRUSTED
    name: str = ""
    added: str = ""
    compromised_from: str | None = None

    @cached_property
    def public(self) -> PublicKey:
        return _public_key(self.pem, None)

    def __reduce__(self) -> tuple[type["KnownKey"], tuple[object, ...]]:
        return KnownKey, tuple(asdict(self).values())  # without the cached key, for an audit's other processes

    def exported(self) -> str:
        """PEM, which allows a note above it."""
        return (f"Compromised from: {self.compromised_from}\n" if self.compromised_from else "") + self.pem


Trust: TypeAlias = Mapping[str, KnownKey]


def _public_key(pem: str, file: Path | None) -> PublicKey:
    try:
        key = serialization.load_pem_public_key(pem.encode())
    except (ValueError, UnsupportedAlgorithm):
        key = None
    if not (isinstance(key, ec.EllipticCurvePublicKey) and isinstance(key.curve, ec.SECP256R1)):
        raise bad_input("This is not a whole ECDSA P-256 public key.", "Ask for the file from 'ukc keys export'.", file)
    return PublicKey(key)


def read_public_keys(path: Path) -> list[KnownKey]:
    text = decode(read_file(path, MEGABYTE), str(path), names_matter=False)
    keys, position = [], 0
    for block in _PEM.finditer(text):
        key = _public_key(block[0], path)
        note = _COMPROMISED.search(text, position, block.start())
        try:
            since = note and datetime.fromisoformat(note[1]).astimezone(UTC).isoformat()
        except ValueError:
            raise bad_input("The date of its compromise cannot be read.", "Export the key again.", path) from None
        keys.append(KnownKey(key.id, key.pem, compromised_from=since))
        position = block.end()
    if not keys:
        what = "a private key, which must stay with its owner" if "PRIVATE KEY" in text else "not a public key"
        raise bad_input(f"This is {what}.", "Use the file from 'ukc keys export'.", path)
    return keys


def _merged(known: KnownKey | None, other: KnownKey) -> KnownKey:
    """Word of a compromise is never lost, and its date only moves earlier."""
    dates = [each.compromised_from for each in (known, other) if each and each.compromised_from]
    return replace(known or other, compromised_from=min(dates, default=None))


class Keyring:
    def __init__(self, home: Path) -> None:
        self.folder = home / "keys"
        self._index = self.folder / "keyring.json"

    def keys(self) -> dict[str, KnownKey]:
        if not self._index.exists():
            return {}
        try:
            stored = json.loads(read_file(self._index, 10 * MEGABYTE))
            if stored["format"] > FORMAT:
                raise bad_input("These keys were stored by a newer ukc.", "Upgrade ukc.", self._index)
            return {each["id"]: KnownKey(**each) for each in stored["keys"]}
        except (ValueError, KeyError, TypeError):
            raise bad_input("The list of keys is damaged.", "Restore this file from a backup.", self._index) from None

    def trust(self, also: Iterable[str | os.PathLike[str]] = ()) -> Trust:
        keys = self.keys()
        for key in (key for path in also for key in read_public_keys(Path(path))):
            keys[key.id] = _merged(keys.get(key.id), key)
        return keys

    @property
    def signing_key(self) -> KnownKey | None:
        return next((key for key in self.keys().values() if key.role == SIGNING), None)

    def find(self, start_of_id: str) -> KnownKey:
        found = [
            key for key in self.keys().values() if len(start_of_id) >= 6 and key.id.startswith(start_of_id.lower())
        ]
        if len(found) != 1:
            raise bad_input(f"No one key has an id that starts {quoted(start_of_id)}.", "See 'ukc keys list'.")
        return found[0]

    def private_path(self, key: KnownKey) -> Path:
        return self.folder / f"{key.id[:SHORT_ID]}.private.key"

    def public_path(self, key: KnownKey) -> Path:
        return self.folder / f"{key.id[:SHORT_ID]}.public.pem"

    @contextmanager
    def _changing(self) -> Iterator[dict[str, KnownKey]]:
        from filelock import FileLock

        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with FileLock(self.folder / ".lock", timeout=60, mode=0o600):
                keys = self.keys()
                before = dict(keys)
                yield keys
                if keys != before:
                    stored = {"format": FORMAT, "keys": [asdict(key) for key in keys.values()]}
                    write_file(self._index, json.dumps(stored, indent=2))
        except OSError as error:
            fix = "Check UKC_HOME, its permissions and the free space."
            raise bad_input(f"Keys cannot be stored here: {error.strerror or error}.", fix, self.folder) from None

    def create(self, name: str = "", passphrase: str | None = None, *, rotate: bool = False) -> KnownKey | None:
        """A new signing key; None if there is one already, unless it is to be retired."""
        with self._changing() as keys:
            for old in [key for key in keys.values() if key.role == SIGNING]:
                if not rotate:
                    return None
                keys[old.id] = replace(old, role=RETIRED)
            signer = Signer(ec.generate_private_key(ec.SECP256R1()))
            key = keys[signer.public.id] = KnownKey(signer.public.id, signer.public.pem, SIGNING, name, _now())
            locked = serialization.BestAvailableEncryption(passphrase.encode()) if passphrase else None
            secret = signer.key.private_bytes(
                serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, locked or serialization.NoEncryption()
            )
            write_file(self.private_path(key), secret, private=True)
            write_file(self.public_path(key), key.pem)
        return key

    def add_trusted(self, path: Path, name: str = "") -> list[KnownKey]:
        offered = read_public_keys(path)
        with self._changing() as keys:
            for key in offered:
                keys[key.id] = _merged(keys.get(key.id), replace(key, name=name, added=_now()))
        return [keys[key.id] for key in offered]

    def mark_compromised(self, start_of_id: str, since: datetime) -> KnownKey:
        key = replace(self.find(start_of_id), compromised_from=since.astimezone(UTC).isoformat())
        with self._changing() as keys:
            keys[key.id] = _merged(keys[key.id], key)
        return keys[key.id]

    def is_locked(self, key: KnownKey) -> bool:
        path = self.private_path(key)
        return path.exists() and b"ENCRYPTED" in read_file(path, MEGABYTE)

    def signer(self, passphrase: Callable[[], str | None]) -> Signer:
        key = self.signing_key
        if key is None:
            raise bad_input("There is no signing key.", "Make one with 'ukc keys create'.", self.folder)
        path = self.private_path(key)
        if key.compromised_from:
            raise bad_input("The signing key is marked as compromised.", "Replace it with 'ukc keys rotate'.", path)
        secret = None
        if self.is_locked(key) and not (secret := passphrase()):
            raise bad_input(
                "This key has a passphrase.", "Put it in UKC_KEY_PASSPHRASE, or run ukc in a terminal.", path
            )
        try:
            private = serialization.load_pem_private_key(read_file(path, MEGABYTE), secret.encode() if secret else None)
        except (ValueError, TypeError, UnsupportedAlgorithm, InputError):
            private = None
        if not isinstance(private, ec.EllipticCurvePrivateKey) or Signer(private).public.id != key.id:
            cause = "The passphrase is wrong, or this key is damaged." if secret else "This key is missing or damaged."
            raise bad_input(cause, "Restore it from a backup, or make a new one with 'ukc keys rotate'.", path)
        return Signer(private)


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
