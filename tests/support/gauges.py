"""The example port with a gauge, and a local stand-in for each agency, in the layout that its documents give."""

import csv
import json
import threading
import time
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np

from support import EXAMPLE_PORT, edit

READINGS = "/api/v1/gauge-readings"
HOUR = 3600
NEXT_TIDE = {"departure": "2027-01-15T22:20Z", "ship": {"known": "Example Bulker", "draught": "10.3 m"}}


def seconds(text):
    return datetime.fromisoformat(text if text.endswith("Z") else f"{text}Z").timestamp()


def at(clock):
    """On the day of the example's call."""
    return seconds(f"2027-01-15T{clock}")


_ROWS = list(csv.reader((EXAMPLE_PORT / "tide.csv").read_text().splitlines()))[1:]
_TIMES, _HEIGHTS = [seconds(when) for when, _ in _ROWS], [float(height) for _, height in _ROWS]


def predicted(when):
    return float(np.interp(when, _TIMES, _HEIGHTS))


def surge(when):
    """The water falls away from 01:00, and is 0.6 m below prediction from 04:00."""
    return float(np.interp(when, [at("01:00"), at("04:00")], [0, -0.6]))


def steady(metres):
    return lambda _: metres


def levels(assessment):
    return [leg["water_level_m"] for leg in assessment["legs"]]


def with_gauge(port, gauge):
    edit(port / "port.yaml", "Exemplar Bar: tide.csv", f"Exemplar Bar: {{file: tide.csv, gauge: {gauge}}}")
    return port


def posted(start, end, residual=surge, **others):
    times = np.arange(start, end + 1, 360)
    readings = [
        {"at": datetime.fromtimestamp(each, UTC).isoformat(), "height_m": round(predicted(each) + residual(each), 3)}
        for each in times
    ]
    return {"datum": "LAT", "readings": readings} | others


class Agency:
    """A test changes its attributes to make it go wrong."""

    def __init__(self):
        self.requests = []
        self.level = lambda when: predicted(when) + surge(when)
        self.is_flagged = lambda when: False
        self.ahead, self.answer, self.cut = 0, None, None
        self.released = threading.Event()
        self.is_slow = self.drips = False
        agency = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                agency._serve(self)

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}/"
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def stop(self):
        self.released.set()
        self._server.shutdown()
        self._server.server_close()

    def _serve(self, handler):
        asked = dict(parse_qsl(urlsplit(handler.path).query))
        self.requests.append(asked)
        if self.is_slow:
            self.released.wait(60)
            return
        status, headers, body = self.answer or (200, {}, self.reply(asked)[: self.cut])
        handler.send_response(status)
        for name, value in headers.items():
            handler.send_header(name, value)
        handler.end_headers()
        try:
            while self.drips and not self.released.wait(0.05):
                handler.wfile.write(b" ")
            handler.wfile.write(body.encode())
        except OSError:
            pass

    def _readings(self, start, end):
        """As stamped by its own clock."""
        last = min(end, time.time() + self.ahead)
        for stamp in np.arange(-(-start // self.step) * self.step, last + 1, self.step):
            true_time = stamp - self.ahead
            yield datetime.fromtimestamp(stamp, UTC), self.level(true_time), self.is_flagged(true_time)


class Noaa(Agency):
    setting, step, station = "UKC_NOAA_URL", 360, "9990001"
    gauge = "{source: noaa, station: 9990001, datum: MLLW, datum_offset: 0.5 m}"
    error = '{"error": {"message": "No data was found for that time."}}'
    empty = '{"metadata": {"id": "9990001", "name": "Exemplar"}, "data": []}'

    def reply(self, asked):
        wanted = {"product": "water_level", "datum": "MLLW", "units": "metric", "time_zone": "gmt", "format": "json"}
        assert asked.items() >= (wanted | {"station": "9990001"}).items()
        period = (
            datetime.strptime(f"{asked[key]}Z", "%Y%m%d %H:%M%z").timestamp() for key in ("begin_date", "end_date")
        )
        data = [
            {
                "t": f"{stamp:%Y-%m-%d %H:%M}",
                "v": "" if level is None else f"{level - 0.5:.3f}",
                "s": "0.004",
                "f": "1,0,0,1" if is_flagged else "1,0,0,0",
                "q": "p",
            }
            for stamp, level, is_flagged in self._readings(*period)
        ]
        return json.dumps(
            {"metadata": {"id": self.station, "name": "Exemplar", "lat": "50.1", "lon": "-5"}, "data": data}
        )


class Kartverket(Agency):
    setting, step, station, datum = "UKC_KARTVERKET_URL", 600, "EXE", "CD"
    gauge = "kartverket EXE"
    error = '<tide><stationdata><nodata info="No data was found for that time."/></stationdata></tide>'
    empty = (
        '<tide><stationdata><location code="EXE"><data type="observation" unit="cm"/></location></stationdata></tide>'
    )

    def reply(self, asked):
        wanted = {"tide_request": "stationdata", "stationcode": "EXE", "datatype": "obs", "refcode": "cd", "tzone": "0"}
        assert asked.items() >= wanted.items()
        levels = "".join(
            f'<waterlevel value="{level * 100:.1f}" time="{stamp.isoformat()}" flag="{"pre" if flagged else "obs"}"/>'
            for stamp, level, flagged in self._readings(seconds(asked["fromtime"]), seconds(asked["totime"]))
            if level is not None
        )
        return (
            f'<tide><stationdata><location name="Exemplar" code="{self.station}" latitude="50.1" longitude="-5">'
            f'<data type="observation" unit="cm" reflevelcode="{self.datum}">{levels}</data></location>'
            "</stationdata></tide>"
        )
