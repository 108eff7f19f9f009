import re
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from aiosmtpd.smtp import AuthResult

import ukc
from support import program
from support.desk import reference_of, sound_the_bar
from support.mail import body_of, files_of
from support.register import DECIDED
from ukc.api.mail import attend_to_the_mail, mail_server
from ukc.errors import InputError

PILOT, AGENT = "pilot@example.org", "agent@example.org"


def link_in(entry):
    return re.search(r'href="http[^"]*?(/card/[^"]*)"', entry.text)[1]


@pytest.fixture
def attend(desk):
    return lambda: attend_to_the_mail(desk.office, desk.rechecker)


def test_the_link_shows_the_card_and_its_present_status_until_it_lapses(master, issue, visitor, port, run, clock):
    entry, pilot = issue(), visitor()
    link = link_in(entry)
    card = pilot.get(link).text
    report = master.get(f"{entry.url.path}/report.html").text
    gates = [re.search(r"(?s)>Gates</h2>.*?</table>", each)[0] for each in (card, report)]
    assert gates[0] == gates[1] and "It is in force" in card and "/archive" not in card
    sound_the_bar(port)
    card = pilot.get(link).text
    assert "verdict approved" not in card and "no longer holds" in card
    run("revoke", 1, *DECIDED)
    card = pilot.get(link).text
    assert "must not sail" in card and "Gates" not in card
    clock.set("2027-01-16T13:00Z")
    assert pilot.get(link).status_code == 404


def test_a_wrong_link_tells_nothing(issue, visitor):
    first, second = (link_in(issue(twin="beside")).split("/")[2:] for _ in range(2))
    wrong = [
        (first[0], second[1]),
        ("1", "x"),
        ("20270115-AAAA-AAAA", first[1]),
        (first[0], "é"),
        (first[0], first[1][:-1]),
    ]
    answers = [visitor().get(f"/card/{reference}/{key}") for reference, key in wrong]
    assert {(each.status_code, each.text) for each in answers} == {(404, answers[0].text)} and len(first[1]) == 32


def test_a_dispensation_has_a_card(master, issue, visitor):
    refusal = issue({"departure": "2027-01-15T11:40"})
    granted = master.submit(refusal, f"{refusal.url.path}/dispensation", grounds="Sounded", conditions="Two tugs")
    card = visitor().get(link_in(granted)).text
    assert all(each in card for each in ("Two tugs", "Gates", "allows Example Bulker", "It is in force"))


def test_the_qr_code_is_read_by_another_program_as_the_link(issue, master, monkeypatch, desk, tmp_path):
    monkeypatch.setenv("UKC_DESK_URL", "https://desk.example.org")
    desk.office._pdf = True
    entry = issue()
    (tmp_path / "report.pdf").write_bytes(master.get(f"{entry.url.path}/report.pdf").content)
    subprocess.run([program("pdftoppm"), "-r", "200", "-singlefile", "-png", "report.pdf", "card"], check=True)
    read = subprocess.run(
        [program("zbarimg"), "--quiet", "--raw", "--nodbus", "card.png"], capture_output=True, text=True
    )
    assert read.stdout.strip() == f"https://desk.example.org{link_in(entry)}"


def test_the_same_people_are_told_of_each_change_once(database, mailbox, master, issue, attend, port, run):
    reference = reference_of(issue(email=f'"Pilot, Duty" <{PILOT}>; {AGENT}, {PILOT}'))
    for change in (
        lambda: None,
        lambda: sound_the_bar(port),
        lambda: sound_the_bar(port, "8.2 m"),
        lambda: run("revoke", 1, *DECIDED),
    ):
        change()
        with ThreadPoolExecutor(3) as workers:
            [each.result() for each in [workers.submit(attend) for _ in range(3)]]
    told = ["APPROVED", "NO LONGER HOLDS", "HOLDS AGAIN", "REVOKED"]
    assert mailbox.statuses(PILOT) == mailbox.statuses(AGENT) == told
    assert ukc.verify(files_of(mailbox.messages[0])[f"clearance-{reference}.html"]).valid
    assert (
        "A survey" in body_of(mailbox.messages[-1])
        and ukc.verify(*files_of(mailbox.messages[-1]).values()).kind == "revocation"
    )


def test_they_get_the_clearance_that_supersedes_it_and_follow_that(mailbox, issue, attend, run):
    first = reference_of(issue(email=PILOT))
    second = reference_of(issue({"departure": "2027-01-15T10:00"}, twin=first, reason="Later"))
    attend()
    run("revoke", second, *DECIDED)
    attend()
    assert mailbox.statuses(PILOT) == ["APPROVED", "SUPERSEDED", "REVOKED"]
    assert [*files_of(mailbox.messages[1])] == [f"clearance-{second}.html"]


def test_the_dispensation_is_sent_for_a_clearance_that_has_one(mailbox, master, issue, attend, run):
    refusal = issue({"departure": "2027-01-15T11:40"})
    run("dispense", 1, *DECIDED, "--condition", "Tugs")
    master.submit(refusal, f"{refusal.url.path}/mail", email=PILOT)
    attend()
    run("revoke", 1, *DECIDED)
    attend()
    assert mailbox.statuses(PILOT) == ["DISPENSED", "REVOKED"] and "dispensation-" in str(
        [*files_of(mailbox.messages[0])]
    )


def test_whoever_had_the_refusal_gets_the_dispensation_and_its_link(mailbox, issue, attend, run, visitor, monkeypatch):
    monkeypatch.setenv("UKC_DESK_URL", "http://testserver")
    refusal = issue({"departure": "2027-01-15T11:40"}, email=PILOT)
    run("dispense", 1, *DECIDED, "--condition", "Two tugs")
    attend()
    assert "Two tugs" in visitor().get(re.search(r"http\S+", body_of(mailbox.messages[1]))[0]).text
    assert "What would work" not in visitor().get(link_in(refusal)).text
    run("revoke", 2, *DECIDED)
    attend()
    run("dispense", 1, *DECIDED, "--condition", "Three tugs")
    attend()
    issue(twin=reference_of(refusal), reason="Earlier")
    attend()
    assert mailbox.statuses(PILOT) == ["REFUSED", "DISPENSED", "REVOKED", "DISPENSED", "SUPERSEDED"]


def test_a_server_that_is_down_blocks_nothing_and_loses_nothing(database, mailbox, master, issue, attend, run, clock):
    mailbox.stop()
    reference = reference_of(issue(email=PILOT))
    attend()
    run("revoke", reference, *DECIDED)
    attend()
    assert "Mail that has not gone" in master.get("/").text
    mailbox.start()
    attend()
    assert mailbox.messages == []  # the revocation waits behind the approval
    clock.go_on(130)
    attend()
    assert mailbox.statuses(PILOT) == ["APPROVED", "REVOKED"] and "has not gone" not in master.get("/").text


@pytest.mark.parametrize(
    ("reply", "arrives"),
    [("451 Try later", ["APPROVED"]), ("554 5.7.1 Relay access denied", ["APPROVED"]), ("550 No such user", [])],
)
def test_one_address_that_fails_holds_up_no_other(mailbox, master, issue, attend, clock, reply, arrives):
    mailbox.replies[PILOT] = reply
    issue(email=f"{PILOT} {AGENT}")
    attend()
    assert mailbox.statuses(AGENT) == ["APPROVED"] and reply in master.get("/").text
    mailbox.replies.clear()
    clock.go_on(130)
    attend()
    assert mailbox.statuses(PILOT) == arrives


@pytest.mark.parametrize(
    "typed", [f"{PILOT}\r\nBcc: x@example.org", "pilot@", f"{PILOT}>", "pílot@example.org", "a@b@example.org"]
)
def test_a_bad_address_stops_the_issuing(mailbox, issue, typed):
    assert "not an email address" in issue(email=typed).text and ukc.audit().records == 0


def test_users_text_reaches_no_header(mailbox, master, issue, attend):
    name = "Ægir =?utf-8?q?x?= Bcc: thief@example.org"
    entry = issue({"ship.name": name}, email=f"Thief <{PILOT}>")
    master.submit(entry, f"{entry.url.path}/revocation", reason="thief\r\nBcc: thief@example.org")
    attend()
    headers = [value for each in mailbox.messages for part in each.walk() for value in part.values()]
    assert (
        not re.search("(?i)thief|gir", " ".join(headers))
        and [name in body_of(e) for e in mailbox.messages] == [True] * 2
    )


@pytest.fixture
def tls(tmp_path):
    command = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=mail"
    command += " -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([program("openssl"), *command.split()], check=True, capture_output=True)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain("cert.pem", "key.pem")
    return context


@pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")
@pytest.mark.parametrize("scheme", ["smtp", "smtps"])
def test_a_password_goes_only_under_tls_to_a_server_that_is_trusted(
    mailbox, issue, attend, monkeypatch, clock, tls, scheme
):
    def check(server, session, envelope, mechanism, given):
        passwords.append(given.password)
        return AuthResult(success=True)

    passwords = []
    mailbox.stop()
    mailbox.start(
        authenticator=check, auth_require_tls=False, **{"tls_context" if scheme == "smtp" else "ssl_context": tls}
    )
    monkeypatch.setattr("ukc.office.mail_server._THIS_COMPUTER", ())
    monkeypatch.setenv("UKC_SMTP_URL", f"{scheme}://desk:p%40ss@127.0.0.1:{mailbox.port}")
    issue(email=PILOT)
    attend()
    assert (passwords, mailbox.messages) == ([], [])
    monkeypatch.setenv("SSL_CERT_FILE", "cert.pem")
    clock.go_on(130)
    attend()
    assert (passwords, mailbox.statuses(PILOT)) == ([b"p@ss"], ["APPROVED"])


@pytest.mark.parametrize("url", ["mail.example.org", "http://u:secret@example.org", "smtp://u:secret@example.org:x"])
def test_a_bad_setting_is_refused_without_showing_its_password(monkeypatch, url):
    monkeypatch.setenv("UKC_SMTP_URL", url)
    with pytest.raises(InputError, match="UKC_SMTP_URL") as error:
        mail_server()
    assert "secret" not in str(error.value)
