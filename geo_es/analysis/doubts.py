"""Reasons not to lean on a contact. A doubt changes neither its view nor its mode.

A contact's doubts are held as the bits of one number.
"""

from enum import IntFlag, auto

import numpy as np

from geo_es.analysis.views.reflections import Paths
from geo_es.arrays import Array
from geo_es.earth.magnetic import dip_deg
from geo_es.model.bands import BANDS

TROPO_REACH_KM = 1200.0
SHORTEST_TEP_KM = 3000.0


class Doubt(IntFlag):
    EDGE_OF_VIEW = auto()
    SPIKE = auto()
    NEAR_PLANE = auto()
    TROPO = auto()
    METEOR = auto()
    TEP = auto()
    LOOKED_UP = auto()
    OTHER_MODE = auto()


NOT_ES = Doubt.TROPO | Doubt.METEOR | Doubt.TEP | Doubt.OTHER_MODE
MEANINGS = {
    Doubt.EDGE_OF_VIEW: "the ionosonde probably did not see the reflection point",
    Doubt.SPIKE: "the foEs is a lone spike, which is often a scaling error",
    Doubt.NEAR_PLANE: "a plane layer nearly does it, or did a few minutes away, so no ripples need be assumed",
    Doubt.TROPO: "it may well be tropo",
    Doubt.METEOR: "it may well be meteor scatter",
    Doubt.TEP: "it crosses the magnetic equator, and may well be trans-equatorial propagation",
    Doubt.LOOKED_UP: "the locator was looked up, and stations move",
    Doubt.OTHER_MODE: "the record names another propagation mode",
}


def doubt_names(doubts: int) -> list[str]:
    return [str(doubt.name).lower() for doubt in Doubt(int(doubts))]


def doubt_where(doubt: Doubt, applies: Array) -> Array:
    return np.where(applies, np.uint8(doubt), np.uint8(0))


def path_doubts(paths: Paths, freq_mhz: Array) -> Array:
    """Return the doubts that a path's place and length raise by themselves."""
    tropo = (freq_mhz >= BANDS["2m"].low_mhz) & (paths.distance_km < TROPO_REACH_KM)
    tep = paths.distance_km > SHORTEST_TEP_KM
    is_north_a, is_north_b = (dip_deg(end.lat_deg[tep], end.lon_deg[tep]) > 0 for end in (paths.a, paths.b))
    tep[tep] = is_north_a != is_north_b
    return doubt_where(Doubt.TROPO, tropo) | doubt_where(Doubt.TEP, tep)
