"""Opens the office that signs and stores."""

import os
from collections.abc import Callable

from ukc.office.home import home_folder
from ukc.office.issuing import Office as Office


def open_office(
    home: str | os.PathLike[str] | None = None,
    *,
    pdf: bool | None = None,
    demonstration: bool = False,
    passphrase: Callable[[], str | None] = lambda: None,
) -> Office:
    return Office(home_folder(home), pdf=pdf, demonstration=demonstration, passphrase=passphrase)


def key_needs_passphrase(office: Office) -> bool:
    key = office.keyring.signing_key
    return key is not None and office.keyring.is_locked(key)


def prepare_to_sign(office: Office) -> None:
    """Makes or unlocks the key now, so that a fault is not found with a ship waiting."""
    office.signer()


def new_key_notice(office: Office) -> str | None:
    if office.new_key is None:
        return None
    return (
        f"Made a new signing key, readable only by you: {office.keyring.private_path(office.new_key)}\n"
        f"Back it up. Others check your reports with its public half: {office.keyring.public_path(office.new_key)}"
    )
