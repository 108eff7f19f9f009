"""keys."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, say, show_table

if TYPE_CHECKING:
    from ukc.api.keys import KnownKey

app = new_group()
keys = new_group("The key that signs, and those that are trusted.")
app.add_typer(keys, name="keys")
Name = Annotated[str, typer.Option(help="A label for the key.")]
Passphrase = Annotated[
    bool, typer.Option("--passphrase", help="Ask for one to lock it with. UKC_KEY_PASSPHRASE does so unasked.")
]


def _tell(found: list["KnownKey"], json: bool, sentence: str = "") -> None:
    from ukc.report.layout import Line, Table

    if json:
        print_json({"keys": [asdict(key) for key in found]})
        return
    if found:
        rows = [[key.id[:16], key.role, key.name, key.added[:10], key.compromised_from or ""] for key in found]
        show_table(Table(["Key", "Role", "Name", "Added", "Compromised from"], [*map(Line, rows)]))
    if sentence:
        say(f"\n{sentence}" if found else sentence)


def _new_key(name: str, ask: bool, json: bool, *, rotate: bool) -> None:
    from ukc.api.keys import create_key

    def passphrase() -> str:
        return str(typer.prompt("Passphrase for the new key", hide_input=True, confirmation_prompt=True, err=True))

    key, file = create_key(name, passphrase, locked=ask, rotate=rotate)
    _tell([key], json, f"Back up {file}, and hand out the output of 'ukc keys export'.")


@keys.command(epilog=examples('keys create --name "Harbour office" --passphrase'))
def create(name: Name = "", passphrase: Passphrase = False, json: o.Json = False) -> None:
    """Make the first signing key."""
    _new_key(name, passphrase, json, rotate=False)


@keys.command(epilog=examples("keys rotate"))
def rotate(name: Name = "", passphrase: Passphrase = False, json: o.Json = False) -> None:
    """Retire the signing key and make a new one. What the old one signed still verifies."""
    _new_key(name, passphrase, json, rotate=True)


@keys.command("list", epilog=examples("keys list"))
def list_keys(json: o.Json = False) -> None:
    """List every key that is known here."""
    from ukc.api.keys import known_keys

    found = known_keys()
    _tell(found, json, "" if found else "There are no keys. The first 'ukc clear' makes one.")


@keys.command(epilog=examples("keys export --out port.pem"))
def export(
    key: Annotated[str | None, typer.Argument(help="The start of a key's id; by default all your own.")] = None,
    out: Annotated[Path | None, typer.Option(help="The file to write; printed if left out.")] = None,
    json: o.Json = False,
) -> None:
    """Write your public keys, retired ones too, for others to trust."""
    from ukc.api.installation import write_file
    from ukc.api.keys import export_keys

    own, text = export_keys(key)
    if out:
        write_file(out, text)
    if out or json:
        _tell(own, json, f"Wrote {out}")
    else:
        print(text, end="")


@keys.command(epilog=examples('keys trust other-desk.pem --name "Night desk"'))
def trust(
    file: Annotated[Path, typer.Argument(help="A file from 'ukc keys export'.")], name: Name = "", json: o.Json = False
) -> None:
    """Trust another's public key from now on."""
    from ukc.api.keys import trust_keys

    _tell(trust_keys(file, name), json, "Confirm these ids with their owner, by another channel.")


@keys.command(epilog=examples("keys compromised 3fa9c2d1 --from 2027-03-01"))
def compromised(
    key: Annotated[str, typer.Argument(help="The start of the key's id.")],
    since: Annotated[str, typer.Option("--from", help="The earliest day (UTC) or time that it may have been lost.")],
    json: o.Json = False,
) -> None:
    """Mark a key as lost or stolen. What it signed from that time on is no longer valid."""
    from ukc.api.keys import mark_compromised

    marked = mark_compromised(key, since)
    _tell([marked], json, "If it is your own: run 'ukc keys rotate', then hand out 'ukc keys export' again.")
