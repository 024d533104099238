"""Paths and their reflection points, as arrays."""

from dataclasses import dataclass

import numpy as np

from geo_es.arrays import Array, Columns, Numbers
from geo_es.earth.area import Areas
from geo_es.earth.geodesic import ANTIPODAL_KM, MEAN_RADIUS_KM, forward, inverse
from geo_es.earth.paths import Paths
from geo_es.errors import InputError, quote
from geo_es.model.limits import DISTANCE
from geo_es.model.plane import fewest_hops
from geo_es.places import Place


@dataclass(frozen=True)
class Reflections(Columns):
    """One row per hop, in order of path. `number` counts a path's hops from 1, starting at end A."""

    path: Array
    number: Array
    hops: Array
    height_km: Array
    lat_deg: Array
    lon_deg: Array
    heading_deg: Array

    @property
    def fraction(self) -> Array:
        return (self.number - 0.5) / self.hops


def path_between(a: Place, b: Place) -> Paths:
    """Return the one path between two places, or say why there is none."""
    paths = Paths.between(Areas.of([a.area]), Areas.of([b.area]))
    ends = f"{quote(a.text)} and {quote(b.text)}"
    if paths.distance_km[0] < DISTANCE.lowest:
        raise InputError(f"{ends} are the same place; a path needs two different ends")
    if paths.distance_km[0] > ANTIPODAL_KM:
        raise InputError(f"{ends} are antipodal, so no one shortest route joins them")
    return paths


def find_reflections(paths: Paths, height_km: Numbers, least_hops: int = 1) -> Reflections:
    heights_km = np.broadcast_to(height_km, len(paths))
    hops = np.maximum(least_hops, fewest_hops(paths.distance_km, height_km))
    path = np.repeat(np.arange(len(paths)), hops)
    number = np.arange(1, len(path) + 1) - (np.cumsum(hops) - hops)[path]
    along_km = paths.distance_km[path] * (number - 0.5) / hops[path]
    points = forward(paths.a.lat_deg[path], paths.a.lon_deg[path], paths.bearing_deg[path], along_km)
    return Reflections(path, number, hops[path], heights_km[path], *points)


def reflections_from(paths: Paths, fraction: Numbers, positions: Array) -> tuple[Array, Array]:
    """Return the reflection points when the stations stand at `positions` in their squares.

    `positions` has north of A, east of A, north of B and east of B on its first axis, each from -1 to 1.
    """
    start = paths.a.position(positions[0], positions[1])
    course = inverse(*start, *paths.b.position(positions[2], positions[3]))
    return forward(*start, course.bearing_deg, course.distance_km * fraction)[:2]


def position_grid(steps: int) -> Array:
    """Return every combination of `steps` evenly spaced values of the four positions."""
    return np.array(np.meshgrid(*[np.linspace(-1, 1, steps)] * 4, indexing="ij")).reshape(4, -1)


def sideways_weights(distance_km: Array, fraction: Array) -> tuple[Array, Array]:
    """Return how far the point moves across the path for each km that A does, and that B does."""
    arc = np.maximum(distance_km / MEAN_RADIUS_KM, 1e-9)
    sin_arc = np.sin(arc)
    return np.sin((1 - fraction) * arc) / sin_arc, np.sin(fraction * arc) / sin_arc
