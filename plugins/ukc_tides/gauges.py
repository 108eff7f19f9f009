"""The live gauges of NOAA CO-OPS and of Kartverket.

NOAA's request follows "CO-OPS API For Data Retrieval", at api.tidesandcurrents.noaa.gov/api/prod/. Kartverket's follows
the requests and replies that public clients of vannstand.kartverket.no record. Neither was tried on the live service.
"""

import json
import os
import re
from datetime import datetime
from typing import Any

from ukc import GaugeReading, GaugeReply, GaugeRequest, TideFile, UkcError, gauge_source

_NOAA = "https://api.tidesandcurrents.noaa.gov/api/prod/datagetter"
_KARTVERKET = "https://vannstand.kartverket.no/tideapi.php"
_NOAAS_DATUMS = ("CRD", "IGLD", "LWD", "MHHW", "MHW", "MTL", "MSL", "MLW", "MLLW", "NAVD", "STND")
_NOAAS_FLAGS = ("F, as flat", "R, as changing too fast", "L, as beyond a limit")
_METRES_IN = {"cm": 0.01, "m": 1.0}
_NOT_WHOLE = "The reply is cut short, or is not in the agency's layout."


@gauge_source(id="noaa", every_minutes=6)
def noaa(request: GaugeRequest) -> GaugeReply:
    """Its replies state no datum, so it is taken to be the one that was asked for."""
    datum = re.sub(r"^(NAVD|IGLD).*", r"\1", request.datum.upper())
    if datum not in _NOAAS_DATUMS:
        raise UkcError(f"NOAA gives no heights above {request.datum}. Set the gauge's datum to one such as MLLW.")
    asked = {"product": "water_level", "station": request.station, "datum": datum, "application": "ukc"}
    asked |= {"begin_date": f"{request.start:%Y%m%d %H:%M}", "end_date": f"{request.end:%Y%m%d %H:%M}"}
    asked |= {"units": "metric", "time_zone": "gmt", "format": "json"}
    content = request.get(os.environ.get("UKC_NOAA_URL") or _NOAA, asked)
    try:
        reply = json.loads(content)
        if "error" in reply:
            raise UkcError(f"NOAA says: {reply['error']['message']}")
        readings = [*map(_of_noaa, reply["data"])]
        return GaugeReply(station=str(reply["metadata"]["id"]), datum=request.datum, readings=readings)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise UkcError(_NOT_WHOLE) from None


def _of_noaa(keys: dict[str, Any]) -> GaugeReading:
    # The first of the four counts outlying samples or marks an inferred value, and is no fault.
    flags = [each.strip() for each in keys["f"].split(",")[1:]]
    doubts = [name for name, flag in zip(_NOAAS_FLAGS, flags, strict=False) if flag != "0"]
    if len(flags) != len(_NOAAS_FLAGS):
        doubts = ["its flags are missing"]
    if keys.get("q", "p") not in ("p", "v"):
        doubts.append(f"quality {keys['q']}")
    height = float(keys["v"]) if str(keys["v"]).strip() else None
    return GaugeReading(datetime.fromisoformat(f"{keys['t']}Z"), height, "; ".join(doubts))


@gauge_source(id="kartverket", every_minutes=10)
def kartverket(request: GaugeRequest) -> GaugeReply:
    datum = request.datum.lower() if request.datum.upper() in ("MSL", "NN2000") else "cd"
    asked = {"tide_request": "stationdata", "stationcode": request.station, "datatype": "obs", "refcode": datum}
    asked |= {"fromtime": f"{request.start:%Y-%m-%dT%H:%M}", "totime": f"{request.end:%Y-%m-%dT%H:%M}"}
    asked |= {"interval": "10", "tzone": "0", "dst": "0", "lang": "en"}
    content = request.get(os.environ.get("UKC_KARTVERKET_URL") or _KARTVERKET, asked)
    try:
        return _of_kartverket(TideFile("the reply", content.decode(errors="replace"), content).xml_elements())
    except _AgencyError:
        raise
    except (UkcError, ValueError, KeyError):
        raise UkcError(_NOT_WHOLE) from None


class _AgencyError(UkcError):
    pass


def _of_kartverket(elements: list[Any]) -> GaugeReply:
    observed = [each for each in elements if each.name == "data" and each.attributes.get("type") == "observation"]
    if not any(each.name == "waterlevel" for series in observed for each in series.children):
        said = [each.attributes.get("info") or each.text for each in elements if each.name in ("nodata", "error")]
        raise _AgencyError(f"Kartverket says: {said[0]}" if said else "The reply has no observations.")
    (place,), (series,) = [each for each in elements if each.name == "location"], observed
    about = series.attributes
    (datum,) = {*filter(None, (about.get("reflevelcode"), *(e.text for e in elements if e.name == "reflevelcode")))}
    quality = "" if about.get("qualityFlag", "1") in ("1", "2") else f"quality {about['qualityFlag']}"
    readings = [
        GaugeReading(
            datetime.fromisoformat(each["time"]),
            float(each["value"]) * _METRES_IN[about["unit"]] if each.get("value") else None,
            quality if each.get("flag") == "obs" else f"'{each.get('flag', '')}', which is no observation",
        )
        for each in (level.attributes for level in series.children if level.name == "waterlevel")
    ]
    return GaugeReply(station=place.attributes["code"], datum=datum, readings=readings)
