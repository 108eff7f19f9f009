import re

from support.desk import PASSWORD
from support.forms import words_of

NEW = "some quite other words"


def test_the_first_account_needs_the_code_and_can_be_made_once(desk, visitor):
    stranger = visitor()
    assert stranger.get("/welcome?code=").status_code == 404
    desk.welcome_code = "the-code"
    assert stranger.get("/welcome?code=a-guess").status_code == 404
    page = stranger.get("/welcome?code=the-code")
    assert stranger.submit(page, "/welcome", name="A", password=NEW, again=NEW, code="a-guess").status_code == 404
    assert "differ" in stranger.submit(page, "/welcome", name="A", password=NEW, again=PASSWORD).text
    assert stranger.submit(page, "/welcome", name="A", password=NEW, again=NEW).url.path == "/port"
    assert stranger.submit(page, "/welcome", name="B", password=NEW, again=NEW).status_code == 404
    assert [(each.name, each.role) for each in desk.accounts.all()] == [("A", "harbour-master")]


def test_managing_accounts_and_tokens(desk, visitor):
    def change(step, **typed):
        return master.post("/accounts", data=master.hidden_fields(master.get("/"), "/logout") | typed | {"step": step})

    master, other = visitor("harbour-master"), visitor()
    short = change("add", name="Night", role="auditor", password="tiny")
    assert short.status_code == 422 and 'value="Night"' in short.text and "tiny" not in short.text
    change("add", name="Night", role="auditor", password=PASSWORD)
    assert other.log_in("Night").url.path == "/" and other.get("/audit").status_code == 200
    change("role", account="Night", new_role="officer")
    assert other.log_in("Night").url.path == "/" and other.get("/audit").status_code == 403
    change("password", account="Night", new_password=NEW)
    assert other.get("/").url.path == "/login" and other.log_in("Night", NEW).url.path == "/"

    made = change("token", holder="Night", label="Traffic system")
    secret, token = re.search("<br><code>(.*?)<", made.text)[1], re.search("token (\\w+) is", made.text)[1]
    other.headers["Authorization"] = f"Bearer {secret}"
    assert other.get("/api/v1/clearances").status_code == 200 and secret not in master.get("/accounts").text
    change("revoke", token=token)
    assert other.get("/api/v1/clearances").status_code == 401
    change("remove", account="Night")
    assert other.get("/").url.path == "/login"
    for step in ("remove", "role", "password"):
        own = change(step, account="the HARBOUR-master", new_role="officer", new_password=NEW)
        assert "Your own account" in words_of(own)


def test_anyone_changes_their_own_password_and_other_sessions_end(visitor):
    officer, elsewhere = visitor("officer"), visitor()
    elsewhere.log_in("The officer")
    page = officer.get("/password")
    assert "not your password" in officer.submit(page, "/password", current="guess", password=NEW, again=NEW).text
    assert officer.submit(page, "/password", current=PASSWORD, password="tiny", again="tiny").status_code == 422
    assert officer.submit(page, "/password", current=PASSWORD, password=NEW, again=NEW).status_code == 200
    assert (officer.get("/").url.path, elsewhere.get("/").url.path) == ("/", "/login")
    assert [elsewhere.log_in("The officer", each).status_code for each in (PASSWORD, NEW)] == [422, 200]
