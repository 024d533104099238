"""Where the far end must be for a one-hop path from a place to reflect in an ionosonde's view."""

from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array
from geo_es.earth.area import Area, Areas
from geo_es.earth.geodesic import MEAN_RADIUS_KM, along_and_across_km, forward, inverse
from geo_es.earth.locator import locators_at
from geo_es.earth.shapes import outline_around
from geo_es.model.limits import SHORTEST_ES_KM
from geo_es.model.plane import hop_distance_km
from geo_es.model.refraction import bent_hop_km
from geo_es.model.view import view_radius_km
from geo_es.readers.towns import town_of, towns_between

_BEARINGS = 61
_MOST_TOWNS = 3
# The midpoint moves a little over half as far as an end does: half, times the sphere's and the square's curvature.
_SHARE_OF_START_SIZE = 0.53
# Covers the sphere used for the chords, and the straight sides between the outline's points.
_SAFETY_KM = 0.4


class FarEnds(NamedTuple):
    """`towns` are records of the town table, the largest first.

    `locators` are the 4-character squares that the area touches: first the `squares_with_towns`, the largest town's
    leading, and then the rest, which may be sea.
    """

    bearing_deg: float
    nearest_km: float
    farthest_km: float
    outline: Array
    towns: Array
    locators: list[str]
    squares_with_towns: int

    def town_names(self) -> list[str]:
        is_suburb = self.towns["is_suburb"]
        return [town_of(town).full_name for town in self.towns[~is_suburb | is_suburb.all()][:_MOST_TOWNS]]


def find_far_ends(
    start: Area, lat_deg: Array, lon_deg: Array, height_km: float, horizon_deg: float = 0.0
) -> dict[int, FarEnds]:
    """Return an area for each ionosonde in range, by its row. It holds from anywhere in the start's square.

    An area with no town in it is sea or wilderness, and is left out.
    """
    start_size_km = float(np.hypot(*Areas.of([start]).half_size_km())[0])
    radius_km = float(view_radius_km(height_km)) - _SHARE_OF_START_SIZE * start_size_km - _SAFETY_KM
    reach_km = hop_distance_km(horizon_deg, height_km) if horizon_deg else bent_hop_km(height_km)
    longest_km = float(reach_km) - _SAFETY_KM
    courses = inverse(start.lat_deg, start.lon_deg, lat_deg, lon_deg)
    areas = {
        row: _far_ends(start, float(courses.distance_km[row]), float(courses.bearing_deg[row]), radius_km, longest_km)
        for row in np.flatnonzero((courses.distance_km - radius_km < longest_km / 2) & (radius_km > 0)).tolist()
    }
    return {row: area for row, area in areas.items() if area}


def _far_ends(
    start: Area, distance_km: float, bearing_deg: float, radius_km: float, longest_km: float
) -> FarEnds | None:
    # Each bearing from the start cuts a chord from the view; the far ends lie at twice those distances.
    spread = np.sin(radius_km / MEAN_RADIUS_KM) / max(np.sin(distance_km / MEAN_RADIUS_KM), 1e-9)
    widest_deg = np.degrees(np.arcsin(spread)) if spread < 1 else 180.0
    off_deg = -widest_deg * np.cos(np.linspace(0, np.pi, _BEARINGS))
    along_km, across_km = along_and_across_km(distance_km, off_deg)
    cos_half = np.cos(radius_km / MEAN_RADIUS_KM) / np.cos(across_km / MEAN_RADIUS_KM)
    half_chord_km = MEAN_RADIUS_KM * np.arccos(cos_half.clip(max=1))
    near_km = np.maximum(2 * (along_km - half_chord_km), SHORTEST_ES_KM)
    far_km = np.minimum(2 * (along_km + half_chord_km), longest_km)
    usable = near_km <= far_km
    if usable.sum() < 3:
        return None
    bearings_deg, near_km, far_km = bearing_deg + off_deg[usable], near_km[usable], far_km[usable]
    outline = outline_around(
        start.lat_deg,
        start.lon_deg,
        np.concatenate([bearings_deg, bearings_deg[::-1], bearings_deg[:1]]),
        np.concatenate([near_km, far_km[::-1], near_km[:1]]),
    )
    towns = _towns_inside(outline)
    if not len(towns):
        return None
    peopled = list(dict.fromkeys(locators_at(towns["lat_deg"], towns["lon_deg"], 4).tolist()))
    inside = forward(start.lat_deg, start.lon_deg, bearings_deg, np.linspace(near_km, far_km, 21))
    squares, which = np.unique(locators_at(inside.lat_deg.ravel(), inside.lon_deg.ravel(), 4), return_inverse=True)
    covered = np.bincount(which, np.tile((far_km - near_km) * np.gradient(bearings_deg), 21))
    locators = list(dict.fromkeys(peopled + squares[np.argsort(-covered, kind="stable")].tolist()))
    return FarEnds(bearing_deg, float(near_km.min()), float(far_km.max()), outline, towns, locators, len(peopled))


def _towns_inside(outline: Array) -> Array:
    """Return the towns within a closed outline of (longitude, latitude) points, the largest first."""
    lon_deg, lat_deg = outline.T
    towns = towns_between(lat_deg.min(), lat_deg.max())
    # The outline's longitudes may run past 180°.
    town_lon_deg = lon_deg.min() + (towns["lon_deg"] - lon_deg.min()) % 360
    is_near = town_lon_deg <= lon_deg.max()
    towns, town_lon_deg = towns[is_near], town_lon_deg[is_near, None]
    # A line due west from a point inside crosses an odd number of sides.
    north_deg = towns["lat_deg"][:, None] - lat_deg
    spans = (north_deg[:, :-1] > 0) != (north_deg[:, 1:] > 0)
    along = north_deg[:, :-1] / np.where(spans, np.diff(lat_deg), 1)
    crossings = spans & (lon_deg[:-1] + along * np.diff(lon_deg) < town_lon_deg)
    inside = towns[crossings.sum(axis=1) % 2 == 1]
    return inside[np.argsort(inside["population"], kind="stable")[::-1]]
