"""From points on an ionogram's picture to frequencies, heights and angles. Pixels count from the top left."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

from geo_es.errors import InputError
from geo_es.model import limits
from geo_es.model.plane import foes_from_top_mhz

Pixel = tuple[float, float]
Tick = tuple[float, float]  # its pixel along the axis, and its label

_LEAST_SPAN_PX = 20
# These three are shares: of the span of the ticks, of the way from the first tick to the edge, and of a height.
_TICK_TOLERANCE = 0.03
_EDGE_TOLERANCE = 0.015
_MULTIPLE_TOLERANCE = 0.05


@dataclass(frozen=True)
class Axis:
    """`ticks` are in the order of their pixels. The outer two set the scale, and any between them check it."""

    ticks: tuple[Tick, ...]
    is_log: bool = False

    @classmethod
    def through(cls, ticks: Sequence[Tick], is_log: bool | None = None) -> Self:
        """Return the axis that fits the ticks, or raise InputError. A third tick tells linear from logarithmic."""
        ordered = tuple(sorted(ticks))
        if len(ordered) < (3 if is_log is None else 2) or not ordered[-1][0] - ordered[0][0] >= _LEAST_SPAN_PX:
            raise InputError("the marks are too few, or too close together")
        labels = [label for _, label in ordered]
        if not (all(a < b for a, b in pairwise(labels)) or all(a > b for a, b in pairwise(labels))):
            raise InputError("the numbers must differ, and be in order along the axis")
        if is_log and min(labels) <= 0:
            raise InputError("a logarithmic axis has no 0")
        scales = [is_log] if is_log is not None else [False, True] if min(labels) > 0 else [False]
        best = min((cls(ordered, scale) for scale in scales), key=cls._misfit)
        if best._misfit() > _TICK_TOLERANCE:
            raise InputError("the numbers fit neither a linear nor a logarithmic axis")
        return best

    def value_at(self, px: float) -> float:
        (first_px, first), (last_px, last) = self.ticks[0], self.ticks[-1]
        share = (px - first_px) / (last_px - first_px)
        try:
            return first * (last / first) ** share if self.is_log else first + share * (last - first)
        except OverflowError:
            return math.inf

    def px_of(self, value: float) -> float:
        (first_px, first), (last_px, last) = self.ticks[0], self.ticks[-1]
        share = math.log(value / first, last / first) if self.is_log else (value - first) / (last - first)
        return first_px + share * (last_px - first_px)

    def _misfit(self) -> float:
        return max(abs(self.px_of(label) - px) for px, label in self.ticks) / (self.ticks[-1][0] - self.ticks[0][0])


@dataclass(frozen=True)
class Calibration:
    """`edge_px` is where the sweep ends. A trace that reaches it may go on beyond."""

    frequency: Axis
    height: Axis
    edge_px: float


@dataclass(frozen=True)
class TraceReading:
    """What the end of an Es trace shows.

    Attributes:
        foes_mhz: None if only ftEs was read, and the gyrofrequency is not known.
        ftes_mhz: None if the ordinary wave's own trace was read.
        height_km: h'Es.
        is_lower_bound: The trace reaches the end of the sweep.
        echo: A higher echo, if one was picked.
    """

    foes_mhz: float | None
    ftes_mhz: float | None
    height_km: float
    is_lower_bound: bool
    echo: "Echo | None" = None


@dataclass(frozen=True)
class Echo:
    """`angle_deg` is from overhead. At a whole `multiple` of h'Es it may have bounced instead, and come from above."""

    range_km: float
    angle_deg: float
    multiple: int | None


def read_trace_end(axes: Calibration, end: Pixel, *, is_ordinary: bool, gyro_mhz: float | None) -> TraceReading:
    """Raise InputError for a point where no Es trace can end."""
    x_px, y_px = end
    margin_px = _EDGE_TOLERANCE * (axes.edge_px - axes.frequency.ticks[0][0])
    top_mhz, height_km = axes.frequency.value_at(min(x_px, axes.edge_px)), axes.height.value_at(y_px)
    ordinary_mhz = top_mhz if is_ordinary else float(foes_from_top_mhz(top_mhz, gyro_mhz or 0))
    if x_px > axes.edge_px + 2 * margin_px or not limits.FOES.lowest <= ordinary_mhz <= top_mhz <= limits.FOES.highest:
        raise InputError("that point is outside the sweep")
    if not limits.HEIGHT.lowest <= height_km <= limits.HEIGHT.highest:
        raise InputError(f"that point is at {height_km:.0f} km, but Es lies at about 90 to 130 km")
    return TraceReading(
        round(ordinary_mhz, 2) if is_ordinary or gyro_mhz is not None else None,
        None if is_ordinary else round(top_mhz, 2),
        round(height_km, 1),
        x_px >= axes.edge_px - margin_px,
    )


def oblique_echo(range_km: float, layer_km: float) -> Echo:
    """An echo from the side plots too high. Over a flat Earth, the cosine of its angle is height over range."""
    if not layer_km < range_km < math.inf:
        raise InputError("that echo is not above the Es trace")
    times = range_km / layer_km
    is_multiple = round(times) > 1 and abs(times / round(times) - 1) <= _MULTIPLE_TOLERANCE
    return Echo(round(range_km, 1), round(math.degrees(math.acos(1 / times)), 1), round(times) if is_multiple else None)
