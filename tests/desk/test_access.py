import io
import re
import sys
import time

import pytest

from support import LEG, SHIP
from support.desk import CALL, PASSWORD, routes_of
from ukc.office.accounts import SESSION_S, THROTTLE_S

OFFICER, MASTER, AUDITOR = STAFF = ("officer", "harbour-master", "auditor")
ANYONE = (None, *STAFF)
WHO_MAY = {
    "GET /login": ANYONE,
    "POST /login": ANYONE,
    "GET /welcome": ANYONE,
    "POST /welcome": ANYONE,
    "GET /verify": ANYONE,
    "POST /verify": ANYONE,
    "GET /static/{name}": ANYONE,
    "GET /api/v1/openapi.json": ANYONE,
    "POST /api/v1/verifications": ANYONE,
    "GET /card/{reference}/{key}": ANYONE,
    "GET /": STAFF,
    "GET /board": STAFF,
    "GET /wall": STAFF,
    "GET /weather": STAFF,
    "GET /planning": STAFF,
    "GET /api/v1/rechecks": STAFF,
    "GET /api/v1/clearances/{reference}/recheck": STAFF,
    "GET /archive": STAFF,
    "GET /archive/{reference}": STAFF,
    "GET /archive/{reference}/report.{kind}": STAFF,
    "GET /policy": STAFF,
    "GET /formulas": STAFF,
    "GET /tides": STAFF,
    "GET /gauges": STAFF,
    "GET /port": STAFF,
    "GET /port/history": STAFF,
    "GET /port/survey": (MASTER,),
    "POST /port/survey": (MASTER,),
    "GET /ships": STAFF,
    "GET /ships/names": STAFF,
    "GET /password": STAFF,
    "POST /password": STAFF,
    "GET /api/v1/clearances": STAFF,
    "GET /api/v1/clearances/{reference}": STAFF,
    "GET /api/v1/clearances/{reference}/report.{kind}": STAFF,
    "GET /assessment": (OFFICER, MASTER),
    "POST /api/v1/assessments": (OFFICER, MASTER),
    "POST /api/v1/windows": (OFFICER, MASTER),
    "POST /api/v1/limits": (OFFICER, MASTER),
    "POST /weather": (OFFICER, MASTER),
    "GET /planning/week": (OFFICER, MASTER),
    "GET /traffic": (OFFICER, MASTER),
    "POST /traffic": (OFFICER, MASTER),
    "POST /handovers": (OFFICER, MASTER),
    "POST /handovers/{reference}/closing": (OFFICER, MASTER),
    "POST /archive/{reference}/mail": (OFFICER, MASTER),
    "POST /clearances": (MASTER,),
    "POST /traffic/issuing": (MASTER,),
    "POST /api/v1/clearances/{reference}/dispensation": (MASTER,),
    "POST /api/v1/clearances/{reference}/revocation": (MASTER,),
    "POST /api/v1/clearances/{reference}/supersession": (MASTER,),
    "POST /archive/{reference}/dispensation": (MASTER,),
    "POST /archive/{reference}/revocation": (MASTER,),
    "GET /port/change/{kind}": (MASTER,),
    "POST /port/change/{kind}": (MASTER,),
    "GET /accounts": (MASTER,),
    "POST /accounts": (MASTER,),
    "POST /gauges/doubt": (MASTER,),
    "POST /gauges/token": (MASTER,),
    "POST /api/v1/gauge-readings": (),  # only a gauge's own token
    "POST /tides": (MASTER,),
    "POST /tides/acceptance": (MASTER,),
    "POST /api/v1/clearances": (MASTER,),
    "GET /audit": (MASTER, AUDITOR),
    "POST /audit": (MASTER, AUDITOR),
    "POST /logout": STAFF,
}
BEFORE_A_LOGIN = ("POST /login", "POST /welcome")


def filled_in(route):
    method, path = route.split()
    return method, path.format(name="desk.css", reference="1", kind="html", key="x")


@pytest.mark.parametrize("role", ANYONE)
def test_every_route_for_every_role(visitor, role):
    client = visitor(role, follow_redirects=False)
    assert sorted(routes_of(client.app)) == sorted(WHO_MAY), "state who may use each route"
    login = client.hidden_fields(client.get("/login"), "/login")
    session = client.hidden_fields(client.get("/verify"), "/logout") if role else login
    for route, roles in WHO_MAY.items():
        response = client.request(*filled_in(route), data=login if route in BEFORE_A_LOGIN else session)
        sent_to_log_in = response.headers.get("location") == "/login" and not (role and route == "POST /logout")
        assert (response.status_code in (401, 403) or sent_to_log_in) == (role not in roles), route
        assert response.status_code < 500 and "default-src 'none'" in response.headers["content-security-policy"]


def test_a_route_with_no_stated_rule_is_closed(visitor):
    client = visitor(MASTER)
    client.app.get("/new")(lambda: "open")
    assert client.get("/new").status_code == 403


def test_no_form_is_taken_without_its_token(visitor):
    client = visitor(MASTER)
    others = client.hidden_fields(visitor(OFFICER).get("/"), "/logout")
    for route in (each for each in WHO_MAY if each.startswith("POST") and not re.search("api|verify", each)):
        assert [client.request(*filled_in(route), data=data).status_code for data in ({}, others)] == [403, 403]


def test_a_cookie_is_no_token_and_a_token_no_cookie(visitor):
    client, stranger = visitor(MASTER), visitor()
    token = client.headers.pop("Authorization")
    assert client.post("/api/v1/assessments", json=CALL).status_code == 401
    assert (
        stranger.get(
            "/api/v1/clearances", headers={"Authorization": f"Bearer {client.cookies['ukc_session']}"}
        ).status_code
        == 401
    )
    assert stranger.get("/archive", headers={"Cookie": f"ukc_session={token.split()[1]}"}).url.path == "/login"


def test_logins_are_throttled_and_sessions_end(database, desk, visitor, monkeypatch):
    def later(seconds, real=time.time):
        monkeypatch.setattr(time, "time", lambda: real() + seconds)

    client, stranger = visitor(OFFICER), visitor()
    assert [stranger.log_in("the OFFICER", "wrong").status_code for _ in range(6)] == [422] * 5 + [429]
    assert stranger.log_in("The officer").status_code == 429
    assert visitor(client=("192.0.2.1", 1)).log_in("The officer").url.path == "/"
    later(THROTTLE_S + 1)
    assert stranger.log_in("The officer").url.path == "/"
    secret = stranger.cookies["ukc_session"]
    stranger.submit(stranger.get("/"), "/logout")
    assert desk.accounts.holder(secret, "session") is None
    secret = client.cookies["ukc_session"]
    assert desk.accounts.holder(secret, "session").name == "The officer"
    later(SESSION_S + 1)
    assert desk.accounts.holder(secret, "session") is None


def test_the_cookie_is_guarded(desk, visitor):
    desk.accounts.add("A", OFFICER, PASSWORD)
    cookie = visitor(base_url="https://testserver", follow_redirects=False).log_in("A").headers["set-cookie"]
    assert all(each in cookie for each in ("HttpOnly", "Secure", "SameSite=lax"))


def test_managing_users(run, visitor, home, monkeypatch):
    def users(*arguments, typed=""):
        monkeypatch.setattr(sys, "stdin", io.StringIO(typed + "\n"))
        return run("users", *arguments, "--json")

    client = visitor()
    assert "no accounts yet" in client.get("/login").text
    assert [users("add", "Night", "--role", AUDITOR, typed=each).code for each in ("short", PASSWORD, PASSWORD)] == [
        2,
        0,
        2,
    ]
    token = users("token", "night").json
    client.headers["Authorization"] = f"Bearer {token['token']}"
    stored = (home / "archive.sqlite").read_bytes()
    assert b"$argon2id$" in stored and PASSWORD.encode() not in stored and token["token"].encode() not in stored
    assert client.post("/api/v1/assessments", json=CALL).status_code == 403
    users("role", "Night", OFFICER)
    assert client.post("/api/v1/assessments", json=CALL).status_code == 200
    client.log_in("Night")
    users("password", "Night", typed="some other words")
    assert client.get("/").url.path == "/login" and client.log_in("Night").status_code == 422
    users("revoke-token", token["id"])
    assert client.get("/api/v1/clearances").status_code == 401
    users("remove", "Night")
    assert users("list").json == {"users": [], "tokens": []}


def test_no_request_can_name_a_file(visitor, port):
    client, tide, policy = visitor(OFFICER), str(port / "tide.csv"), str(port / "policy.yaml")
    own = {"ship": SHIP, "departure": CALL["departure"], "legs": [LEG]}
    for field, body in (
        ("policy", CALL | {"policy": policy}),
        ("policy", CALL | {"policy": "../policies/net-1.0m"}),
        ("port", CALL | {"port": str(port / "port.yaml")}),
        ("ship", CALL | {"ship": {"file": str(port / "ships" / "example-bulker.yaml")}}),
        ("ship", CALL | {"ship": str(port / "ships" / "example-bulker.yaml")}),
        ("legs[1].tide", own | {"legs": [LEG | {"water_level": None, "tide": {"file": tide}}]}),
        ("legs[1].current", own | {"legs": [LEG | {"current": str(port / "current.csv")}]}),
    ):
        response = client.post("/api/v1/assessments", json=body)
        assert response.status_code == 422 and [each["field"] for each in response.json()["errors"]] == [field]
    assert client.get("/static/..%2Freport.html").status_code == client.get("/static/report.html").status_code == 404


def test_bodies_have_limits(visitor):
    client = visitor(MASTER)
    assert client.post("/api/v1/assessments", content=b" " * 1_000_001).status_code == 413
    assert client.post("/api/v1/assessments", content=iter([b" " * 600_000] * 2)).status_code == 413
    assert visitor().post("/verify", files={"report": b" " * 21_000_000}).status_code == 413
    assert client.post("/api/v1/assessments", content=b"[" * 100_000).status_code == 422
