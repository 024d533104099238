"""Reasons not to lean on a contact. A doubt changes neither its view nor its mode.

A contact's doubts are held as the bits of one number.
"""

from collections.abc import Iterable
from enum import IntFlag, auto
from functools import lru_cache

import numpy as np

from geo_es.arrays import Array, Numbers
from geo_es.distinct import DictionaryColumn, distinct_rows
from geo_es.earth.geodesic import unit_vector
from geo_es.earth.magnetic import dip_deg
from geo_es.earth.paths import Paths
from geo_es.errors import InputError, quote
from geo_es.model import f2
from geo_es.model.bands import BANDS, VHF
from geo_es.model.limits import DEFAULT_HEIGHT_KM
from geo_es.model.refraction import bent_hop_km
from geo_es.radio import modes
from geo_es.radio.times import month_and_hour

# From each frequency up, in MHz, the distance within which tropo and scatter are likelier than Es.
_TROPO_REACH_KM = {
    0.0: 600.0,
    BANDS["8m"].low_mhz: 700.0,
    BANDS["4m"].low_mhz: 800.0,
    BANDS["fm"].low_mhz: 1000.0,
    BANDS["2m"].low_mhz: 1200.0,
}
LONGEST_HOP_KM = float(bent_hop_km(DEFAULT_HEIGHT_KM))
# A little over the longest paths that ducts over the sea have carried.
_LONGEST_DUCT_KM = 5000.0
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
    F2 = auto()
    HF = auto()


NOT_ES = Doubt.TROPO | Doubt.METEOR | Doubt.TEP | Doubt.OTHER_MODE | Doubt.F2 | Doubt.HF
_OF_NAMED_MODE = {"": 0, modes.TROPO: Doubt.TROPO, modes.METEOR_SCATTER: Doubt.METEOR, modes.TEP: Doubt.TEP}
MEANINGS = {
    Doubt.EDGE_OF_VIEW: "the ionosonde probably did not see the reflection point",
    Doubt.SPIKE: "the foEs is a lone spike, which is often a scaling error",
    Doubt.NEAR_PLANE: "a flat layer nearly does it, or did a few minutes away, so no ripples need be assumed",
    Doubt.TROPO: "it may well be tropo or scatter",
    Doubt.METEOR: "it may well be meteor scatter",
    Doubt.TEP: "it crosses the magnetic equator, and may well be trans-equatorial propagation",
    Doubt.LOOKED_UP: "the locator was looked up, and stations move",
    Doubt.OTHER_MODE: "its mode or its length points away from Es, to moonbounce, an internet link or the like",
    Doubt.F2: "at this season, hour and distance it may well be the F2 layer",
    Doubt.HF: "it is below 25 MHz, where the ordinary layers of the ionosphere carry signals every day",
}
# Each can follow a count, or stand alone in a table.
LABELS = {
    Doubt.EDGE_OF_VIEW: "had a reading from the edge of the view",
    Doubt.SPIKE: "had one lone high reading",
    Doubt.NEAR_PLANE: "may not need a rippled layer",
    Doubt.TROPO: "may be tropo",
    Doubt.METEOR: "may be meteor scatter",
    Doubt.TEP: "may be trans-equatorial",
    Doubt.LOOKED_UP: "had the locator looked up",
    Doubt.OTHER_MODE: "may be another mode",
    Doubt.F2: "may be F2",
    Doubt.HF: "may be ordinary HF",
}


def doubt_words(doubts: int) -> str:
    return "; ".join(LABELS[doubt] for doubt in Doubt(int(doubts)))


def doubt_names(doubts: int) -> list[str]:
    return [str(doubt.name).lower() for doubt in Doubt(int(doubts))]


def doubts_named(names: Iterable[str]) -> int:
    by_name = {str(doubt.name).lower(): doubt for doubt in Doubt}
    if unknown := set(names) - by_name.keys():
        raise InputError(f"unknown doubt {quote(min(unknown))}; choose from {', '.join(by_name)}")
    return sum(by_name[name] for name in set(names))


def doubt_where(doubt: Doubt, applies: Array) -> Array:
    return np.where(applies, np.uint16(doubt), np.uint16(0))


@lru_cache(maxsize=1024)
def mode_doubt(mode: str, propagation: str, is_above_6m: bool) -> int:
    """Return the doubts that a record raises by how it says the signal was sent, or came."""
    doubts = _OF_NAMED_MODE.get(modes.other_mode(propagation), Doubt.OTHER_MODE)
    doubts |= Doubt.METEOR if modes.is_meteor_mode(mode) else 0
    is_other = modes.is_scatter_mode(mode, is_above_6m) or modes.is_internet_mode(mode)
    return doubts | (Doubt.OTHER_MODE if is_other else 0)


def mode_doubts(mode: DictionaryColumn, propagation: DictionaryColumn, freq_mhz: Array) -> Array:
    columns = mode, propagation, freq_mhz > BANDS["6m"].high_mhz
    example, which = distinct_rows(mode.codes, propagation.codes, columns[2])
    return np.array(list(map(mode_doubt, *(column[example].tolist() for column in columns))), np.uint16)[which]


def tropo_reach_km(freq_mhz: Numbers) -> Array:
    step = np.searchsorted(list(_TROPO_REACH_KM), freq_mhz, side="right") - 1
    return np.array(list(_TROPO_REACH_KM.values()))[step]


def is_in_tropo_reach(distance_km: Numbers, freq_mhz: Numbers) -> Array:
    """Say whether a path is so short that tropo or scatter is likelier than Es. HF and unknown bands never are."""
    return np.greater_equal(freq_mhz, VHF.low_mhz) & (distance_km < tropo_reach_km(freq_mhz))


def path_doubts(paths: Paths, freq_mhz: Array, time_s: Array, has_clock: Array | bool = True) -> Array:
    """Return the doubts that a path's place, length, frequency and time raise by themselves."""
    tep = paths.distance_km > SHORTEST_TEP_KM
    is_north_a, is_north_b = (dip_deg(end.lat_deg[tep], end.lon_deg[tep]) > 0 for end in (paths.a, paths.b))
    tep[tep] = is_north_a != is_north_b
    # TEP goes by the F layer too, and is the more exact name.
    by_f2 = _f2_could_carry(paths, freq_mhz, time_s, has_clock) & ~tep
    # Two clouds that are both strong enough for 2 m are far rarer than a duct over the sea, or moonbounce.
    too_far = (freq_mhz >= BANDS["2m"].low_mhz) & (paths.distance_km > LONGEST_HOP_KM) & ~tep
    by_tropo = is_in_tropo_reach(paths.distance_km, freq_mhz) | (too_far & (paths.distance_km < _LONGEST_DUCT_KM))
    return (
        doubt_where(Doubt.TROPO, by_tropo)
        | doubt_where(Doubt.OTHER_MODE, too_far)
        | doubt_where(Doubt.TEP, tep)
        | doubt_where(Doubt.F2, by_f2)
        | doubt_where(Doubt.HF, (freq_mhz > 0) & (freq_mhz < VHF.low_mhz))
    )


def _f2_could_carry(paths: Paths, freq_mhz: Array, time_s: Array, has_clock: Array | bool) -> Array:
    # Most VHF paths are beyond F2 at any time, so only the rest are given a midpoint and a season.
    rows = np.flatnonzero(f2.could_carry(freq_mhz, paths.distance_km, f2.DAY_FOF2_MHZ) & (paths.distance_km >= 0))
    could_be, is_dated = np.zeros(len(paths), dtype=bool), ~np.isnan(time_s)
    if len(rows):
        x, y, z = np.add(*(unit_vector(end.lat_deg[rows], end.lon_deg[rows]) for end in (paths.a, paths.b)))
        middle_deg = np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))
        month, hour_utc = month_and_hour(np.where(is_dated, time_s, 0)[rows])
        when = np.where(is_dated[rows], month, np.nan), np.where((is_dated & has_clock)[rows], hour_utc, np.nan)
        fof2_mhz = f2.highest_fof2_mhz(*middle_deg, *when)
        could_be[rows] = f2.could_carry(freq_mhz[rows], paths.distance_km[rows], fof2_mhz)
    return could_be
