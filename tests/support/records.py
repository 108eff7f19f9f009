"""Records as plain data, to read them as another program would, and to forge them with the port's own key."""

import hashlib
import json
import os
from pathlib import Path

import ukc
from ukc.record.envelopes import SignedPage
from ukc.record.keyring import Keyring
from ukc.record.signing import RECORD


def record_in(report):
    return json.loads(SignedPage.from_html(Path(report).read_bytes()).envelope.payload)


def doctored(report, change):
    """Changes its record, and signs that properly."""
    record, page = record_in(report), SignedPage.from_html(report.read_bytes()).page
    change(record)
    signer = Keyring(Path(os.environ["UKC_HOME"])).signer(lambda: None)
    report.write_bytes(SignedPage(page, signer.sign(RECORD, json.dumps(record).encode())).to_html())
    return report


def outcomes(*source):
    return [each.outcome for each in ukc.audit(*source).entries]


def plugin_erratum(**changes):
    given = {"id": '"too-little"', "sentence": '"It gave too little."', "corrects": '"mine"', "versions": '["1.0"]'}
    return f"FAULT = Erratum({', '.join(f'{key}={value}' for key, value in (given | changes).items())})\n"


def smallest_record(key_id, page, **changes):
    subject = {"id": "A", "kind": "clearance", "sha256": "0" * 64, "ship": "A ship", "imo": None, "port": None}
    subject |= {"timezone": "UTC", "departure": "2027-01-15T06:00:00+00:00", "verdict": "approved", "policies": []}
    return {
        "format": 2,
        "kind": "revocation",
        "id": "B",
        "number": 2,
        "previous_sha256": "0" * 64,
        "errata": [],
        "issued_at": "2027-01-14T06:00:00+00:00",
        "issued_by": "HM",
        "demonstration": False,
        "ukc_version": "0",
        "key_id": key_id,
        "page_sha256": hashlib.sha256(page).hexdigest(),
        "subject": subject,
        "reason": "Shoaling",
        **changes,
    }
