"""The key that signs, and those that are trusted."""

import os
from collections.abc import Callable
from datetime import UTC
from pathlib import Path

from ukc.errors import bad_input
from ukc.office.home import home_folder
from ukc.quantities.times import read_period
from ukc.record.keyring import TRUSTED, Keyring, KnownKey as KnownKey


def _keyring() -> Keyring:
    return Keyring(home_folder())


def known_keys() -> list[KnownKey]:
    return list(_keyring().keys().values())


def create_key(name: str, ask_passphrase: Callable[[], str], *, locked: bool, rotate: bool) -> tuple[KnownKey, Path]:
    """The new signing key, and the file that holds its private half."""
    keyring = _keyring()
    old = keyring.signing_key
    secret = os.environ.get("UKC_KEY_PASSPHRASE")
    # A rotation must not quietly drop the passphrase.
    if not secret and (locked or (rotate and old and keyring.is_locked(old))):
        secret = ask_passphrase()
    if (key := keyring.create(name, secret, rotate=rotate)) is None:
        raise bad_input("There is a signing key already.", "Replace it with 'ukc keys rotate'.", keyring.folder)
    return key, keyring.private_path(key)


def export_keys(start_of_id: str | None) -> tuple[list[KnownKey], str]:
    """One public key, or all the port's own, and the text of the file to hand out."""
    keyring = _keyring()
    keys = [keyring.find(start_of_id)] if start_of_id else [each for each in known_keys() if each.role != TRUSTED]
    if not keys:
        raise bad_input("There is no key to export.", "Make one with 'ukc keys create'.", keyring.folder)
    return keys, "".join(each.exported() for each in reversed(keys))


def trust_keys(file: Path, name: str) -> list[KnownKey]:
    return _keyring().add_trusted(file, name)


def mark_compromised(start_of_id: str, since: str) -> KnownKey:
    moment, _ = read_period(since, None, UTC)
    assert moment
    return _keyring().mark_compromised(start_of_id, moment)
