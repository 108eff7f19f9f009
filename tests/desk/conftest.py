import html
import json
import re
import socket
import subprocess
import sys
import time

import httpx
import pytest
from fastapi.testclient import TestClient
from playwright.sync_api import expect, sync_playwright

from support import program
from support.desk import PASSWORD
from support.mail import Mailbox
from ukc.desk.app import create_app
from ukc.desk.state import Desk
from ukc.office.accounts import ROLES
from ukc.office.issuing import Office


class Visitor(TestClient):
    def hidden_fields(self, page, action):
        form = re.search(rf'(?s)<form[^>]* action="{re.escape(action)}".*?</form>', page.text)[0]
        pairs = re.findall(r'type="hidden" name="(.*?)" value="(.*?)"', form)
        return {html.unescape(name): html.unescape(value) for name, value in pairs}

    def submit(self, page, action, files=None, **typed):
        return self.post(action, data=self.hidden_fields(page, action) | typed, files=files)

    def log_in(self, name, password=PASSWORD):
        return self.submit(self.get("/login"), "/login", name=name, password=password)


@pytest.fixture
def port_file(port):
    """A module overrides this with None, for a desk that uses the register."""
    return port / "port.yaml"


@pytest.fixture
def desk(home, port_file):
    desk = Desk(Office(home, pdf=False), port_file)
    desk.office.signer()
    yield desk
    desk.office.close()


@pytest.fixture
def visitor(desk):
    """A browser and API client in this process: logged in, with a token, in a role, or else a stranger."""
    app = create_app(desk)

    def visitor(role=None, **options):
        client = Visitor(app, **options)
        if role:
            assert role in ROLES
            desk.accounts.add(f"The {role}", role, PASSWORD)
            client.log_in(f"The {role}")
            client.headers["Authorization"] = f"Bearer {desk.accounts.new_token(f'The {role}')[1]}"
        return client

    return visitor


@pytest.fixture
def mailbox(monkeypatch):
    mailbox = Mailbox()
    monkeypatch.setenv("UKC_SMTP_URL", f"smtp://127.0.0.1:{mailbox.port}")
    monkeypatch.setenv("UKC_MAIL_FROM", "desk@example.org")
    mailbox.start()
    yield mailbox
    mailbox.stop()


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=program("chromium"), args=quiet)
        expect.set_options(timeout=60_000)
        yield browser.new_page(viewport={"width": 820, "height": 1100})  # a tablet
        browser.close()


@pytest.fixture
def serve(tmp_path):
    """Starts `ukc serve` on loopback, and gives what it printed."""
    servers = []

    def serve(*arguments):
        with socket.create_server(("127.0.0.1", 0)) as free:
            number = free.getsockname()[1]
        command = [sys.executable, "-m", "ukc", "serve", "--json", "--port", *map(str, (number, *arguments))]
        with (tmp_path / "serve.json").open("w") as printed:
            servers.append(subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=printed))
        for _ in range(600):
            try:
                httpx.get(f"http://127.0.0.1:{number}/login", trust_env=False, timeout=60)
                return json.loads((tmp_path / "serve.json").read_text())
            except httpx.TransportError:
                assert servers[-1].poll() is None
                time.sleep(0.2)
        raise TimeoutError

    yield serve
    for server in servers:
        server.terminate()
        server.wait()
