"""Defaults, thresholds and the range of every number that a user gives."""

from typing import NamedTuple

from geo_es.errors import InputError, quote

DEFAULT_HEIGHT_KM = 100.0
DEFAULT_MAX_GAP_MIN = 30.0
DEFAULT_WATCH_COUNT = 8
USUAL_HEIGHTS_KM = (90.0, 100.0, 110.0, 120.0, 130.0)
SHORTEST_ES_KM = 400.0
# The top of the widest ionosonde sweeps; Harrison reports Es beyond it as rare.
HIGHEST_LIKELY_FOES_MHZ = 30.0


class Quantity(NamedTuple):
    name: str
    unit: str
    lowest: float
    highest: float

    def check(self, value: float | str) -> float:
        """Return the value as a float, or raise InputError. Text may have a decimal comma."""
        try:
            number = float(value.replace(",", ".") if isinstance(value, str) else value)
        except (TypeError, ValueError, OverflowError):
            number = float("nan")
        if not self.lowest <= number <= self.highest:
            span = f"{self.lowest:g} to {self.highest:g} {self.unit}".rstrip()
            raise InputError(f"{self.name} must be a number from {span}, not {quote(value)}")
        return number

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
