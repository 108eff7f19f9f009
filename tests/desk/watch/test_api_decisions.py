import pytest

import ukc
from support.desk import CALL, sound_the_bar

ENTRIES = "/api/v1/clearances"
LATE = CALL | {"departure": "2027-01-15T11:40Z"}
BODIES = {
    "dispensation": {"reason": "Sounded", "conditions": ["Two tugs"]},
    "revocation": {"reason": "Cancelled"},
    "supersession": {"transit": CALL, "reason": "Earlier"},
}


@pytest.fixture
def send(master):
    return lambda path, body, key: master.post(ENTRIES + path, json=body, headers={"Idempotency-Key": key})


@pytest.mark.parametrize(
    ("decision", "status"), [("dispensation", "dispensed"), ("revocation", "revoked"), ("supersession", "superseded")]
)
def test_a_decision_is_signed_once(database, master, send, decision, status):
    path, body = f"/{send('', LATE, 'first').json()['id']}/{decision}", BODIES[decision]
    first, again = send(path, body, "second"), send(path, body, "second")
    assert (first.status_code, again.status_code, first.json()) == (201, 200, again.json())
    reused = [send(path, body | {"reason": "Other"}, "second"), send(path, body, "first"), send(path, body, "third")]
    assert [each.status_code for each in reused] == [409] * 3
    assert (master.get(f"{ENTRIES}/1").json()["status"], first.json()["issued_by"]) == (status, "The harbour-master")
    assert ukc.audit().ok and ukc.audit().records == 2


@pytest.mark.parametrize(
    ("decision", "changes", "field"),
    [
        ("revocation", {"reason": " "}, "reason"),
        ("revocation", {"by": "Someone else"}, "by"),
        ("dispensation", {"conditions": "Tugs"}, "conditions"),
        ("dispensation", {"conditions": []}, "conditions"),
        ("supersession", {"reason": None}, "reason"),
    ],
)
def test_a_bad_decision_names_its_field(send, decision, changes, field):
    send("", LATE, "first")
    answer = send(f"/1/{decision}", BODIES[decision] | changes, "second")
    assert (answer.status_code, answer.json()["errors"][0]["field"], ukc.audit().records) == (422, field, 1)


def test_every_answer_about_an_entry_says_whether_it_holds(master, send, port):
    issued = send("", CALL, "first").json()
    assert (issued["holds_now"], issued["standing_beside"]) == (True, [])
    assert master.post("/api/v1/assessments", json=LATE).json()["standing_beside"] == [issued["id"]]
    sound_the_bar(port)
    answers = [
        master.get(f"{ENTRIES}/1").json(),
        master.get(f"{ENTRIES}/1/recheck").json(),
        master.get(ENTRIES, params={"status": "standing", "kind": "clearance"}).json()["entries"][0],
        master.get("/api/v1/rechecks").json()["clearances"][0],
        master.post("/api/v1/verifications", content=master.get(issued["files"][0]).content).json(),
    ]
    assert all(each["holds_now"] is False and "The Bar" in each["reasons"][0] for each in answers)
