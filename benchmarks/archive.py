"""Verifying, replaying and issuing, on archives of five-leg records: archive.py [SIZE]..."""

import hashlib
import os
import sqlite3
import sys
import zlib
from datetime import timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import START, UKC, in_turns, long_route, peak_megabytes, seconds, show, use_home

import ukc
from ukc.api.issuing import issue
from ukc.archive.entries import Entry
from ukc.office.issuing import Office
from ukc.record.envelopes import SignedPage, sign_record
from ukc.record.signing import RECORD

DISTINCT = 40


def fill(office: Office, route: dict[str, object], size: int) -> None:
    """Clearances round the clock, approved and refused, signed again and again under new numbers."""
    plans = [ukc.load_transit(route, departure=START + timedelta(minutes=187 * each)) for each in range(DISTINCT)]
    models = [issue(office, plan, by="Benchmark") for plan in plans]
    signer = office.signer()
    with office.archive.writing() as ledger:
        digest = ledger.head()[1]
        for number in range(DISTINCT + 1, size + 1):
            model = models[number % DISTINCT]
            record = model.record.model_copy(
                update={"id": f"COPY-{number}", "number": number, "previous_sha256": digest}
            )
            entry = Entry(SignedPage(model.entry.signed.page, sign_record(record, signer)))
            ledger.append(entry, record)
            digest = entry.digest


def bare_loop(home: Path) -> None:
    key = Office(home).signer().public
    for record, page, signature in sqlite3.connect(home / "archive.sqlite").execute(
        "SELECT record, page, signature FROM entries"
    ):
        hashlib.sha256(zlib.decompress(page)).digest()
        assert key.signed(RECORD, zlib.decompress(record), signature)


def audit(**options: object) -> None:
    assert ukc.audit(**options).ok


if __name__ == "__main__":
    cores = os.cpu_count() or 1
    for size in map(int, sys.argv[1:] or (3000, 30_000)):
        with TemporaryDirectory() as name:
            home = Path(name) / "home"
            use_home(home)
            route = long_route(Path(name), legs=5, days=30)
            fill(Office(home, pdf=False), route, size)
            print(f"{size:,} records, {(home / 'archive.sqlite').stat().st_size / 1e6:.0f} MB")
            bare, verifying = seconds(partial(bare_loop, home)), seconds(partial(audit, replay=False))
            show("verifying in one process, over the bare loop", verifying / bare, "at most 3")
            before = sum(os.times()[:4])
            replaying = seconds(partial(audit, processes=cores))
            show(f"verifying and replaying on {cores} cores, ms a record", replaying / size * 1000, "at most 5")
            show("the same, over the bare loop", replaying / bare)
            show("cores kept busy", (sum(os.times()[:4]) - before) / replaying)
            show("peak memory of the largest process, MB", peak_megabytes(*UKC, "audit", "--json"), "under 300")
            offices = (Office(each, pdf=False) for each in (home, Path(name) / "empty"))
            plan = ukc.load_transit(route)
            full, empty = in_turns(*(partial(issue, office, plan, by="Benchmark") for office in offices), rounds=41)
            show("issuing into it, over into an empty one", full / empty, "at most 1.2")
