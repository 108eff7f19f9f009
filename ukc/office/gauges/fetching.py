"""Asks a source for its readings, with limits on time and size that hold whatever the source does."""

import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from urllib.parse import urlsplit

from ukc.errors import UkcError
from ukc.plugins.gauge_source import GaugeReading, GaugeReply, GaugeRequest, GaugeSource
from ukc.reading.text import MEGABYTE
from ukc.tides.replies import agencys_words
from ukc.version import __version__

PATIENCE_S = 20.0
_LARGEST_REPLY = 5 * MEGABYTE
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class AskedToWaitError(UkcError):
    def __init__(self, message: str, seconds: float) -> None:
        super().__init__(message)
        self.seconds = seconds


def fetch(source: GaugeSource, station: str, datum: str, start: float, end: float) -> GaugeReply:
    """It raises UkcError, with the reason."""
    first, last = (datetime.fromtimestamp(each, UTC) for each in (start, end))
    request = GaugeRequest(station=station, datum=datum, start=first, end=last, get=_get)
    answer: Future[GaugeReply] = Future()

    def ask() -> None:
        try:
            answer.set_result(_well_formed(source(request)))
        except UkcError as error:
            answer.set_exception(error)
        except (Exception, SystemExit) as error:
            answer.set_exception(UkcError(f"The source {source.id} failed with {type(error).__name__}: {error}."))

    # A thread of its own, so that a plugin which hangs cannot hold up the other gauges.
    threading.Thread(target=ask, name=f"gauge {source.id}", daemon=True).start()
    try:
        return answer.result(PATIENCE_S)
    except TimeoutError:
        raise UkcError(_too_slow()) from None


def _too_slow() -> str:
    return f"There was no whole reply within {PATIENCE_S:g} seconds."


def _well_formed(reply: GaugeReply) -> GaugeReply:
    readings = [GaugeReading(at, None if h is None else float(h), str(flag or "")) for at, h, flag in reply.readings]
    if not all(isinstance(each.at, datetime) for each in readings):
        raise TypeError("the time of a reading is not a datetime")
    return GaugeReply(station=str(reply.station), datum=str(reply.datum), readings=readings)


def _get(url: str, parameters: Mapping[str, str]) -> bytes:
    import httpx

    deadline, content = time.monotonic() + PATIENCE_S, bytearray()
    headers = {"User-Agent": f"ukc/{__version__}"}
    try:
        by_proxy = urlsplit(url).hostname not in _LOOPBACK
        with httpx.stream(
            "GET", url, params=parameters, headers=headers, timeout=PATIENCE_S, trust_env=by_proxy
        ) as reply:
            for part in reply.iter_bytes():
                content += part
                if len(content) > _LARGEST_REPLY:
                    raise UkcError(f"The reply is larger than {_LARGEST_REPLY // MEGABYTE} MB.")
                if time.monotonic() > deadline:
                    raise UkcError(_too_slow())
    except httpx.TimeoutException:
        raise UkcError(_too_slow()) from None
    except httpx.RemoteProtocolError:
        raise UkcError("The reply is cut short.") from None
    except (httpx.HTTPError, httpx.InvalidURL, ValueError) as error:
        raise UkcError(f"The source cannot be reached: {str(error) or type(error).__name__}.") from None
    if reply.status_code == 200:
        return bytes(content)
    words = agencys_words(content.decode(errors="replace"))
    message = f"The source answered with status {reply.status_code}." + (f" It says: {words}" if words else "")
    if wait := _seconds_to_wait(reply.headers.get("Retry-After", "")):
        raise AskedToWaitError(message, wait)
    raise UkcError(message)


def _seconds_to_wait(header: str) -> float:
    try:
        return int(header) if header.isdecimal() else max(parsedate_to_datetime(header).timestamp() - time.time(), 0)
    except ValueError:
        return 0
