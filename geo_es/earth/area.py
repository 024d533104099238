"""Where a station may be: a box of latitude and longitude, which has no size for exact coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from geo_es.arrays import Array, Columns
from geo_es.earth.geodesic import km_per_degree


class Area(NamedTuple):
    lat_deg: float
    lon_deg: float
    half_lat_deg: float = 0.0
    half_lon_deg: float = 0.0


@dataclass(frozen=True)
class Areas(Columns):
    """Many areas. A NaN latitude marks one that could not be read."""

    lat_deg: Array
    lon_deg: Array
    half_lat_deg: Array
    half_lon_deg: Array

    @classmethod
    def of(cls, areas: Sequence[Area]) -> Self:
        return cls(*np.array(areas, dtype=float).reshape(-1, 4).T)

    def area(self, row: int) -> Area:
        return Area(*(float(column[row]) for column in vars(self).values()))

    def half_size_km(self) -> tuple[Array, Array]:
        """Return half the height and half the width, through the centre."""
        north_km, east_km = km_per_degree(self.lat_deg)
        return self.half_lat_deg * north_km, self.half_lon_deg * east_km

    def position(self, north: Array, east: Array) -> tuple[Array, Array]:
        """Return the points at `north` and `east`, from -1 to 1 across the box; areas on the last axis."""
        return self.lat_deg + north * self.half_lat_deg, self.lon_deg + east * self.half_lon_deg
