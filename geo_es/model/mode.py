"""The geometry's verdict on a frequency and a foEs."""

import numpy as np

from geo_es.arrays import Array, Numbers
from geo_es.model.chordal import chordal_m_factor
from geo_es.model.limits import HIGHEST_LIKELY_FOES_MHZ, SHORTEST_ES_KM

# From best explained to worst, so that a path's mode is the highest among its hops.
MODES = ("no_data", "plane", "chordal", "inconclusive", "unexplained", "no_es")
NO_DATA, PLANE, CHORDAL, INCONCLUSIVE, UNEXPLAINED, NO_ES = range(len(MODES))

# What a reading says of the true foEs.
BOUND_NAMES = (None, "lower", "upper", None)
EXACT, AT_LEAST, AT_MOST, ABSENT = range(len(BOUND_NAMES))


def judge_mode(freq_mhz: Numbers, muf_mhz: Numbers, chordal_muf_mhz: Numbers, bound: Numbers = EXACT) -> Array:
    """Return an index into MODES. NaN stands for a frequency or MUF that is not known."""
    mode = np.where(freq_mhz <= muf_mhz, PLANE, np.where(freq_mhz <= chordal_muf_mhz, CHORDAL, UNEXPLAINED))
    could_differ = ((bound == AT_LEAST) & (mode != PLANE)) | ((bound == AT_MOST) & (mode != UNEXPLAINED))
    return np.select(
        [np.equal(bound, ABSENT), np.isnan(freq_mhz), could_differ, np.isnan(muf_mhz)],
        [NO_ES, NO_DATA, INCONCLUSIVE, NO_DATA],
        mode,
    )


def too_short_for_es(distance_km: Numbers, height_km: Numbers, freq_mhz: Numbers) -> Array:
    """Say whether a path is in ground-wave and tropo range, or too steep even for a chordal hop."""
    too_steep = freq_mhz > HIGHEST_LIKELY_FOES_MHZ * chordal_m_factor(distance_km, height_km)
    # Past about 1,000 km steepness is no longer what rules a frequency out.
    return np.less(distance_km, SHORTEST_ES_KM) | (too_steep & np.less(distance_km, 1000))
