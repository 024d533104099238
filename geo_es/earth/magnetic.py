"""The Earth's magnetic field, as of 2025. scripts/build_odds_tables.py makes the map of dip."""

import json
from functools import cache
from pathlib import Path

import numpy as np

from geo_es.arrays import Array, Numbers
from geo_es.earth.geodesic import unit_vector, wrap_deg

# Where the axis of IGRF's dipole meets the northern hemisphere.
_POLE_LAT_DEG, _POLE_LON_DEG = 80.8, -72.8


def dip_deg(lat_deg: Numbers, lon_deg: Numbers) -> Array:
    """Return the field's inclination 300 km up: positive north of the magnetic equator."""
    step_deg, grid = _dip_map()
    row, column = np.add(lat_deg, 90) / step_deg, (wrap_deg(lon_deg) + 180) / step_deg
    south = np.minimum(np.floor(row), grid.shape[0] - 2).astype(int)
    west = np.minimum(np.floor(column), grid.shape[1] - 2).astype(int)
    northwards, eastwards = row - south, column - west
    below = grid[south, west] * (1 - eastwards) + grid[south, west + 1] * eastwards
    above = grid[south + 1, west] * (1 - eastwards) + grid[south + 1, west + 1] * eastwards
    return below * (1 - northwards) + above * northwards


def geomagnetic_lat_deg(lat_deg: Numbers, lon_deg: Numbers) -> Array:
    sine = np.tensordot(unit_vector(_POLE_LAT_DEG, _POLE_LON_DEG), unit_vector(lat_deg, lon_deg), axes=1)
    return np.degrees(np.arcsin(sine.clip(-1, 1)))


@cache
def _dip_map() -> tuple[float, Array]:
    content = json.loads(Path(__file__).with_name("dip_map.json").read_bytes())
    return content["step_deg"], np.array(content["dip_deg"])
