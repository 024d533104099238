"""Times as seconds since 1970 UTC, and how they are written."""

import math
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array

DAY_S = 86_400


class Moment(NamedTuple):
    """`time_s` is NaN with no date, and midnight where there is a date but no time of day."""

    time_s: float
    has_clock: bool


UNDATED = Moment(math.nan, False)


def iso_utc(time_s: float, has_clock: bool = True) -> str:
    # Not fromtimestamp: on Windows that fails before 1970.
    time = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=time_s)
    return time.strftime("%Y-%m-%dT%H:%M:%SZ" if has_clock else "%Y-%m-%d")


def to_the_minute(time_utc: str | None) -> str:
    """Return an ISO time as people write it, '2024-06-15 14:30'. A bare date stays one, and None is empty."""
    return (time_utc or "")[:16].replace("T", " ")


def moment_text(time_s: float, has_clock: bool = True) -> str:
    """Return a time as it would be typed; empty for NaN."""
    return "" if math.isnan(time_s) else to_the_minute(iso_utc(time_s, has_clock))


def month_and_hour(time_s: Array) -> tuple[Array, Array]:
    """Return each time's month, from 1, and its hour of the UTC day, with the fraction."""
    months_since_1970 = time_s.astype(np.int64).astype("datetime64[s]").astype("datetime64[M]").astype(int)
    return months_since_1970 % 12 + 1, time_s % DAY_S / 3600


def nearest_time_s(time_of_day_s: float, now_s: float) -> float:
    """Date a bare time of day: a period that began at 23:59:45 is decoded on the next day."""
    return time_of_day_s + DAY_S * round((now_s - time_of_day_s) / DAY_S)
