"""Puts other time zone rules in the place of the package's."""

from contextlib import contextmanager
from pathlib import Path

import pytest
import tzdata

from support import write
from ukc.quantities import times, zones
from ukc.record import replayable

VANCOUVER = "America/Vancouver"
PACKAGE = Path(tzdata.__file__).parent
OLD_RULES = PACKAGE / "zoneinfo" / "America" / "Los_Angeles"


def forget_zones():
    for cached in (zones.find_zone, zones.zone_names, times._zone, replayable._policy):
        cached.cache_clear()


@contextmanager
def rules_in_the_package(**files):
    write("tzdata/zones", "\n".join(files))
    for name, file in files.items():
        write(f"tzdata/zoneinfo/{name}", file.read_bytes())
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(zones, "_FOLDER", Path("tzdata").resolve())
            forget_zones()
            yield
    finally:
        forget_zones()
