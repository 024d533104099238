"""Geodesics on WGS-84, for one path or millions.

Bearings are degrees clockwise from true north, from 0 up to 360. Longitudes returned lie within ±180.
geographiclib and pyproj run the same algorithm (Karney 2013). pyproj is far faster per path but slow
to import, so a handful of paths go to geographiclib.
"""

from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from geographiclib.geodesic import Geodesic

from geo_es.arrays import Array, Numbers

MEAN_RADIUS_KM = 6371.0
# Beyond this length a small move of either end swings the shortest route round the globe.
ANTIPODAL_KM = 19_950.0

_WGS84 = Geodesic.WGS84
_EQUATORIAL_RADIUS_KM = _WGS84.a / 1000
_ECCENTRICITY_SQUARED = _WGS84.f * (2 - _WGS84.f)
_FEW_PATHS = 32
# A path is worked out again at each change of height or frequency, and most of its geodesics stay the same.
_remembered_inverse, _remembered_direct = (lru_cache(maxsize=512)(solve) for solve in (_WGS84.Inverse, _WGS84.Direct))


class Course(NamedTuple):
    distance_km: Array
    bearing_deg: Array
    back_bearing_deg: Array


class Waypoint(NamedTuple):
    lat_deg: Array
    lon_deg: Array
    heading_deg: Array


def inverse(lat1_deg: Numbers, lon1_deg: Numbers, lat2_deg: Numbers, lon2_deg: Numbers) -> Course:
    """Return the shortest route from point 1 to point 2; the back bearing is taken at point 2."""
    lat1, lon1, lat2, lon2 = np.broadcast_arrays(lat1_deg, lon1_deg, lat2_deg, lon2_deg)
    if lat1.size <= _FEW_PATHS:
        start, end, metres = _one_by_one(_remembered_inverse, ("azi1", "azi2", "s12"), lat1, lon1, lat2, lon2)
    else:
        start, end, metres = _geod().inv(lon1, lat1, lon2, lat2, return_back_azimuth=False)
    return Course(metres / 1000, _bearing(start), _bearing(end - 180))


def forward(lat_deg: Numbers, lon_deg: Numbers, bearing_deg: Numbers, distance_km: Numbers) -> Waypoint:
    """Return the point reached along a geodesic, and the direction of travel there."""
    lat, lon, bearing, metres = np.broadcast_arrays(lat_deg, lon_deg, bearing_deg, distance_km * 1000)
    if lat.size <= _FEW_PATHS:
        lat2, lon2, heading = _one_by_one(_remembered_direct, ("lat2", "lon2", "azi2"), lat, lon, bearing, metres)
    else:
        lon2, lat2, heading = _geod().fwd(lon, lat, bearing, metres, return_back_azimuth=False)
    return Waypoint(lat2, lon2, _bearing(heading))


def wrap_deg(angle_deg: Numbers) -> Any:
    """Return the same angle or longitude, from -180 up to 180."""
    return (angle_deg + 180) % 360 - 180


def km_per_degree(lat_deg: Array) -> tuple[Array, Array]:
    """Return the length of one degree northwards and of one degree eastwards."""
    cos_squared = np.cos(np.radians(lat_deg)) ** 2
    squeeze = 1 - _ECCENTRICITY_SQUARED * (1 - cos_squared)
    across_km = np.radians(_EQUATORIAL_RADIUS_KM) / np.sqrt(squeeze)
    return across_km * (1 - _ECCENTRICITY_SQUARED) / squeeze, across_km * np.sqrt(cos_squared)


def unit_vector(lat_deg: Numbers, lon_deg: Numbers) -> Array:
    """Return the local vertical, with x, y and z on the first axis."""
    lat, lon = np.radians(lat_deg), np.radians(lon_deg)
    cos_lat = np.cos(lat)
    return np.array(np.broadcast_arrays(cos_lat * np.cos(lon), cos_lat * np.sin(lon), np.sin(lat)))


def earth_centred_km(lat_deg: Numbers, lon_deg: Numbers) -> Array:
    """Return x, y and z on the first axis. A chord between two such points never exceeds the geodesic."""
    vector = unit_vector(lat_deg, lon_deg)
    vector *= _EQUATORIAL_RADIUS_KM / np.sqrt(1 - _ECCENTRICITY_SQUARED * vector[2] ** 2)
    vector[2] *= 1 - _ECCENTRICITY_SQUARED
    return vector


def along_and_across_km(distance_km: Numbers, off_course_deg: Numbers) -> tuple[Array, Array]:
    """Split the way to a point into a leg along a course and one square to it, on a sphere."""
    arc, angle = distance_km / MEAN_RADIUS_KM, np.radians(off_course_deg)
    along = np.arctan2(np.sin(arc) * np.cos(angle), np.cos(arc))
    return along * MEAN_RADIUS_KM, np.arcsin(np.sin(arc) * np.sin(angle)) * MEAN_RADIUS_KM


def _bearing(azimuth_deg: Array) -> Array:
    # Arithmetic on the masks is faster than % or np.where. A tiny negative angle rounds up to 360, which is 0.
    turned = azimuth_deg + 360.0 * (azimuth_deg < 0)
    return turned * (turned < 360)


def _one_by_one(solve: Any, keys: tuple[str, ...], *arguments: Array) -> list[Array]:
    answers = [solve(*map(float, row)) for row in zip(*(a.flat for a in arguments), strict=True)]
    return [np.array([answer[key] for answer in answers]).reshape(arguments[0].shape) for key in keys]


@cache
def _geod() -> Any:
    from pyproj import Geod

    return Geod(ellps="WGS84")
