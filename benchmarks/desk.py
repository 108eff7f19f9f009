"""The desk over HTTP on loopback: its overhead, 20 clients issuing 1,000 clearances, and pages during a search."""

import statistics
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
from measuring import START, in_turns, seconds, show, use_home
from serving import CALL, running_desk

import ukc
from ukc.desk.state import Desk
from ukc.office.issuing import Office
from ukc.port.starters import write_starters
from ukc_example_port.predictions import write_predictions


def measure(client: httpx.Client, desk: Desk) -> None:
    def post(path: str, **options: object) -> httpx.Response:
        return client.post(f"/api/v1/{path}", json=CALL, **options).raise_for_status()

    over_http, here = in_turns(
        lambda: post("assessments").json(), lambda: ukc.assess(desk.plan(CALL)).to_json(), rounds=301
    )
    show("an assessment in process, ms", here * 1000)
    show("more over HTTP, ms", (over_http - here) * 1000, "at most 10")

    def page() -> None:
        client.get("/login").raise_for_status()

    with ThreadPoolExecutor(20) as pool:
        searches = [pool.submit(post, "windows", params={"from": "2027-01-01", "to": "2027-12-31"}) for _ in range(6)]
        waits = []
        while not all(each.done() for each in searches):
            waits.append(seconds(page))
        assert all(each.result().json()["windows"] for each in searches)
        show("a page when idle, ms", in_turns(page, rounds=21)[0] * 1000)
        show("a page during six searches of a year, median ms", statistics.median(waits) * 1000)
        show("and the slowest, ms", max(waits) * 1000)
        taken = seconds(
            lambda: list(pool.map(lambda n: post("clearances", headers={"Idempotency-Key": str(n)}), range(1000)))
        )
    show("20 clients, 1,000 clearances with PDFs and no error, s", taken)
    show("reproduced by the audit", (audit := ukc.audit()).counts["reproduced"] * audit.ok, "1000")


with TemporaryDirectory() as name:
    folder = Path(name)
    use_home(folder / "home")
    write_starters(folder, whole_port=True)
    write_predictions(folder, START - timedelta(days=1), 370)
    desk = Desk(Office(folder / "home"), folder / "port.yaml")
    desk.office.signer()
    desk.accounts.add("Benchmark", "harbour-master", "never used to log in")
    token = {"Authorization": f"Bearer {desk.accounts.new_token('Benchmark')[1]}"}
    with running_desk(folder) as client:
        client.headers.update(token)
        measure(client, desk)
