"""Starts the desk."""

import os
import secrets
import socket
import time
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

import uvicorn

from ukc.api import register
from ukc.api.accounts import ROLES, Accounts
from ukc.api.cards import DESK_URL, desk_url
from ukc.api.gauges import poll_gauges
from ukc.api.mail import SMTP_URL, mail_server
from ukc.api.offices import open_office
from ukc.api.ports import write_starters
from ukc.desk.app import DEMO_SETTING, DESPITE_SETTING, PORT_FILE_SETTING, WELCOME_SETTING
from ukc.desk.busy_day import fill_the_day
from ukc.desk.state import Desk
from ukc.errors import bad_input
from ukc_example_port.predictions import write_predictions


def set_up_demo(folder: Path, url: str) -> None:
    """Points everything at a throwaway folder, so that no real archive, key, certificate or mail server is used."""
    for setting in ("UKC_DATABASE_URL", "UKC_KEY_PASSPHRASE", "UKC_PDF_CERTIFICATE", SMTP_URL):
        os.environ.pop(setting, None)
    os.environ |= {"UKC_HOME": str(folder / "home"), DEMO_SETTING: "1", DESK_URL: url}
    write_starters(folder, whole_port=True)
    today = datetime.fromtimestamp(time.time(), UTC).replace(hour=0, minute=0, second=0, microsecond=0)
    write_predictions(folder, today - timedelta(days=3), 60)
    port_file, station = folder / "port.yaml", "Exemplar Bar: tide.csv"
    gauged = port_file.read_text("utf-8").replace(station, "Exemplar Bar: {file: tide.csv, gauge: simulated}")
    port_file.write_text(gauged, "utf-8")
    with closing(open_office(demonstration=True)) as office:
        proposal = register.proposal_from_files(office, port_file)
        register.save(office, proposal, by="The demonstration", reason="A fictional port to try things on")
        fill_the_day(Desk(office, None))
        poll_gauges(office, office.register.current())


def check_settings() -> None:
    """Now, so that a slip is not found with a ship waiting."""
    desk_url()
    mail_server()


def welcome_path() -> str:
    """Of the page that makes the first account. It has a code, so that only whoever reads this terminal can."""
    os.environ[WELCOME_SETTING] = code = secrets.token_urlsafe(24)
    return f"/welcome?code={code}"


def demo_logins(accounts: Accounts) -> dict[str, str]:
    """An account for each role, named after it, with a new password each time."""
    logins = {role: secrets.token_urlsafe(12) for role in ROLES}
    for role, password in logins.items():
        accounts.add(role, role, password)
    return logins


def check_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise bad_input(
            f"The desk cannot listen on {host}:{port}: {error.strerror}.",
            "Choose another number with the option 'port'.",
        ) from None


def serve(port_file: Path | None, host: str, port: int, workers: int, *, despite_register: bool) -> None:
    os.environ[DESPITE_SETTING] = "1" if despite_register else ""
    os.environ[PORT_FILE_SETTING] = str(port_file.resolve()) if port_file else ""
    uvicorn.run(
        "ukc.desk.app:app_for_worker",
        factory=True,
        host=host,
        port=port,
        workers=workers,
        log_level="warning",
        server_header=False,
        timeout_graceful_shutdown=10,
    )
