"""The one conclusion that a reading gives a contact. The page, the tables and the CSV all use these words."""

import numpy as np

from geo_es.analysis.soundings.matching import Matches, mufs_mhz
from geo_es.analysis.soundings.nearby import rows_either_side
from geo_es.analysis.soundings.series import Soundings
from geo_es.arrays import Array, Numbers
from geo_es.errors import InputError, quote
from geo_es.model.mode import AT_MOST, CHORDAL, NO_DATA, NO_ES, PLANE, UNEXPLAINED

TRACES = ("flat", "spread")
CONCLUSIONS = (
    None,
    "A flat Es layer explains it",
    "A flat layer nearly explains it",
    "A rippled layer could explain it",
    "Not explained: the trace shows no ripples",
    "Too weak for a flat layer: see if the trace is spread",
    "The Es was too weak",
    "The ionosonde saw no Es",
    "The reading is only a limit, so it settles nothing",
)
NONE, FLAT, NEARLY_FLAT, RIPPLED, NO_RIPPLES, SEE_TRACE, TOO_WEAK, SAW_NO_ES, ONLY_A_LIMIT = range(len(CONCLUSIONS))
NEARLY_SHARE = 0.9


def check_trace(trace: object) -> str | None:
    """Return one of TRACES, or None if nobody has looked."""
    word = "" if trace is None else str(trace).strip().lower()
    if word and word not in TRACES:
        raise InputError(f'the trace must be "flat" or "spread", not {quote(str(trace))}')
    return word or None


def conclude(mode: Numbers, is_nearly_flat: Array | bool, trace: str | None = None) -> Array:
    """Return places in CONCLUSIONS, from places in MODES.

    `is_nearly_flat` says that the foEs is within 10% of enough, or that the reading on the other side of the contact
    is enough. `trace` is what the user saw on the ionogram, if they have looked.
    """
    by_trace = {"spread": RIPPLED, "flat": NO_RIPPLES, None: SEE_TRACE}[trace]
    cases = {
        NONE: np.equal(mode, NO_DATA),
        FLAT: np.equal(mode, PLANE),
        NEARLY_FLAT: np.asarray(is_nearly_flat),
        by_trace: np.equal(mode, CHORDAL),
        TOO_WEAK: np.equal(mode, UNEXPLAINED),
        SAW_NO_ES: np.equal(mode, NO_ES),
    }
    return np.select(list(cases.values()), list(cases), ONLY_A_LIMIT).astype(np.int8)


def conclude_matches(matches: Matches, soundings: Soundings, max_gap_min: float) -> Array:
    """Return a place in CONCLUSIONS for each row of `matches.deciding()`. Every sounded hop must be nearly flat."""
    deciding, _ = matches.deciding()
    falls_short = matches.seen.point.path[~are_nearly_flat(matches, soundings, max_gap_min)]
    return conclude(deciding.mode, ~np.isin(deciding.seen.point.path, falls_short))


def are_nearly_flat(hops: Matches, soundings: Soundings, max_gap_min: float) -> Array:
    """Return `is_nearly_flat` of each matched hop. An upper bound that is nearly enough shows nothing."""
    muf_mhz, _ = mufs_mhz(hops.hop_km, hops.seen.point.height_km, hops.sounding.foes_mhz)
    is_close = (muf_mhz >= NEARLY_SHARE * hops.freq_mhz) & (hops.sounding.bound != AT_MOST)
    sides = rows_either_side(soundings, hops.seen.station, hops.contact_s, max_gap_min)
    return is_close | (hops.modes_by(soundings, sides) == PLANE).any(axis=1)
