"""Reflection from a thin, plane Es layer over a spherical Earth.

Equation numbers are those of Roger Harrison VK2ZRH, "On sporadic E VHF propagation and solving a
mystery about maximum usable frequencies", Part 1. There is no tropospheric refraction.
"""

import numpy as np

from geo_es.arrays import Array, Numbers
from geo_es.earth.geodesic import MEAN_RADIUS_KM as R


def elevation_deg(hop_km: Numbers, height_km: Numbers) -> Array:
    """Return the ray's elevation at the ground (eq. 2.1 and 2.2, inverted); negative past the longest hop."""
    half_arc = hop_km / (2 * R)
    return np.degrees(np.arctan2((R + height_km) * np.cos(half_arc) - R, (R + height_km) * np.sin(half_arc)))


def incidence_deg(elevation_deg: Numbers, height_km: Numbers) -> Array:
    """Return the angle between the ray and the vertical at the layer (eq. 2.1)."""
    return np.degrees(np.arcsin(R / (R + height_km) * np.cos(np.radians(elevation_deg))))


def grazing_deg(hop_km: Numbers, height_km: Numbers) -> Array:
    """Return the angle between the ray and the layer, the article's b."""
    return elevation_deg(hop_km, height_km) + np.degrees(hop_km / (2 * R))


def hop_distance_km(elevation_deg: Numbers, height_km: Numbers) -> Array:
    """Return the ground length of one hop (eq. 2.2)."""
    return 2 * R * np.radians(90 - elevation_deg - incidence_deg(elevation_deg, height_km))


def m_factor(elevation_deg: Numbers, height_km: Numbers) -> Array:
    """Return MUF / foEs (eq. 2.6)."""
    return 1 / np.cos(np.radians(incidence_deg(elevation_deg, height_km)))


def longest_hop_km(height_km: Numbers) -> Array:
    return hop_distance_km(0.0, height_km)


def longest_hop_muf_mhz(foes_mhz: Numbers, height_km: Numbers) -> Array:
    """Return the highest MUF of any path through a cloud. This is not the MUF of a given path."""
    return foes_mhz * m_factor(0.0, height_km)


def approximate_longest_hop_km(height_km: Numbers) -> Array:
    """Return eq. 1.2, which overstates `longest_hop_km` by under 1%. Only Table 1 uses it."""
    return np.sqrt(8 * R * height_km)


def approximate_longest_hop_muf_mhz(foes_mhz: Numbers, height_km: Numbers) -> Array:
    """Return eq. 1.3, which overstates `longest_hop_muf_mhz` by under 1%. Only Table 1 uses it."""
    return foes_mhz * np.sqrt(1 + R / (2 * height_km))


def fewest_hops(distance_km: Numbers, height_km: Numbers) -> Array:
    """Return the fewest equal hops that keep the elevation at or above 0°."""
    return np.maximum(1, np.ceil(distance_km / longest_hop_km(height_km))).astype(int)


def lowest_height_km(hop_km: Numbers) -> Array:
    """Return the lowest layer that spans a hop."""
    return R / np.cos(hop_km / (2 * R)) - R


def ray_height_km(ground_km: Numbers, hop_km: Numbers, height_km: Numbers) -> Array:
    """Return the ray's height above a point `ground_km` along a path of equal hops."""
    from_ground_km = hop_km / 2 - np.abs(ground_km % hop_km - hop_km / 2)
    elevation = np.radians(elevation_deg(hop_km, height_km))
    return R * np.cos(elevation) / np.cos(elevation + from_ground_km / R) - R


def skip_distance_km(freq_mhz: Numbers, foes_mhz: Numbers, height_km: Numbers) -> Array:
    """Return the shortest hop that carries a frequency: 0 up to foEs, and NaN if no hop does."""
    sin_incidence = np.sqrt(1 - np.minimum(1, foes_mhz / freq_mhz) ** 2)
    cos_elevation = sin_incidence * (R + height_km) / R
    elevation = np.arccos(np.where(cos_elevation <= 1, cos_elevation, np.nan))
    return hop_distance_km(np.degrees(elevation), height_km)


def foes_from_top_mhz(ftes_mhz: Numbers, gyro_mhz: Numbers) -> Numbers:
    """Return foEs from the top frequency of the trace, taken to be the extraordinary ray's."""
    return ftes_mhz - gyro_mhz / 2
