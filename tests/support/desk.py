"""One call at the example port, as the desk's form and its API take it."""

import re

PASSWORD = "a few unrelated words"
FORM = {
    "ship": "Example Bulker",
    "ship.draught.forward": "10,3",
    "ship.draught.aft": "10.5 m",
    "route": "Main Channel",
    "direction": "inbound",
    "departure": "2027-01-15T09:30",
    "weather.wave_height": "0.8",
    "weather.wind_speed": "15",
}
CALL = {
    "ship": {"known": "Example Bulker", "draught": {"forward": "10.3 m", "aft": "10.5 m"}},
    "route": "Main Channel",
    "direction": "inbound",
    "departure": "2027-01-15T09:30Z",
    "weather": {"wave_height": "0.8 m", "wind_speed": "15 kn"},
}


def routes_of(app):
    """Each as "METHOD path", whether it stands in the app or in a router that the app includes."""
    found = []
    for route in app.routes:
        inner = getattr(route, "original_router", None)
        found += routes_of(inner) if inner else [f"{method} {route.path}" for method in route.methods]
    return found


def reference_of(entry_page):
    assert entry_page.url.path.startswith("/archive/"), entry_page.text
    return entry_page.url.path.split("/")[2]


def sound_the_bar(port, depth="7.2 m"):
    """In a port that is kept in files. At 7.2 m the example's call is refused."""
    file = port / "port.yaml"
    file.write_text(re.sub(r"(?s)(name: The Bar.*?depth: )[^\n]*", rf"\g<1>{depth}", file.read_text(), count=1))


def flagged_on_the_board(client):
    return re.findall(
        r'<small>([^<]*)</small></td><td class="w"><span class="badge refused">no longer holds', client.get("/").text
    )
