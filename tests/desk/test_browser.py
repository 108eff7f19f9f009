import re
from datetime import date, timedelta

import pytest
from playwright.sync_api import expect, sync_playwright

import ukc
from support import program


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=program("chromium"), args=quiet)
        yield browser.new_page(viewport={"width": 820, "height": 1100})  # a tablet
        browser.close()


def test_from_logging_in_to_a_revocation(page, serve, home):
    demo = serve("--demo")
    complaints, hosts = [], set()
    page.on("console", lambda message: complaints.append(message.text))
    page.on("request", lambda request: hosts.add(request.url.split("/")[2]))
    expect.set_options(timeout=60_000)

    page.goto(demo["url"])
    page.get_by_label("Name").fill("harbour-master")
    page.keyboard.press("Tab")
    page.keyboard.type(demo["logins"]["harbour-master"])
    page.keyboard.press("Enter")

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
    page.get_by_label("Why it no longer holds").fill("Engine trouble")
    page.get_by_role("button", name="Sign the revocation").click()
    expect(page.get_by_text("Engine trouble")).to_be_visible()
    verify("report.pdf", "Genuine, but revoked")
    page.goto(f"{demo['url']}/archive")
    expect(page.locator("tbody tr")).to_have_count(2)
    assert entry.rpartition("/")[2] in page.content()
    assert (complaints, hosts) == ([], {demo["url"].split("/")[2]})
    assert not home.exists() and not ukc.verify("report.html").valid
