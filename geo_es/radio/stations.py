"""Ionosondes and beacons."""

import math
from enum import StrEnum, auto
from typing import NamedTuple

from geo_es.radio.times import iso_utc

# A beacon's, from the likeliest to be on the air.
STATUSES = ("operational", "testing", "unknown", "uncertain", "planned", "off")
# Es comes once a year, so a beacon that was heard within a year counts as on the air.
HEARD_LATELY_S = 366 * 86_400.0
# Listed far from where their site's other codes are, and so probably wrongly.
_MISPLACED_CODES = ("LM42B",)
# A year before the station list's latest evidence.
_LONG_UNSEEN_BEFORE = "2025-11-07"


class FetchState(StrEnum):
    """What came of asking a service for an ionosonde's data."""

    OK = auto()
    NO_DATA = auto()
    FAILED = auto()


class Ionosonde(NamedTuple):
    """`years` are those of operation and `data_years` those of public data. Codes that share a `site` are one place.

    `last_data` is the day of its last known public data, or only the year, or empty if none is known.
    """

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
    data_years: str = ""
    site: str = ""
    bom_number: str = ""
    bom_folder: str = ""
    last_data: str = ""

    def ran_in(self, year: int | None) -> bool | None:
        """Say whether it was running in a year, or is today if the year is None. None means not known."""
        if year is None:
            return None if self.status == "unknown" else self.status == "running"
        if self.is_silent_in(year):
            return False
        if _within(self.years.removeprefix("by"), year) or self.has_data_in(year):
            return True
        # A first year that is only "by" leaves the years before it open, and so does the start of an archive.
        return False if self.years and not self.years.startswith("by") else None

    def is_counted_on(self, time_s: float = math.nan) -> bool:
        """Say whether data can be expected for a time, or for today: not after the last of one that is long unseen."""
        if not self.last_data or self.last_data >= _LONG_UNSEEN_BEFORE:
            return True
        return not math.isnan(time_s) and iso_utc(time_s)[: len(self.last_data)] <= self.last_data

    def has_data_in(self, year: int) -> bool:
        return _within(self.data_years, year)

    def is_silent_in(self, year: int) -> bool:
        """Say whether a year comes after the last that anything is known of."""
        last = self.data_years.rpartition("-")[2]
        return bool(last) and year > int(last)


def _within(spans: str, year: int) -> bool:
    """`spans` is such as '1961-1972 1994-' or '1985'."""
    for span in spans.split():
        first, dash, last = span.partition("-")
        if int(first) <= year <= int((last or year) if dash else first):
            return True
    return False


class Beacon(NamedTuple):
    """`is_rough` says that the locator is only that of its town's centre."""

    callsign: str
    freq_mhz: float
    locator: str
    place: str = ""
    status: str = "unknown"
    as_of: str = ""
    doubt: str = ""
    is_rough: bool = False


def code_for_year(at_one_site: list[Ionosonde], year: int | None) -> Ionosonde:
    """Of a site's codes, prefer one that ran; then one that is not misplaced; one with data then; the livelier."""

    def merit(station: Ionosonde) -> tuple[object, ...]:
        running = station.ran_in(year)
        has_data = bool(year and station.has_data_in(year)) and "GIRO" in station.network
        is_placed = station.code not in _MISPLACED_CODES
        return running is True, running is None, is_placed, has_data, station.last_report, bool(station.years)

    return max(at_one_site, key=merit)
