"""The station list that ships with geo-es."""

import csv
import math
from functools import cache

from geo_es.bundled import bundled_file
from geo_es.radio.stations import Beacon, Ionosonde


@cache
def station_rows() -> tuple[dict[str, str], ...]:
    with bundled_file("stations.csv").open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))


@cache
def ionosondes() -> tuple[Ionosonde, ...]:
    return tuple(
        Ionosonde(
            row["code"],
            row["name"],
            float(row["lat_deg"]),
            float(row["lon_deg"]),
            float(row["gyro_mhz"]),
            *(row[column] for column in Ionosonde._fields[5:]),
        )
        for row in station_rows()
        if row["kind"] == "ionosonde"
    )


@cache
def beacons() -> tuple[Beacon, ...]:
    return tuple(
        Beacon(
            row["code"],
            float(row["freq_mhz"]),
            row["locator"],
            row["name"],
            row["status"],
            row["as_of"],
            row["doubt"],
        )
        for row in station_rows()
        if row["kind"] == "beacon"
    )


def doubt_km(code: str) -> float:
    """Return how far out a doubtful station's position may be; infinity if that is not known."""
    return max(
        (float(row["doubt_km"] or "inf") for row in station_rows() if row["code"] == code and row["doubt"]),
        default=math.inf,
    )
