"""serve and users."""

import os
import signal
import sys
from contextlib import ExitStack
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ukc.api.installation import need_extra
from ukc.cli import options as o
from ukc.cli.options import examples, new_group, open_office
from ukc.cli.output import announce_new_key, print_json, say, show_blocks, warn, warn_of_broken_plugins
from ukc.errors import bad_input

if TYPE_CHECKING:
    from ukc.api.accounts import Accounts
    from ukc.api.offices import Office
    from ukc.desk.state import Desk

app = new_group()
users = new_group("The desk's accounts and API tokens.")
app.add_typer(users, name="users")
Name = Annotated[str, typer.Argument(help="The person's name, as reports will print it.")]


class Role(StrEnum):
    OFFICER = "officer"
    HARBOUR_MASTER = "harbour-master"
    AUDITOR = "auditor"


@app.command(epilog=examples("serve --demo", "serve port.yaml --port 8000 --workers 4"))
def serve(
    port_file: Annotated[
        Path | None, typer.Argument(help="A port file; by default the register, or else port.yaml if it is here.")
    ] = None,
    port: Annotated[int, typer.Option(min=1, max=65535, help="The TCP port to listen on.")] = 8000,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    workers: Annotated[int, typer.Option(min=1, max=64, help="How many processes.")] = 1,
    demo: Annotated[bool, typer.Option("--demo", help="A fictional port, with nothing kept afterwards.")] = False,
    despite_register: o.DespiteRegister = False,
    json: o.Json = False,
) -> None:
    """Start the harbour desk and its API."""
    need_extra("web", "The desk")
    from tempfile import TemporaryDirectory

    from ukc.api.register import last_revision
    from ukc.desk import serving
    from ukc.desk.state import Desk

    if demo and port_file:
        raise bad_input("The demonstration has its own port.", "Leave out either the port file or --demo.")
    serving.check_free(host, port)
    warn_of_broken_plugins()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))  # so that the throwaway folder is removed
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}"
    with ExitStack() as stack:
        if demo:
            serving.set_up_demo(Path(stack.enter_context(TemporaryDirectory(prefix="ukc-demo-"))), url)
        serving.check_settings()
        office = open_office()
        if port_file is None and Path("port.yaml").exists() and not last_revision(office):
            port_file = Path("port.yaml")
        if port_file and not port_file.is_file():
            raise bad_input("There is no such file.", "Check its name and folder.", port_file)
        desk = Desk(office, port_file, despite_register=despite_register)
        name = _name_of_its_port(desk)
        _unlock_key(desk.office, quietly=demo)
        logins = serving.demo_logins(desk.accounts) if demo else {}
        welcome = None if desk.accounts.all() else url + serving.welcome_path()
        if host not in ("127.0.0.1", "::1", "localhost"):
            warn("Warning: passwords will cross the network in the clear, unless a TLS proxy is in front of the desk.")
        if json:
            print_json({"url": url, "logins": logins, "welcome": welcome})
        else:
            say(f"The desk for {name} is at {url}", "bold")
            if welcome:
                say("There are no accounts yet. To make the harbour master's, open this link:")
                print(f"  {welcome}")
            for login, password in logins.items():
                say(f"  Log in as {login:15} with {password}")
            say("Ctrl+C stops it.")
        sys.stdout.flush()
        desk.office.close()
        serving.serve(port_file, host, port, workers, despite_register=despite_register)


def _name_of_its_port(desk: "Desk") -> str:
    """A broken port does not stop the desk, since a clearance may have to be revoked."""
    port, fault = desk.port_and_fault()
    for each in (fault, *(port.problems if port else ()), desk.why_nothing_can_be_issued(port)):
        if each:
            warn(f"Warning: {each}")
    if port is None:
        return "a port that cannot be read" if fault else "a port that is yet to be set up"
    return f"{port.name}, from revision {port.revision.number} of its register," if port.revision else port.name


def _unlock_key(office: "Office", *, quietly: bool) -> None:
    from ukc.api.offices import key_needs_passphrase, prepare_to_sign

    if key_needs_passphrase(office) and "UKC_KEY_PASSPHRASE" not in os.environ and sys.stdin.isatty():
        os.environ["UKC_KEY_PASSPHRASE"] = typer.prompt("The key's passphrase", hide_input=True, err=True)
    prepare_to_sign(office)
    if not quietly:
        announce_new_key(office)


def _password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))


def _accounts() -> "Accounts":
    need_extra("web", "Managing accounts")
    from ukc.api.accounts import accounts_of

    return accounts_of(open_office())


def _done(sentence: str, json: bool, **facts: str) -> None:
    print_json({"ok": True, **facts}) if json else say(sentence)


@users.command(epilog=examples('users add "Duty harbour master" --role harbour-master'))
def add(name: Name, role: Annotated[Role, typer.Option(help="What she may do.")], json: o.Json = False) -> None:
    """Make an account. The password is asked for, or read from standard input."""
    account = _accounts().add(name, role.value, _password())
    _done(f"Added {account.name}, as {account.role}.", json)


@users.command("list", epilog=examples("users list"))
def list_users(json: o.Json = False) -> None:
    """List the accounts and API tokens."""
    from ukc.report.layout import Block

    accounts = _accounts()
    people, tokens = accounts.all(), accounts.tokens()
    if json:
        print_json({"users": [*map(asdict, people)], "tokens": [*map(asdict, tokens)]})
    elif people:
        held = [(each.id, f"{each.account}  {each.label}") for each in tokens]
        show_blocks([Block("Accounts", [(each.name, each.role) for each in people]), Block("API tokens", held)])
    else:
        say("There are no accounts.")


@users.command(epilog=examples('users password "Duty harbour master"'))
def password(name: Name, json: o.Json = False) -> None:
    """Set a new password, end the account's sessions, and lift any block on its logins."""
    _accounts().change(name, password=_password())
    _done("The password is changed.", json)


@users.command(epilog=examples('users role "Night officer" harbour-master'))
def role(name: Name, role: Annotated[Role, typer.Argument(help="The new role.")], json: o.Json = False) -> None:
    """Change an account's role."""
    _accounts().change(name, role=role.value)
    _done(f"The role is now {role.value}.", json)


@users.command(epilog=examples('users remove "Night officer"'))
def remove(name: Name, json: o.Json = False) -> None:
    """Remove an account, with its sessions and tokens. What it signed stands."""
    _accounts().remove(name)
    _done("The account is removed.", json)


@users.command(epilog=examples('users token "Night officer" --label "Traffic system"'))
def token(name: Name, label: Annotated[str, typer.Option(help="What it is for.")] = "", json: o.Json = False) -> None:
    """Make an API token with an account's name and role. It is shown only once."""
    token_id, secret = _accounts().new_token(name, label)
    _done(f"Token {token_id}. Send it as:\nAuthorization: Bearer {secret}", json, id=token_id, token=secret)


@users.command(epilog=examples("users revoke-token 3fa9c2d1e07b"))
def revoke_token(id: Annotated[str, typer.Argument(help="From 'ukc users list'.")], json: o.Json = False) -> None:
    """End an API token at once."""
    _accounts().revoke_token(id)
    _done("The token is revoked.", json)
