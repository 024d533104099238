"""A band that is open from home in one direction, or may be; and the openings that lie beyond one hop."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geo_es.analysis.live.engine.confirming import LEAST_SPOTS, confirms
from geo_es.analysis.live.engine.points import FAR, NO_BAND, TROPO_FROM_MHZ, Points
from geo_es.arrays import Array, Numbers
from geo_es.earth.geodesic import wrap_deg
from geo_es.model.f2 import WIDE_OPEN_TO_MHZ
from geo_es.records.doubts import LONGEST_HOP_KM, Doubt

# About the width of a small Yagi's beam: any closer, and the aerial need not be turned.
NEW_DIRECTION_DEG = 45.0
# From London, two hops reach the Canaries and three America. More than that is no further news.
_MOST_HOPS_TOLD_APART = 3


@dataclass(frozen=True)
class Opening:
    """`band` is a place among the bands watched, and `points` are confirmed by themselves.

    It is not `is_proven` if others use the band through a cloud that is not known to carry it from home.
    """

    band: int
    points: Points
    hops: int = 1
    is_proven: bool = True

    @cached_property
    def aim(self) -> int:
        """Return the row of the middle point by bearing."""
        turns_deg = wrap_deg(self.points.bearing_deg - self.points.bearing_deg[0])
        return int(np.argsort(turns_deg, kind="stable")[len(self.points) // 2])

    @property
    def bearing_deg(self) -> float:
        return float(self.points.bearing_deg[self.aim])

    @cached_property
    def doubts(self) -> Doubt:
        """Return each doubt unless the points that lack it are confirmed by themselves."""
        raised = Doubt(int(np.bitwise_or.reduce(self.points.doubts)))
        doubts = Doubt(sum(doubt for doubt in raised if not confirms(self.points, self.points.doubts & doubt == 0)))
        if self.hops > 1 and self.points.freq_mhz.max() <= WIDE_OPEN_TO_MHZ:
            doubts |= Doubt.F2  # which carries 10 m this far on many days of any season
        if self.hops > 1 and self.points.freq_mhz.min() >= TROPO_FROM_MHZ:
            doubts |= Doubt.TROPO  # ducts over the sea run further than two clouds that strong are likely to
        return doubts


def hops_of(path_km: Numbers) -> Array:
    return np.ceil(path_km / LONGEST_HOP_KM).clip(max=_MOST_HOPS_TOLD_APART).astype(int)


def find_far_openings(points: Points) -> list[Opening]:
    """Return the confirmed directions beyond one hop, by band from the highest. Take points in order of time."""
    far, openings = points[(points.kind == FAR) & (points.heard_on != NO_BAND)], []
    for band in np.unique(far.heard_on)[::-1].tolist():
        left = far[far.heard_on == band]
        while len(left) > LEAST_SPOTS:
            in_beam = _busiest_beam(left.bearing_deg)
            beam, left = left[in_beam], left[~in_beam]
            hops = hops_of(beam.path_km)
            furthest = next((least for least in range(hops.max(), 1, -1) if confirms(beam, hops >= least)), None)
            if furthest:
                openings.append(Opening(band, beam[hops >= furthest], furthest))
    return openings


def _busiest_beam(bearing_deg: Array) -> Array:
    """Say which bearings lie in the one beam's width that holds most of them."""
    degrees, which, counts = np.unique(bearing_deg.round(), return_inverse=True, return_counts=True)
    # Each bearing is tried as the beam's left edge.
    in_beam = (degrees - degrees[:, None]) % 360 < NEW_DIRECTION_DEG
    return in_beam[(in_beam @ counts).argmax()][which]
