"""An ionosonde's view, and how much of an uncertain point lies in it.

Positions here are complex numbers, in km, on the plane tangent to the Earth at the point. Each of the
four `moves` is how far the point shifts when one coordinate of one station goes from the centre of its
square to the edge. Their sums fill a polygon of up to eight sides.
"""

import numpy as np

from geo_es.arrays import Array, Numbers

VIEWS = ("out", "possible", "in")
OUT, POSSIBLE, IN = range(len(VIEWS))

_LATTICE_POINTS = 509
# Evenly spread positions in the two squares, from -1 to 1: a rank-1 lattice, so the same on every run.
SAMPLES = 2 * ((np.outer((1, 215, 415, 150), np.arange(_LATTICE_POINTS)) % _LATTICE_POINTS + 0.5) / _LATTICE_POINTS) - 1
_SAMPLES_AND_ONE = np.vstack([SAMPLES, np.ones(_LATTICE_POINTS)]).astype(np.float32)
_ROWS_IN_CACHE = 128


def view_radius_km(height_km: Numbers) -> Array:
    """Return the radius lit by the 90° beam, the one that decides (Harrison, Figure 2)."""
    return np.asarray(height_km, dtype=float)


def narrow_radius_km(height_km: Numbers) -> Array:
    """Return the radius lit by the 60° beam, which the antenna has above 10 MHz."""
    return height_km * np.tan(np.radians(30))


def offset_range_km(target: Array, moves: Array) -> tuple[Array, Array]:
    """Return the least and greatest distance from each target to its polygon; `moves` is (4, n).

    Turned to point upwards and sorted by angle, the doubled moves are four sides in a row. The least distance is
    to the nearest point of any side, or 0 if the target is left of them all; the greatest is to a corner.
    """
    upward = np.where(np.signbit(moves.imag), -moves, moves)
    sides = 2 * np.take_along_axis(upward, np.argsort(np.angle(upward), axis=0), axis=0)
    corners = np.cumsum(sides, axis=0) - sides - upward.sum(axis=0)
    # The polygon is symmetric about the point, so the other four sides mirror these.
    to_target = np.stack([target - corners, -target - corners])
    seen_from_side = to_target * sides.conjugate()
    along = (seen_from_side.real / np.maximum(_squared(sides), 1e-30)).clip(0, 1)
    to_edge_km = np.sqrt(_squared(to_target - along * sides).min(axis=(0, 1)))
    inside = (seen_from_side.imag >= 0).all(axis=(0, 1)) & (seen_from_side.imag > 1e-9).any(axis=(0, 1))
    return np.where(inside, 0, to_edge_km), np.sqrt(_squared(to_target).max(axis=(0, 1)))


def share_within(target: Array, moves: Array, radius_km: Array) -> Array:
    """Return the fraction of station positions that put the point within the radius of the target.

    Each sample's offset is a weighted sum of the moves, less the target, so a matrix product gives them all. It is
    done in units of the radius, in single precision and in blocks that fit the processor's cache.
    """
    terms = (np.vstack([moves, -target]) / radius_km).T
    east, north = terms.real.astype(np.float32), terms.imag.astype(np.float32)
    inside = np.empty(len(target))
    for start in range(0, len(target), _ROWS_IN_CACHE):
        rows = slice(start, start + _ROWS_IN_CACHE)
        x, y = east[rows] @ _SAMPLES_AND_ONE, north[rows] @ _SAMPLES_AND_ONE
        x *= x
        y *= y
        x += y
        inside[rows] = (x <= 1).view(np.uint8).sum(axis=1, dtype=np.uint16)
    return inside / _LATTICE_POINTS


def _squared(vector: Array) -> Array:
    return vector.real**2 + vector.imag**2
