"""The names of the datums, other than WGS 84, that positions may be on."""

import re

_ANOTHER_DATUM = re.compile(
    r"\b(?:ed[ -]?(?:19)?(?:50|79|87)|osgb(?:[ -]?(?:19)?36)?|nad[ -]?(?:19)?(?:27|83)|wgs[ -]?(?:19)?(?:66|72)"
    r"|(?:etrs|euref|itrf|gda|agd|nzgd|jgd|cgcs|sad|sirgas|rgf|gcj)[ -]?[0-9]{2,4}|sk[ -]?(?:42|95)|pz[ -]?90"
    r"|pulkovo|bessel|(?:european|tokyo|indian|ireland) (?:datum|19[0-9]{2})|epsg\W{0,2}(?!4326)[0-9]{4,5})\b",
    re.I,
)


def other_datums_in(text: str) -> list[str]:
    return [each[0] for each in _ANOTHER_DATUM.finditer(text.replace("_", " "))]
