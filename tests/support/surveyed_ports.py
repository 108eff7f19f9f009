"""An invented port of two legs that run east, 2 km and 1 km long, with a chart to go with it."""

from pathlib import Path

from support import write
from support.places import HERE
from support.s57 import Cell, feature, water

SEA = (-2600, -900, 1600, 900)
ACCEPT = ("--by", "A. Master", "--reason", "New chart", "--confirm", "more water")


def wreck():
    return feature("WRECKS", (-300, 20), VALSOU=9.4)


def chart(*features, **how):
    """It has 12 m everywhere else."""
    return Cell([*water(12, SEA, "A2", "20260301"), *features], **how)


def write_port(outer="", inner="", rest="", rules=""):
    legs = (("Outer", (-2000, 0), (0, 0), 2000, outer), ("Inner", (0, 0), (1000, 0), 1000, inner))
    lines = [
        f"    - {{name: {name}, track: '{HERE.along(start, end)}', half_width: 50 m, distance: {metres} m, "
        f"depth: 10 m, channel: unrestricted, water_level: 1 m, steady: true, speed: 4 kn{more}}}"
        for name, start, end, metres, more in legs
    ]
    write("policy.yaml", f"name: Rules\nrules:\n  - {{id: static, quantity: static_ukc, at_least: 1 m}}\n{rules}")
    heading = "name: Testport\ntimezone: UTC\nchart_datum: LAT\npolicies: policy.yaml\nroutes:\n  In:\n"
    write("port.yaml", heading + "\n".join(lines) + f"\n{rest}")
    return Path("port.yaml")


def write_call(draught="9.0 m", beam="25 m", more=""):
    ship = f"{{name: Trial, lpp: 160 m, beam: {beam}, draught: {draught}, block_coefficient: 0.7, air_draught: 20 m}}"
    write("call.yaml", f"ship: {ship}\nroute: In\ndirection: inbound\ndeparture: 2027-01-15T09:30Z\n{more}")
    return Path("call.yaml")


def depths_used(run, call=None):
    return [leg["charted_depth_m"] for leg in run("check", call or write_call(), "--json").json["legs"]]
