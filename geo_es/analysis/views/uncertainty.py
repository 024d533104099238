"""How the size of the two squares bears on a view verdict: in, possible or out.

Three steps, each for only what the one before leaves open: a circle that surely holds the point; the
polygon that it fills if it moves in proportion to the stations; and a search on the curved Earth.
"""

import numpy as np

from geo_es.analysis.views.reflections import Reflections, position_grid, reflections_from, sideways_weights
from geo_es.arrays import Array
from geo_es.earth.geodesic import MEAN_RADIUS_KM, Course, inverse, unit_vector
from geo_es.earth.paths import Paths
from geo_es.model.view import IN, OUT, POSSIBLE, SAMPLES, offset_range_km, share_within, view_radius_km

# Past this relative error the polygon is too rough a guide, as near a pole or the antipode.
_MOST_CURVATURE = 0.06
# The start, middle and end, as places in position_grid(3), of the 32 edges of the four-dimensional box.
_EDGES = np.hstack(
    [np.moveaxis(np.arange(81).reshape(3, 3, 3, 3), free, 0)[:, ::2, ::2, ::2].reshape(3, 8) for free in range(4)]
)
_LEAST_SHARE = 0.001


def wander_km(paths: Paths, reflections: Reflections) -> tuple[Array, Array]:
    """Return how far each point can move in all, and how much of that the polygon may misjudge."""
    path = reflections.path
    size_a_km, size_b_km = (np.hypot(*end.half_size_km())[path] for end in (paths.a, paths.b))
    weight_a, weight_b = sideways_weights(paths.distance_km[path], reflections.fraction)
    # Squares taper and bow with their width in longitude; long paths magnify that, and the flattening.
    taper = 1.2 * np.radians(np.maximum(paths.a.half_lon_deg, paths.b.half_lon_deg))[path]
    magnified = np.tan(paths.distance_km / (2 * MEAN_RADIUS_KM))[path]
    curvature = taper + ((size_a_km + size_b_km) / MEAN_RADIUS_KM + 0.007) * magnified + 0.001
    straight_km = weight_a * size_a_km + weight_b * size_b_km
    return straight_km * (1 + curvature), straight_km * curvature


def judge_views(
    paths: Paths,
    reflections: Reflections,
    wander: tuple[Array, Array],
    station: tuple[Array, Array],
    to_station: Course,
) -> tuple[Array, Array]:
    """Return the view and the share in view, for reflections paired row by row with stations."""
    (reach_km, slack_km), radius_km = wander, view_radius_km(reflections.height_km)
    view = np.where(to_station.distance_km <= radius_km, IN, OUT).astype(np.int8)
    share = (view == IN).astype(float)
    rows = np.flatnonzero(np.abs(to_station.distance_km - radius_km) < reach_km)
    if not len(rows):
        return view, share
    points, radius_km, slack_km = reflections[rows], radius_km[rows], slack_km[rows]
    ends, station = paths[points.path], (station[0][rows], station[1][rows])
    centre_inside = view[rows] == IN

    target = to_station.distance_km[rows] * _turn(to_station.bearing_deg[rows] - points.heading_deg)
    moves = _moves_km(ends, points.fraction)
    nearest_km, farthest_km = offset_range_km(target, moves)
    # How far the point can get past the rim of the view, from the side that its centre is on.
    past_rim_km = np.where(centre_inside, farthest_km - radius_km, radius_km - nearest_km)
    curved = slack_km > _MOST_CURVATURE * reach_km[rows]
    close = np.flatnonzero((np.abs(past_rim_km) <= slack_km) | curved)
    if len(close):
        outward = np.where(centre_inside[close], 1, -1)
        offset_km = _extreme_offset_km(ends[close], points[close], station[0][close], station[1][close], outward)
        past_rim_km[close] = outward * (offset_km - radius_km[close])

    possible = past_rim_km > 0
    shares = np.zeros(len(rows))
    shares[possible] = share_within(target[possible], moves[:, possible], radius_km[possible])
    for at in np.flatnonzero(curved):
        sampled = reflections_from(ends[at : at + 1], points.fraction[at], SAMPLES)
        shares[at] = np.mean(inverse(*sampled, station[0][at], station[1][at]).distance_km <= radius_km[at])
        possible[at] |= shares[at] != centre_inside[at]
    view[rows[possible]] = POSSIBLE
    share[rows[possible]] = shares[possible].clip(_LEAST_SHARE, 1 - _LEAST_SHARE)
    return view, share


def _turn(angle_deg: Array) -> Array:
    return np.exp(1j * np.radians(angle_deg))


def _moves_km(paths: Paths, fraction: Array) -> Array:
    """Return the four moves of model.view: real along the path, imaginary to its right."""
    weight_a, weight_b = sideways_weights(paths.distance_km, fraction)
    moves = []
    for end, heading_deg, along, across in (
        (paths.a, paths.bearing_deg, 1 - fraction, weight_a),
        (paths.b, paths.back_bearing_deg - 180, fraction, weight_b),
    ):
        (north_km, east_km), north = end.half_size_km(), _turn(-heading_deg)
        moves += [along * step.real + 1j * across * step.imag for step in (north_km * north, 1j * east_km * north)]
    return np.array(moves)


def _extreme_offset_km(paths: Paths, points: Reflections, lat_deg: Array, lon_deg: Array, outward: Array) -> Array:
    """Return the greatest offset from a station where `outward` is 1, and the least where it is -1.

    At an extreme, all but one of the four positions are at their limits. Along each such edge a parabola
    through three points, on a sphere, finds the best place. The offset is then measured on the ellipsoid,
    so it is one that really occurs.
    """
    north, east = position_grid(3)[2:, :9, None]
    ends_a, ends_b = (unit_vector(*end.position(north, east)) for end in (paths.a, paths.b))
    arc_km = np.arccos(np.einsum("xan,xbn->abn", ends_a, ends_b).clip(-1, 1)) * MEAN_RADIUS_KM
    weight_a, weight_b = sideways_weights(arc_km, points.fraction)
    on_sphere = (weight_a * ends_a[:, :, None] + weight_b * ends_b[:, None]).reshape(3, 81, len(paths))
    # Shift the station by the sphere's error at the centres, which nearly cancels that error everywhere.
    station = unit_vector(lat_deg, lon_deg) + on_sphere[:, 81 // 2] - unit_vector(points.lat_deg, points.lon_deg)
    start, middle, end = (outward * ((on_sphere - station[:, None]) ** 2).sum(axis=0))[_EDGES]
    slope, bend = (end - start) / 2, (end + start) / 2 - middle
    along = np.where(bend < 0, -slope / np.minimum(2 * bend, -1e-30), np.where(slope < 0, -1, 1)).clip(-1, 1)
    edge = (middle + slope * along + bend * along**2).argmax(axis=0)
    centre, limit = position_grid(3)[:, _EDGES[1:, edge]].swapaxes(0, 1)
    best = centre + (limit - centre) * along[edge, np.arange(len(paths))]
    return inverse(*reflections_from(paths, points.fraction, best), lat_deg, lon_deg).distance_km
