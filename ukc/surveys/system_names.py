"""The words in which a title names a coordinate system, or its datum."""

import re

from ukc.quantities.geodetic_datums import other_datums_in

CODE = re.compile(r"(?i)\bEPSG(?: code)?[ :=,;\"]*([0-9]{4,5}(?: ?\+ ?[0-9]{4,5})?)\b")
_ITS_DATUM = re.compile(r"(?i)\b(?:horizontal|geodetic) datum *[:=,;\t][ ,;\t]*([^,;]+)")
NEAR_WGS_84 = re.compile(r"(?i)wgs|world geodetic|etr[sf]|euref|itr[sf]|nad[ _-]?(?:19)?83|gda|nzgd ?2000|rgf|sweref")
# Positions on these lie tens or hundreds of metres from the same figures on WGS 84.
_FAR_FROM_WGS_84 = {
    r"ED ?(?:19)?50|European Datum (?:of )?1950": 4230,
    r"ED ?87": 4231,
    r"OSGB ?(?:19)?36": 4277,
    r"NAD ?(?:19)?27|North American Datum (?:of )?1927": 4267,
    r"AGD ?66": 4202,
    r"AGD ?84": 4203,
    r"NZGD ?(?:19)?49": 4272,
    r"TM ?65": 4299,
    r"TM ?75": 4300,
    r"DHDN": 4314,
    r"Pulkovo ?1942|SK ?42": 4284,
    r"Tokyo datum": 4301,
    r"SAD ?69": 4618,
}


def far_datums_in(title: str) -> set[int]:
    """The EPSG code of latitude and longitude on each."""
    spaced = re.sub(r"[_-]", " ", title)
    return {code for name, code in _FAR_FROM_WGS_84.items() if re.search(rf"(?i)\b(?:{name})\b", spaced)}


def datums_named_in(title: str) -> list[str]:
    """Of positions, and in words. A code may be that of a vertical datum, so codes are looked up instead."""
    return [*_ITS_DATUM.findall(title), *(each for each in other_datums_in(title) if not CODE.match(each))]


def may_name_a_system(title: str) -> bool:
    return bool(CODE.search(title) or datums_named_in(title) or far_datums_in(title))
