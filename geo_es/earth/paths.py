"""Paths between two areas, as arrays."""

from dataclasses import dataclass
from typing import Self

from geo_es.arrays import Array, Columns
from geo_es.earth.area import Areas
from geo_es.earth.geodesic import inverse


@dataclass(frozen=True)
class Paths(Columns):
    a: Areas
    b: Areas
    distance_km: Array
    bearing_deg: Array
    back_bearing_deg: Array

    @classmethod
    def between(cls, a: Areas, b: Areas) -> Self:
        return cls(a, b, *inverse(a.lat_deg, a.lon_deg, b.lat_deg, b.lon_deg))
