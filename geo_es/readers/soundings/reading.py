"""The record that every sounding reader yields."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from geo_es.arrays import Array, Columns
from geo_es.earth.geodesic import wrap_deg
from geo_es.errors import quote
from geo_es.readers.batch import BadRecord, parsed_or
from geo_es.readers.values.numbers import parse_number
from geo_es.readers.values.times import parse_moment

NO_ES_COLUMN = "this file has no Es column"
NOTHING_SCALED = "nothing at all was scaled, so the sounding does not show that there was no Es"
ES_COLUMNS = {"foes": "foEs", "hes": "h'Es", "fbes": "fbEs"}
_MISSING_WORDS = frozenset(("", "na", "n/a", "#n/a", "nan", "null", "none", "noes", "missing", "?"))
_MISSING_FROM = 999.0  # SAO writes 999.9 or 9999


class Site(NamedTuple):
    """An ionosonde as a file gives it: a code or name, and the header's position if there is one.

    `serial` is a Digisonde's own number, which is often the digits of its code.
    """

    code: str
    name: str = ""
    lat_deg: float = math.nan
    lon_deg: float = math.nan
    serial: str = ""


class Reading(NamedTuple):
    """One sounding. Values that were not scaled are NaN; all NaN means that it looked and saw no Es."""

    record: int
    site: Site
    time_s: float
    foes_mhz: float
    height_km: float = math.nan
    fbes_mhz: float = math.nan
    qualifier: str = ""
    ftes_mhz: float = math.nan
    from_giro: bool = False


@dataclass(frozen=True)
class ReadingBlock(Columns):
    """The fields of Reading, as arrays."""

    record: Array
    site: Array
    time_s: Array
    foes_mhz: Array
    height_km: Array
    fbes_mhz: Array
    qualifier: Array
    ftes_mhz: Array
    from_giro: Array

    @classmethod
    def of(cls, readings: list[Reading]) -> Self:
        dtypes = (int, object, float, float, float, float, object, float, bool)
        columns = zip(zip(*readings, strict=True), dtypes, strict=True)
        return cls(*(np.fromiter(column, dtype, len(readings)) for column, dtype in columns))


def scaled_value(text: str, what: str, per_unit: float = 1) -> float:
    """Return a characteristic, or NaN for any of the marks that mean it is missing."""
    if text.replace(" ", "").lower().strip("-–_./*") in _MISSING_WORDS:
        return math.nan
    number = parse_number(text, what)
    is_all_nines = number >= _MISSING_FROM and number in (999, 999.9, 9999)
    return number / per_unit if 0 < number / per_unit < _MISSING_FROM and not is_all_nines else math.nan


def qualifier_letter(letters: str) -> str:
    """Return the URSI qualifying letter, the first of the two."""
    return letters[0].upper() if letters[:1].isalpha() and len(letters) <= 2 else ""


def missing_value_reason(letter: str) -> str:
    """Say why a foEs that is only this URSI letter tells nothing. G and E say that there was no Es."""
    causes = {"B": "absorption", "C": "a fault of the ionosonde", "S": "interference"}
    if letter in ("", "G", "E"):
        return ""
    return f"foEs could not be scaled, because of {causes.get(letter, f'what URSI letter {letter} stands for')}"


def reaches_top_of_sweep(foes_mhz: float, stop_mhz: float, step_mhz: float) -> bool:
    """Autoscaling sets no letter for a trace that runs off the ionogram, but the sweep shows it."""
    return stop_mhz > 0 and abs(foes_mhz - stop_mhz) <= step_mhz + 0.0005


def site_at(code: str, name: str, lat: str, lon: str) -> Site:
    lat_deg, lon_deg = (parsed_or(math.nan, parse_number, angle, "an angle") for angle in (lat, lon))
    on_earth = abs(lat_deg) <= 90 and abs(lon_deg) <= 360
    return Site(code, name, lat_deg, round(wrap_deg(lon_deg), 6)) if on_earth else Site(code, name)


def sounding_time_s(date: str, clock: str = "") -> float:
    moment = parse_moment(date, clock)
    if not moment.has_clock:
        raise BadRecord(f"time {quote(date)} needs both a date and a time of day")
    return moment.time_s


def digisonde_row(number: int, site: Site, columns: list[str], cells: list[str], clock: str = "") -> Reading:
    """Read a row of GIRO's or SAO Explorer's. The date is first, and a column "qd" qualifies the one before it."""
    if "foes" not in columns:
        raise BadRecord(NO_ES_COLUMN)
    row, time_s = dict(zip(columns, cells, strict=True)), sounding_time_s(cells[0], clock)
    foes_mhz, height_km, fbes_mhz = (scaled_value(row.get(name, ""), what) for name, what in ES_COLUMNS.items())
    after_foes = columns.index("foes") + 1
    letters = cells[after_foes] if columns[after_foes : after_foes + 1] == ["qd"] else ""
    return Reading(number, site, time_s, foes_mhz, height_km, fbes_mhz, qualifier_letter(letters))
