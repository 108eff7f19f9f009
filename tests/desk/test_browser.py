import math
import re
from datetime import UTC, date, datetime, timedelta

from playwright.sync_api import expect

import ukc
from support.desk import PASSWORD


def test_from_logging_in_to_a_revocation(page, serve, home):
    demo = serve("--demo")
    complaints, hosts = [], set()
    page.on("console", lambda message: complaints.append(message.text))
    page.on("request", lambda request: hosts.add(request.url.split("/")[2]))

    page.goto(demo["url"])
    page.get_by_label("Name").fill("harbour-master")
    page.keyboard.press("Tab")
    page.keyboard.type(demo["logins"]["harbour-master"])
    page.keyboard.press("Enter")

    for state in ("no longer holds", "handed over", "approved"):
        expect(page.locator(".badge", has_text=state).first).to_be_visible()

    page.get_by_label("Ship", exact=True).select_option("Example Bulker")
    page.get_by_label("Route").select_option("Main Channel")
    page.get_by_label("Direction").select_option("inbound")
    tomorrow = date.today() + timedelta(days=1)  # noqa: DTZ011
    typed = {
        "Draught forward": "9.2",
        "Draught aft": "30 ft 6 in",
        "Significant wave": "0,5",
        "Departs": f"{tomorrow}T12:00",
    }
    for label, text in typed.items():
        page.get_by_label(label).fill(text)
    page.get_by_role("button", name="Assess").click()
    # Today's tide decides whether noon is refused. Otherwise, three hours on twice will reach a low water.
    for hour in ("15", "18", "21"):
        if "refused" in page.locator(".verdict").get_attribute("class"):
            break
        page.goto(re.sub(r"T\d\d%3A", f"T{hour}%3A", page.url))
    expect(page.locator(".verdict")).to_contain_text("refused")
    expect(page.get_by_text("Depart in the next window")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 820

    page.locator("[data-departure]").nth(2).click()
    expect(page.locator(".verdict")).to_contain_text("approved")
    page.get_by_text("Issue this clearance").click()
    if page.get_by_label("since this is another movement").count():  # the busy day has her too
        page.get_by_label("since this is another movement").check()
    page.get_by_role("button", name="Sign and issue").dblclick()
    for kind in ("HTML", "PDF"):
        with page.expect_download() as download:
            page.get_by_role("link", name=f"Download {kind}").click()
        download.value.save_as(f"report.{kind.lower()}")
    entry = page.url

    def verify(file, words):
        stranger = page.context.browser.new_page()
        stranger.goto(f"{demo['url']}/verify")
        stranger.locator("#report").set_input_files(file)
        stranger.get_by_role("button", name="Verify").click()
        expect(stranger.locator(".verdict")).to_contain_text(words)
        expect(stranger.get_by_text("It is a demonstration")).to_be_visible()

    verify("report.html", "Genuine and in force")
    page.get_by_text("Revoke…").click()
    page.get_by_label("Why it is revoked").fill("Engine trouble")
    page.get_by_role("button", name="Sign the revocation").click()
    expect(page.get_by_text("Engine trouble")).to_be_visible()
    verify("report.pdf", "Genuine, but revoked")
    page.goto(f"{demo['url']}/archive?reference={entry[-9:]}")
    expect(page.locator("tbody tr")).to_contain_text("revoked")
    assert (complaints, hosts) == ([], {demo["url"].split("/")[2]})
    assert not home.exists() and not ukc.verify("report.html").valid


def tide_table():
    """Four days from yesterday, between 1 m and 5 m."""
    start = datetime.now(UTC).replace(hour=0, minute=0) - timedelta(days=1)
    rows = (
        f"{start + timedelta(minutes=20 * step):%Y-%m-%d %H:%M},{3 + 2 * math.cos(step * 2 * math.pi / 37.26):.2f}"
        for step in range(4 * 72)
    )
    content = "\n".join(["time (UTC),height (m LAT)", *rows]).encode()
    return {"name": "tide.csv", "mimeType": "text/csv", "buffer": content}


def test_from_an_empty_home_to_a_clearance_a_shoal_and_its_undoing(page, serve):
    def fill(typed):
        for label, text in typed.items():
            field = page.get_by_label(label).locator("visible=true").first
            if field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(text)
            else:
                field.fill(text)

    def press(name):
        page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name, exact=True)).last.click()

    def save(revision, typed=None):
        expect(page.get_by_text("not saved yet")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 820
        fill(typed or {})
        page.get_by_role("button", name="Sign and save").dblclick()
        expect(page.get_by_text(f"Signed and saved as revision {revision}.")).to_be_visible()

    complaints = []
    page.on("console", lambda message: complaints.append(message.text))
    page.goto(serve()["welcome"])
    fill({"Your name": "Harbour master", "Password": PASSWORD, "again": PASSWORD})
    page.keyboard.press("Enter")

    press("Start")
    fill({"Name of the port": "Test Haven", "Time zone": "Europe/Lisbon", "Chart datum": "LAT"})
    press("Preview")
    save(1)
    press("Go on")
    fill({"Name of the station": "Haven Bar"})
    page.locator("#file").set_input_files(tide_table())
    press("Preview")
    save(2)
    press("Go on")
    fill({"Name of the route": "Fairway"})
    page.get_by_label("Name", exact=True).fill("The Bar")
    fill({"Distance": "2", "Least depth": "8.2", "Tide": "Haven Bar", "Channel": "unrestricted", "Usual speed": "7"})
    press("Preview")
    save(3)
    press("Go on")
    fill({"Policy": "net-1.0m"})
    press("Preview")
    save(4)

    press("Ships")
    press("Add a ship")
    fill({"Name": "Test Trader", "Length between": "118", "Beam": "17.1", "Block coefficient": "0.667"})
    press("Preview")
    save(5, {"Why it is changed": "A regular caller"})
    press("Assess")
    noon = f"{datetime.now(UTC).date() + timedelta(days=1)}T12:00"
    fill({"Draught forward": "7", "Draught aft": "7.2", "Direction": "inbound", "Departs": noon})
    press("Assess")
    expect(page.locator(".verdict")).to_contain_text("approved")
    page.get_by_text("Issue this clearance").click()
    press("Sign and issue")
    expect(page.get_by_role("link", name="Download HTML")).to_be_visible()
    reference = page.url.rpartition("/")[2]

    press("Port")
    press("Post a notice")
    fill({"Number or title": "Shoal after the gale", "Leg": "The Bar", "A shoal": "2.5"})
    press("Preview")
    expect(page.get_by_text("Would no longer hold").locator("..")).to_contain_text(reference)
    save(6, {"Why it is changed": "The pilot's report"})
    press("Board")
    expect(page.locator(".to-decide")).to_contain_text(reference)

    press("Port")
    press("History")
    press("Undo revision 6")
    save(7, {"Why it is changed": "A survey found no shoal", "To confirm it": "more water"})
    press("Board")
    expect(page.get_by_text(reference)).to_be_visible()
    expect(page.get_by_text("No longer holds")).to_have_count(0)
    audit = ukc.audit()
    assert (complaints, audit.ok, audit.records, audit.revisions) == ([], True, 1, 7)
