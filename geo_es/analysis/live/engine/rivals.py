"""Tells Es from what can pass for it, by the company that a path keeps: a wrong dial, F2, a duct, and scatter."""

from dataclasses import replace

import numpy as np

from geo_es.analysis.live.engine.confirming import LEAST_SPOTS, confirms
from geo_es.analysis.live.engine.points import ES, FAR, TROPO_FROM_MHZ, WRONG_DIAL, Points
from geo_es.arrays import Array
from geo_es.earth.geodesic import MEAN_RADIUS_KM, unit_vector
from geo_es.model.f2 import WIDE_OPEN_TO_MHZ
from geo_es.records.doubts import Doubt, doubt_where

# Two horizons meet 15 km up at this distance, above the weather and the airliners that scatter a signal.
SCATTER_REACH_KM = 1000.0
# F2 would need a foF2 of 13 MHz to bring 10 m down this near. For Es a foEs of 5.5 MHz will do, which is common.
_SHORT_SKIP_KM = 1400.0
# A duct or a field of clouds is about this wide.
_AROUND_KM = 400.0


def without_wrong_dials(points: Points) -> Points:
    """A receiver that hears several stations far beyond the reach of Es is really listening to HF."""
    too_far = points[points.kind == WRONG_DIAL]
    if not len(too_far):
        return points
    receivers, senders_heard = np.unique(_pairs(too_far)[:, 1], return_counts=True)
    is_doubted = np.isin(points.receiver, receivers[senders_heard > 1])
    return points[~is_doubted | (points.freq_mhz < np.floor(too_far.freq_mhz.min()))]


def with_f2_by_distances(points: Points) -> Points:
    """Doubt 10 m at any season if its distances are those of F2, which fills the band from the far end inwards.

    That is: no short skip anywhere, and at least as many stations heard beyond one hop as within it.
    """
    is_low = points.freq_mhz <= WIDE_OPEN_TO_MHZ
    is_one_hop, is_heard = is_low & (points.kind == ES), is_low & points.is_heard_nearby
    within, beyond = (len(np.unique(points.sender[is_heard & (points.kind == kind)])) for kind in (ES, FAR))
    if beyond < max(within, LEAST_SPOTS) or (is_one_hop & (points.path_km < _SHORT_SKIP_KM)).any():
        return points
    return replace(points, doubts=points.doubts | doubt_where(Doubt.F2, is_one_hop))


def without_f2(group: Points) -> Points:
    """Leave out what may be F2, if the rest is a cloud by itself."""
    return group[~group.may_be_f2] if group.may_be_f2.any() and confirms(group, ~group.may_be_f2) else group


def without_duct(group: Points, tropo: Points) -> Points:
    """Es has a skip zone and a duct has none, so long paths among as many shorter ones are taken for tropo."""
    may_be_ducted = group.freq_mhz >= TROPO_FROM_MHZ
    if not len(tropo) or not may_be_ducted.any():
        return group
    long = group[may_be_ducted]
    is_duct = len(_pairs(tropo[_are_around(long, tropo)])) >= len(_pairs(long))
    return group[~may_be_ducted] if is_duct else group


def without_scatter(group: Points, one_hop: Points) -> Points:
    """Short skip never comes alone: a layer that turns a steep ray carries the longer paths around it with ease.

    So above 10 m, paths within the reach of scatter count only where more than one station is heard from beyond it.
    """
    may_be_scatter = (group.freq_mhz > WIDE_OPEN_TO_MHZ) & (group.path_km < SCATTER_REACH_KM)
    # The group itself usually has them, which spares a search of the whole sky.
    if not may_be_scatter.any() or _has_long_skip(group):
        return group
    return group if _has_long_skip(one_hop[_are_around(group[may_be_scatter], one_hop)]) else group[~may_be_scatter]


def _has_long_skip(points: Points) -> bool:
    is_long = (points.freq_mhz > WIDE_OPEN_TO_MHZ) & (points.path_km >= SCATTER_REACH_KM)
    return len(np.unique(points.sender[is_long])) > 1


def _are_around(group: Points, others: Points) -> Array:
    middle = unit_vector(group.lat_deg, group.lon_deg).mean(axis=1)
    cosines = middle / np.linalg.norm(middle) @ unit_vector(others.lat_deg, others.lon_deg)
    return cosines >= np.cos(_AROUND_KM / MEAN_RADIUS_KM)


def _pairs(points: Points) -> Array:
    return np.unique(np.column_stack([points.sender, points.receiver]), axis=0)
