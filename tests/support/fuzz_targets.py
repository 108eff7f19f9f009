"""What the fuzzer drives. Whatever the bytes, a parser gives a sound value or one of ukc's own errors."""

import math
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from cryptography.hazmat.primitives.asymmetric import ec

from support import APPROVED, EXAMPLE_PORT, ROOT, write
from support.agencies import LAYOUTS
from support.records import smallest_record
from ukc.engine.bounds import read_bound
from ukc.errors import BadValueError, UkcError
from ukc.model.curves import TideCurve
from ukc.model.policy import Policy
from ukc.model.validation import validated
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.policies import read_policy, shipped_policies
from ukc.port.policy_check import check_policy
from ukc.port.ports import read_port
from ukc.port.route_import.finding import contents_of
from ukc.port.traffic import read_traffic
from ukc.port.transits import read_transit
from ukc.quantities.measures import DIMENSIONS, read_measure, write_measure
from ukc.quantities.times import read_moment, read_zone
from ukc.quantities.vocabulary import NET_UKC, VOCABULARY
from ukc.reading.text import decode
from ukc.reading.yaml_files import parse_yaml
from ukc.record.envelopes import SignedPage, canonical
from ukc.record.keyring import KnownKey
from ukc.record.signing import RECORD, Signer
from ukc.report.policy_words import policy_blocks
from ukc.report.tide_summary import tide_summary
from ukc.tides.curve_files import read_current, read_tide
from ukc.tides.options import TideOptions

_SIGNER = Signer(ec.derive_private_key(2027, ec.SECP256R1()))
_TRUST = {_SIGNER.public.id: KnownKey(_SIGNER.public.id, _SIGNER.public.pem)}
_RECORD = smallest_record(_SIGNER.public.id, b"<p>page")
_REPORT = SignedPage(b"<p>page", _SIGNER.sign(RECORD, canonical(_RECORD))).to_html()
_SUEZ = shipped_policies()["example-suez-canal"]
_OPTIONS = [
    TideOptions(datum="chart"),
    TideOptions(datum="chart", unit="m", timezone="Europe/London", repeated_hour="in-order"),
    TideOptions(datum_offset="3 m", timezone="UTC", year=2027, station="Little Creek"),
]


def _quantities(data):
    text = data.decode(errors="replace")
    for dimension in DIMENSIONS.values():
        with suppress(BadValueError):
            value = read_measure(text, dimension)
            assert math.isfinite(value)
            assert abs(value) > 1e12 or read_measure(write_measure(value, dimension), dimension) == value
    assert read_moment(text, read_zone("Europe/London")).tzinfo


def _bounds(data):
    bound = read_bound(data.decode(errors="replace")[:200], NET_UKC, VOCABULARY)
    assert math.isfinite(bound.constant + sum(share for share, _ in bound.shares))


def _tides(data):
    for options in _OPTIONS:
        with suppress(UkcError):
            reading = read_tide(data, "tide", options, installed_catalogue())
            validated(TideCurve, reading.curve.as_written())
            assert np.all(np.diff(reading.curve.knots) > 0) and tide_summary(reading).highest_m <= 25
    read_current(data, "current", _OPTIONS[0], installed_catalogue())


def _routes(data):
    for _, route in contents_of(data, "route", None).routes:
        assert all(abs(each.position[0]) <= 90 for each in route.read().waypoints)


@cache
def _example_port():
    return read_port(EXAMPLE_PORT / "port.yaml", installed_catalogue())


def _traffic(data):
    read_traffic(data, "day.csv", _example_port(), installed_catalogue())


def _envelope(data):
    SignedPage.from_html(data).opened(_TRUST)
    assert data == _REPORT


def _transits(data):
    read_transit(parse_yaml(decode(data, "transit"), "transit"), None, installed_catalogue())


def _policies(data, table=b""):
    with TemporaryDirectory() as folder:
        write(Path(folder, "example-suez-canal.csv"), table or _SUEZ.with_suffix(".csv").read_bytes())
        path = write(Path(folder, "policy.yaml"), data)
        check_policy(path, None, installed_catalogue(), 1.8e9)
        policy = read_policy(path, installed_catalogue()).policy
        assert validated(Policy, policy.as_written()) == policy and policy_blocks(policy, installed_catalogue())


def _tables(data):
    _policies(_SUEZ.read_bytes(), data)


def _files(pattern):
    return [path.read_bytes()[:3000] for path in sorted((ROOT / "tests" / "faults").glob(pattern))]


_TARGETS = {
    "quantities": _quantities,
    "bounds": _bounds,
    "tides": _tides,
    "envelope": _envelope,
    "transits": _transits,
    "traffic": _traffic,
    "routes": _routes,
    "policies": _policies,
    "tables": _tables,
}
SEEDS = {
    "quantities": [
        b"12,5 m",
        b"40'6\"",
        b"80 000 t",
        b"1 h 30 min",
        b"15 Jan 2027 06:30 PM +01:00",
        b"2027-10-31T24:00",
    ],
    "bounds": [b"10% of draught + 0.2 m", b"0.5 x swell minus 1 ft"],
    "tides": [
        b"time (UTC),height (m)\n2027-01-15 00:00,1.0\n2027-01-15 01:00,1.5\n2027-01-15 02:00,\n2027-01-15 03:00,1.9\n",
        b"Date;Time;Level;Type\n31.10.2027;01:30;1,0;LW\n31.10.2027;07:40;4,0;HW\n31.10.2027;13:50;0,9;LW\n",
        b"time (UTC),rate (kn),stream\n46402.0,1.0,flood\n46402.04167,0.5,ebb\n",
        *(content if isinstance(content, bytes) else content.encode() for content, _, _ in LAYOUTS.values()),
        *_files("tides/*"),
        *_files("currents/current_*.[cj]s*"),
    ],
    "traffic": [(EXAMPLE_PORT / "traffic.csv").read_bytes()],
    "routes": _files("routes/*"),
    "policies": [path.read_bytes() for path in shipped_policies().values()],
    "tables": [_SUEZ.with_suffix(".csv").read_bytes(), b"loading;beam (m);draught (ft)\nladen;1,5;30\nballast;2;20\n"],
    "envelope": [_REPORT],
    "transits": [
        APPROVED.read_bytes(),
        b'{"ship": {"name": "a"}, "route": "b", "speeds": {"c": "1 kn"}, "legs": [{}]}',
    ],
}


def survives(target, data):
    with warnings.catch_warnings(action="ignore"), suppress(UkcError, BadValueError):
        _TARGETS[target](data)
    return True
