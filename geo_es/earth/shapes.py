"""Lines and outlines for maps, as arrays of (longitude, latitude) rows.

Longitudes are unrolled: they run on past ±180° rather than jump, so a shape stays in one piece.
"""

import numpy as np

from geo_es.arrays import Array, Numbers
from geo_es.earth.area import Area
from geo_es.earth.geodesic import forward, inverse

_LINE_STEP_KM = 25.0
_POLAR_FROM_DEG, _POLAR_STEPS_PER_EDGE = 85, 16
_NEAREST_POLE_DEG = 89.999


def unrolled(lat_deg: Array, lon_deg: Array) -> Array:
    return np.stack([np.unwrap(lon_deg, period=360), lat_deg], axis=-1)


def geodesic_line(start: Area, end: Area) -> Array:
    course = inverse(start.lat_deg, start.lon_deg, end.lat_deg, end.lon_deg)
    steps_km = np.linspace(0, course.distance_km, 33 + int(course.distance_km / _LINE_STEP_KM))
    points = forward(start.lat_deg, start.lon_deg, course.bearing_deg, steps_km)
    return unrolled(points.lat_deg, points.lon_deg)


def range_ring(lat_deg: float, lon_deg: float, radius_km: float, sides: int = 48) -> Array:
    """Return the closed outline of all points within a distance, anticlockwise."""
    return outline_around(lat_deg, lon_deg, np.linspace(360, 0, sides + 1), radius_km)


def outline_around(lat_deg: float, lon_deg: float, bearing_deg: Array, distance_km: Numbers) -> Array:
    """Return the closed outline through points given by bearing and distance from a centre."""
    points = forward(lat_deg, lon_deg, bearing_deg, distance_km)
    outline = unrolled(points.lat_deg, points.lon_deg)
    if abs(outline[-1, 0] - outline[0, 0]) > 180:
        outline = _closed_over_pole(outline)
    return np.vstack([outline, outline[0]]) if np.any(outline[0] != outline[-1]) else outline


def _closed_over_pole(outline: Array) -> Array:
    """Close an outline that goes round a pole along the map's top or bottom edge.

    It is restarted at ±180°, where it is nearest the pole, so that cutting it there leaves it in one piece.
    """
    turn_deg, pole_deg = np.copysign(360, outline[-1, 0] - outline[0, 0]), np.copysign(90, outline[0, 1])
    outline = np.clip(outline, (-np.inf, -_NEAREST_POLE_DEG), (np.inf, _NEAREST_POLE_DEG))  # or it touches itself
    sheet = np.floor((outline[:, 0] + 180) / 360)
    before = np.flatnonzero(np.diff(sheet))
    edge_deg = 360 * np.maximum(sheet[before], sheet[before + 1]) - 180
    step = outline[before + 1] - outline[before]
    crossings = outline[before] + step * ((edge_deg - outline[before, 0]) / step[:, 0])[:, None]
    nearest = np.abs(crossings[:, 1]).argmax()
    start, after = np.array([edge_deg[nearest], crossings[nearest, 1]]), before[nearest] + 1
    one_turn = np.array([turn_deg, 0])
    restarted = np.vstack([start, outline[after:], outline[1:after] + one_turn, start + one_turn])
    restarted[:, 0] -= start[0] + turn_deg / 2
    return np.vstack([restarted, [turn_deg / 2, pole_deg], [-turn_deg / 2, pole_deg]])


def box_outline(area: Area) -> Array:
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    return corners * (area.half_lon_deg, area.half_lat_deg) + (area.lon_deg, area.lat_deg)


def hull_outline(lat_deg: float, lon_deg: float, points_lat_deg: Array, points_lon_deg: Array) -> Array:
    """Return the convex outline of points that lie round a centre."""
    course = inverse(lat_deg, lon_deg, points_lat_deg.ravel(), points_lon_deg.ravel())
    points = np.unique(course.distance_km * np.exp(-1j * np.radians(course.bearing_deg)))

    def half_hull(ordered: Array) -> list[complex]:
        hull: list[complex] = []
        for point in ordered.tolist():
            while len(hull) > 1 and ((hull[-1] - hull[-2]).conjugate() * (point - hull[-1])).imag <= 0:
                hull.pop()
            hull.append(point)
        return hull

    corners = np.array(half_hull(points)[:-1] + half_hull(points[::-1]))
    if abs(lat_deg) > _POLAR_FROM_DEG and len(corners) > 3:
        # Here a straight edge on the ground is far from straight in latitude and longitude.
        along = np.linspace(0, len(corners) - 1, _POLAR_STEPS_PER_EDGE * (len(corners) - 1) + 1)
        corners = np.interp(along, np.arange(len(corners)), corners)
    return outline_around(lat_deg, lon_deg, -np.angle(corners, deg=True), np.abs(corners))
