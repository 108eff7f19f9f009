"""The fictional port's tide and current, from made-up harmonic constants. Run it to write their files again."""

import math
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path

_EPOCH = datetime(2027, 1, 15, 11, tzinfo=UTC)
_MEAN_LEVEL = 2.8
# The period in hours, amplitude in metres and phase in radians of M2, S2 and K1.
_CONSTITUENTS = ((12.4206012, 1.85, 0.0), (12.0, 0.55, 0.9), (23.9344696, 0.12, 0.4))


def _height(hours: float) -> float:
    return _MEAN_LEVEL + sum(
        size * math.cos(math.tau * hours / period + phase) for period, size, phase in _CONSTITUENTS
    )


def _stream(hours: float) -> float:
    """In knots; it runs in as fast as the water rises."""
    return 1.5 * (_height(hours + 0.5) - _height(hours - 0.5))


def write_predictions(folder: Path, start: datetime, days: int) -> None:
    def table(heading: str, value: Callable[[float], float], minutes: int) -> str:
        times = (start + timedelta(minutes=each) for each in range(0, days * 1440 + 1, minutes))
        rows = (f"{time:%Y-%m-%d %H:%M},{value((time - _EPOCH) / timedelta(hours=1)):.2f}\n" for time in times)
        return f"time (UTC),{heading}\n{''.join(rows)}"

    (folder / "tide.csv").write_bytes(table("height (m LAT)", _height, 20).encode())
    (folder / "current.csv").write_bytes(table("current (kn)", _stream, 60).encode())


if __name__ == "__main__":
    write_predictions(Path(__file__).parent, datetime(2027, 1, 10, tzinfo=UTC), 22)
