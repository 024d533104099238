"""Groups recent reflection points into clouds."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geo_es.analysis.live.engine.confirming import LEAST_SPOTS, confirms
from geo_es.analysis.live.engine.openings import Opening
from geo_es.analysis.live.engine.points import ES, HEIGHT_KM, NO_BAND, TROPO, Points, opening_mhz
from geo_es.analysis.live.engine.rivals import without_duct, without_f2, without_scatter
from geo_es.analysis.views.network import RUNNING, catalogue, years_of
from geo_es.arrays import Array
from geo_es.earth.geodesic import MEAN_RADIUS_KM, unit_vector
from geo_es.model.bands import BANDS
from geo_es.model.view import view_radius_km
from geo_es.places import Point, point_at
from geo_es.radio.stations import Ionosonde
from geo_es.records.doubts import LONGEST_HOP_KM

# A patch is about 100 km long, drifts up to 90 km within the window, and squares blur it by another 50.
CLOUD_RADIUS_KM = 200.0
# A cloud whose middle is this far from home may have its near edge above the horizon.
NEARLY_IN_REACH_KM = LONGEST_HOP_KM / 2 + CLOUD_RADIUS_KM
# From here up Es is so rare and so brief that to wait for proof is to miss it.
RARE_FROM_MHZ = BANDS["4m"].low_mhz
_POINTS_CHECKED = 100
_FEW_SQUARES = 30


@dataclass(frozen=True)
class Cloud:
    """The points are confirmed, and in order of time."""

    points: Points

    @cached_property
    def centre(self) -> Point:
        x, y, z = unit_vector(self.points.lat_deg, self.points.lon_deg).mean(axis=1)
        return point_at(np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x)))

    @property
    def may_be_f2(self) -> bool:
        return bool(self.points.may_be_f2.any())

    @cached_property
    def min_foes_mhz(self) -> float:
        """Return the highest foEs that is confirmed by itself, so that one stray short path cannot raise it."""
        falling_mhz = np.unique(self.points.foes_mhz)[::-1]
        at = bisect_left(falling_mhz, True, key=lambda mhz: confirms(self.points, self.points.foes_mhz >= mhz))
        return float(falling_mhz[at])

    @cached_property
    def opening(self) -> Opening | None:
        """Return the highest band that the cloud is confirmed to open from home.

        A spot that opens a higher band counts for a lower one only if it was heard there. Otherwise each opening
        would alert for every band on the way up, as its first few spots came in.
        """
        for band in range(self.points.opens.max(), NO_BAND, -1):
            opens_it = (self.points.opens == band) | ((self.points.opens > band) & (self.points.heard_on <= band))
            if confirms(self.points, opens_it):
                return Opening(band, self.points[opens_it])
        return None

    def chance(self, bands: Sequence[str]) -> Opening | None:
        """Return the highest rare band that others use through the cloud, if it is above what is proven from home."""
        proven = self.opening.band if self.opening else NO_BAND
        for band in range(self.points.heard_on.max(), proven, -1):
            is_on_it = self.points.heard_on == band
            if opening_mhz(bands[band]) >= RARE_FROM_MHZ and confirms(self.points, is_on_it):
                chance = Opening(band, self.points[is_on_it], is_proven=False)
                return chance if np.median(chance.points.from_home_km) <= NEARLY_IN_REACH_KM else None
        return None

    @cached_property
    def ionosonde(self) -> Ionosonde | None:
        return best_ionosonde(self.points[-_POINTS_CHECKED:])


def best_ionosonde(points: Points) -> Ionosonde | None:
    """Return the running ionosonde that has most of the points in view, if any has one."""
    network = catalogue()
    states, _ = network.running(years_of(points.time_s[-1:]))
    in_view = (network.chords_km(points.lat_deg, points.lon_deg) <= view_radius_km(HEIGHT_KM)).sum(axis=1)
    in_view[states[0] != RUNNING] = 0
    return network.stations[in_view.argmax()] if in_view.any() else None


def find_clouds(points: Points) -> list[Cloud]:
    """Return the confirmed clouds, the busiest first. Take points in order of time."""
    tropo, one_hop = points[points.kind == TROPO], points[points.kind == ES]
    groups = (without_scatter(without_duct(one_hop[rows], tropo), one_hop) for rows in _neighbourhoods(one_hop))
    return [Cloud(without_f2(group)) for group in groups if confirms(group)]


def _neighbourhoods(points: Points) -> Iterator[Array]:
    """Yield the rows around the place with most points near it, then around the best of those left, and so on."""
    if len(points) <= LEAST_SPOTS:
        return
    _, square, counts = np.unique(points.square, return_inverse=True, return_counts=True)
    middles = _of_unit_length([np.bincount(square, axis) for axis in unit_vector(points.lat_deg, points.lon_deg)])
    are_near = _places_to_try(middles).T @ middles >= np.cos(CLOUD_RADIUS_KM / MEAN_RADIUS_KM)
    nearby = are_near @ counts
    is_free = np.ones(len(counts), dtype=bool)
    while nearby.max() > LEAST_SPOTS:
        taken = are_near[nearby.argmax()] & is_free
        yield np.flatnonzero(taken[square])
        is_free &= ~taken
        nearby -= are_near[:, taken] @ counts[taken]


def _places_to_try(middles: Array) -> Array:
    """The first few paths of an opening may touch only a cloud's edges, so then its middle is sought between them."""
    if middles.shape[1] > _FEW_SQUARES:
        return middles
    one, other = np.triu_indices(middles.shape[1], 1)
    return np.hstack([middles, _of_unit_length(middles[:, one] + middles[:, other])])


def _of_unit_length(vectors: Array | list[Array]) -> Array:
    return np.divide(vectors, np.linalg.norm(vectors, axis=0))
