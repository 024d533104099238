"""Defaults, thresholds and the range of every number that a user gives."""

import math
import re
import string
import unicodedata
from typing import NamedTuple

from geo_es.errors import InputError, quote

DEFAULT_HEIGHT_KM = 100.0
DEFAULT_MAX_GAP_MIN = 30.0
DEFAULT_WATCH_COUNT = 8
USUAL_HEIGHTS_KM = (90.0, 100.0, 110.0, 120.0, 130.0)
SHORTEST_ES_KM = 400.0
# A station this close shares our cloud: its paths and ours reflect within 100 km of each other.
NEARBY_KM = 200.0
# The top of the widest ionosonde sweeps; Harrison reports Es beyond it as rare.
HIGHEST_LIKELY_FOES_MHZ = 30.0

_GROUPED_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, '’]\d{3})+(\.\d+)?")
# How many of each spelling make one of the unit.
_UNIT_SPELLINGS: dict[str, dict[str, float]] = {
    "km": {"km": 1, "kms": 1, "m": 1000, "mi": 1 / 1.609344, "miles": 1 / 1.609344},
    "MHz": {"mhz": 1, "khz": 1e3, "hz": 1e6},
    "degrees": {"degrees": 1, "degree": 1, "deg": 1, "°": 1},
    "minutes": {"minutes": 1, "minute": 1, "mins": 1, "min": 1, "h": 1 / 60, "hour": 1 / 60, "hours": 1 / 60, "s": 60},
}


class Quantity(NamedTuple):
    name: str
    unit: str
    lowest: float
    highest: float

    def check(self, value: float | str) -> float:
        """Return the value as a float, or raise InputError. Text may have its unit, and a decimal comma."""
        try:
            number = self._read(value) if isinstance(value, str) else float(value)
        except (TypeError, ValueError, OverflowError):
            number = float("nan")
        if not self.lowest <= number <= self.highest:
            span = f"{self.lowest:g} to {self.highest:g} {self.unit}".rstrip()
            raise InputError(f"{self.name} must be a number from {span}, not {quote(value)}")
        return number

    def _read(self, text: str) -> float:
        plain = unicodedata.normalize("NFKC", text).strip().lower()
        digits = plain.rstrip(string.ascii_lowercase + "°")
        per_unit = _UNIT_SPELLINGS.get(self.unit, {}).get(plain[len(digits) :], math.nan) if digits != plain else 1
        digits = digits.strip()
        if _GROUPED_THOUSANDS.fullmatch(digits):
            grouped = float(re.sub(r"[, '’]", "", digits)) / per_unit
            # "1,500" is a distance of 1500 km, but "9,400" is a foEs of 9.4 MHz.
            if self.lowest <= grouped <= self.highest:
                return grouped
        return float(digits.replace(",", ".")) / per_unit

    def optional(self, value: float | str | None) -> float | None:
        return None if value is None else self.check(value)

    def whole(self, value: float | str) -> int:
        number = self.check(value)
        if not number.is_integer():
            raise InputError(f"{self.name} must be a whole number, not {quote(value)}")
        return int(number)


HEIGHT = Quantity("Es height", "km", 60, 200)
FREQUENCY = Quantity("frequency", "MHz", 1, 1000)
FOES = Quantity("foEs", "MHz", 0.1, 100)
FTES = FOES._replace(name="ftEs")
GYRO = Quantity("gyrofrequency", "MHz", 0, 2)
DISTANCE = Quantity("distance", "km", 0.001, 20_004)
ELEVATION = Quantity("elevation", "degrees", 0, 90)
CHORD = Quantity("chord", "km", 0, 500)
HOPS = Quantity("hops", "", 1, 20)
MAX_GAP = Quantity("time gap", "minutes", 0, 1440)
PLAN_HOPS = Quantity("hops", "", 1, 2)
WATCH_COUNT = Quantity("watch list size", "", 1, 100)
MONTH = Quantity("month", "", 1, 12)
HORIZON = Quantity("horizon", "degrees", 0, 45)
PORT = Quantity("port", "", 1, 65_535)
