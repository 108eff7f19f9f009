import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx

import ukc
from support.desk import CALL, PASSWORD

API = "/api/v1"


def test_the_api_answers_as_python_does(visitor, port):
    client, plan = visitor("officer"), ukc.load_transit(CALL, port=port / "port.yaml")
    answer = client.post(f"{API}/assessments", json=CALL).json()
    assert answer.pop("fingerprint") and answer == ukc.assess(plan).to_json()
    windows = client.post(f"{API}/windows", json=CALL, params={"from": "2027-01-15", "to": "2027-01-15"}).json()
    assert windows["windows"] == [each.to_json() for each in ukc.find_windows(plan, "2027-01-15", "2027-01-15")]
    assert client.post(f"{API}/limits", json=CALL).json()["draught_m"] == ukc.max_draught(plan).draught_m


def test_errors_name_the_field(visitor):
    client = visitor("harbour-master")
    for field, response in (
        ("weather.wave_height", client.post(f"{API}/assessments", json=CALL | {"weather": {"wave_height": 1}})),
        ("route", client.post(f"{API}/assessments", content='{"route": "a", "route": "b"}')),
        ("to", client.post(f"{API}/windows", json=CALL, params={"from": "2027-01-15", "to": "2029-01-15"})),
        ("Idempotency-Key", client.post(f"{API}/clearances", json=CALL)),
        ("limit", client.get(f"{API}/clearances", params={"limit": 0})),
    ):
        assert (response.status_code, response.json()["errors"][0]["field"]) == (422, field)


def test_issue_fetch_search_and_verify(database, visitor):
    client = visitor("harbour-master")

    def issue(key, body=CALL, **parameters):
        return client.post(f"{API}/clearances", json=body, headers={"Idempotency-Key": key}, params=parameters)

    first, again, other = issue("a"), issue("a"), issue("a", CALL | {"direction": "outbound"})
    assert (first.status_code, again.status_code, other.status_code) == (201, 200, 409) and first.json() == again.json()
    assert issue("b", fingerprint="stale").status_code == 409
    assert issue("b", fingerprint=client.post(f"{API}/assessments", json=CALL).json()["fingerprint"]).status_code == 201
    assert client.get(first.headers["location"]).json() == first.json()
    assert visitor().post(f"{API}/verifications", content=client.get(first.json()["files"][0]).content).json()["valid"]
    newest = client.get(f"{API}/clearances", params={"limit": 1, "ship": "bulker"}).json()
    older = client.get(f"{API}/clearances", params={"limit": 1, "before": newest["next"]}).json()
    assert ([page["entries"][0]["number"] for page in (newest, older)], older["next"]) == ([2, 1], None)


def test_two_workers_issue_a_repeated_request_once(database, desk, port, serve):
    desk.accounts.add("Master", "harbour-master", PASSWORD)
    token = {"Authorization": f"Bearer {desk.accounts.new_token('Master')[1]}"}
    with httpx.Client(
        base_url=serve(port / "port.yaml", "--workers", 2)["url"], trust_env=False, timeout=120
    ) as client:

        def issue(number):
            return client.post(f"{API}/clearances", json=CALL, headers=token | {"Idempotency-Key": str(number % 3)})

        with ThreadPoolExecutor(12) as pool:
            statuses = sorted(each.status_code for each in pool.map(issue, range(12)))
    assert statuses == [200] * 9 + [201] * 3 and ukc.audit().counts == {"reproduced": 3}


def test_schemathesis_finds_no_fault(desk, port, serve):
    desk.accounts.add("Master", "harbour-master", PASSWORD)
    token, url = desk.accounts.new_token("Master")[1], serve(port / "port.yaml")["url"]
    # A schema cannot tell "8 kn" from "8 kg", so well-formed requests are rightly refused, and odd spellings read.
    checks = (
        "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance,ignored_auth"
    )
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{url}{API}/openapi.json", "--checks", checks]
    command += ["--header", f"Authorization: Bearer {token}", "--max-examples", "15", "--seed", "1"]
    command += ["--phases", "examples,fuzzing", "--suppress-health-check", "all", "--generation-database", "none"]
    result = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert result.returncode == 0 and "Tested: 14" in result.stdout, result.stdout[-6000:]
    assert ukc.audit().ok
