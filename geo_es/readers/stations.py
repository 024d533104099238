"""The station list that ships with geo-es."""

import csv
from functools import cache
from typing import NamedTuple

from geo_es.bundled import bundled_file


class Ionosonde(NamedTuple):
    code: str
    name: str
    lat_deg: float
    lon_deg: float
    gyro_mhz: float | None = None
    status: str = "unknown"
    years: str = ""
    network: str = ""
    last_report: str = ""
    doubt: str = ""

    def ran_in(self, year: int | None) -> bool | None:
        """Say whether it was running in a year, or is today if the year is None. None means not known."""
        if self.status == "unknown":
            return None
        if year is None or not self.years:
            return self.status == "running"
        for span in self.years.split():
            first, dash, last = span.partition("-")
            if int(first or 0) <= year <= int((last or year) if dash else first):
                return True
        return False


class Beacon(NamedTuple):
    callsign: str
    freq_mhz: float
    locator: str
    place: str = ""
    status: str = "unknown"
    as_of: str = ""
    doubt: str = ""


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
            *(row[column] for column in ("status", "years", "network", "last_report", "doubt")),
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
            *(row[column] for column in ("locator", "name", "status", "as_of", "doubt")),
        )
        for row in station_rows()
        if row["kind"] == "beacon"
    )
